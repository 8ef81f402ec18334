// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_FLAGS_H
#define CELL_FREE_FLAGS_H

#include "cell-free-values.h"

#include <functional>
#include <map>
#include <optional>

namespace ns3::cellfree
{

/**
 * A program's command line. ns-3's CommandLine reads 12abc as 12 and cuts a path at its first
 * space, so this parses the values itself, and leaves CommandLine the help and the --Print flags.
 */
class Flags
{
  public:
    using Parser = std::function<void(const std::string&)>;

    Flags(std::string program, std::string usage);

    /**
     * @param help without a double hyphen or a bracket, which SEM takes for a name or a default
     * @param fallback the default, as the help shows it; the parser sees only given values
     * @param attribute the full name of the one whose default the parser sets, if any
     */
    void Add(const std::string& name,
             const std::string& help,
             const std::string& fallback,
             Parser parser,
             const std::string& attribute = "");

    /// Checks a flag's text, and spells it as its attribute does.
    using Converter = std::function<std::string(const std::string&)>;

    /// A flag that sets the default of the attribute with this full name.
    void AddAttribute(const std::string& name,
                      const std::string& help,
                      const std::string& fallback,
                      const std::string& attribute,
                      Converter convert);

    /// A whole number whose default is the variable's present value.
    template <typename Integer>
    void AddInteger(const std::string& name,
                    const std::string& help,
                    Integer& value,
                    uint64_t least,
                    uint64_t most)
    {
        Add(name, help, Concat(value), [&value, least, most](const std::string& text) {
            value = static_cast<Integer>(ParseInteger(text, least, most));
        });
    }

    /// The same for a real number.
    void AddReal(const std::string& name,
                 const std::string& help,
                 double& value,
                 double least,
                 double most);

    /// The same for a path.
    void AddPath(const std::string& name, const std::string& help, std::string& value);

    /// The same for an enumeration.
    template <typename Enum, std::size_t N>
    void AddChoice(const std::string& name,
                   const std::string& help,
                   Enum& value,
                   const Choices<Enum, N>& choices)
    {
        Add(name,
            help + ": " + ListNames(choices),
            NameOf(choices, value),
            [&value, &choices](const std::string& text) { value = Choose(choices, text); });
    }

    /// Runs the action at the end of Parse(), when all given values are known.
    void AfterParsing(std::function<void()> action);

    /// Changes an attribute's default, and that of its flag, which must spell values alike.
    void ChangeDefault(const std::string& attribute, const std::string& value);

    /// The flag that set an attribute, or else the attribute's name if the environment did.
    std::optional<std::string> FindSetter(const std::string& attribute) const;

    /// Also takes ns-3's global values and attribute defaults. It exits after printing help.
    void Parse(const std::vector<std::string>& arguments);

    /// Whether a flag was given a value.
    bool IsGiven(const std::string& name) const;

    /// Whether a flag was given, or its attribute was set by a flag or by the environment.
    bool IsSet(const std::string& name) const;

    /// Whether a given flag has the value that the help shows.
    bool RepeatsDefault(const std::string& name) const;

    /// The attribute that a flag sets, or else the flag's own name.
    std::string GetSetting(const std::string& name) const;

    /// Says that a flag's default does not hold in this run, so that neither help nor record has
    /// it.
    void WithdrawDefault(const std::string& name);

    /// Refuses a flag that was given, because it cannot hold here.
    void Forbid(const std::string& name, const std::string& reason) const;

    const std::string& GetProgram() const;

    /// The given flags by name, ns-3's own too.
    const std::map<std::string, std::string>& GetGiven() const;

    /// The flags whose defaults hold, with those.
    std::map<std::string, std::string> GetDefaults() const;

  private:
    struct Flag
    {
        std::string name;
        std::string help;
        std::string fallback;
        Parser parser;
        std::string attribute;
        bool withdrawn{false};
    };

    using Words = std::vector<std::pair<std::string, std::string>>;

    const Flag* Find(const std::string& name) const;

    /// SEM passes every flag. Takes out the defaults that it only echoes.
    void DropEchoes(Words& words) const;

    /// Refuses a flag whose attribute has another value from an earlier flag or the environment.
    void Claim(const std::string& name, const std::string& attribute);

    void Take(const std::string& name, const std::string& value);
    [[noreturn]] void PrintHelp(const std::string& request);

    std::string m_program;
    std::string m_usage;
    std::vector<Flag> m_flags;
    std::vector<std::function<void()>> m_afterParsing;
    std::map<std::string, std::string> m_given;
    std::map<std::string, std::pair<std::string, std::string>> m_claims; //!< Flag and value
};

} // namespace ns3::cellfree

#endif // CELL_FREE_FLAGS_H

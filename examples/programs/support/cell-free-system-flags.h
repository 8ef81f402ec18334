// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SYSTEM_FLAGS_H
#define CELL_FREE_SYSTEM_FLAGS_H

#include "cell-free-fading-flags.h"
#include "cell-free-flags.h"
#include "cell-free-gain-flags.h"
#include "cell-free-random-layout.h"
#include "cell-free-sites.h"

#include "ns3/cell-free-files.h"
#include "ns3/cell-free-solver.h"
#include "ns3/config.h"
#include "ns3/string.h"

namespace ns3::cellfree
{

/// What the attributes' present defaults amount to, for programs that build no network.
struct SystemDefaults
{
    SystemDefaults();

    /// @return with the user weights and least se for so many users
    ProblemSettings GetProblemSettings(uint32_t users) const;

    RadioParameters radio;
    PowerModel powerModel;
    AdcList adcs;
    std::string pilotRule;
    Scheme scheme;
    SolverOptions solverOptions;
};

/**
 * The flags that all programs share. Most set an attribute's default, so a flag and its
 * --ns3::cellfree:: form mean the same.
 */
class SystemFlags
{
  public:
    /// @param flags gets the shared flags, and must outlive this object
    explicit SystemFlags(Flags& flags);
    SystemFlags(const SystemFlags&) = delete;

    /// A flag that sets the default of an attribute of this module to what the converter returns.
    template <typename Converter>
    void AddAttribute(const std::string& name,
                      const std::string& help,
                      const std::string& fallback,
                      const std::string& attribute,
                      Converter convert)
    {
        const std::string full = "ns3::cellfree::" + attribute;
        m_flags.Add(
            name,
            help,
            fallback,
            [full, convert](const std::string& text) { Config::SetDefault(full, convert(text)); },
            full);
    }

    /// The same for an enumeration.
    template <typename Enum, std::size_t N>
    void AddChoice(const std::string& name,
                   const std::string& help,
                   const std::string& attribute,
                   const Choices<Enum, N>& choices)
    {
        AddAttribute(name,
                     help + ": " + ListNames(choices),
                     choices.front().second,
                     attribute,
                     [&choices](const std::string& text) {
                         return StringValue(NameOf(choices, Choose(choices, text)));
                     });
    }

    /// Takes the number of APs or users from a file, unless a flag or a file contradicts it.
    void AdoptSize(const std::string& flag, uint32_t size, const std::string& path);

    /// After parsing: reads the files, says what was read, checks all, and prepares the folder.
    void Resolve(std::ostream& log);

    /// Refuses flags that cannot hold together in a network of this size.
    void CheckFit(const SystemDefaults& defaults,
                  uint32_t apCount,
                  uint32_t userCount,
                  uint32_t usersPerAp) const;

    /// Notes what is odd in the positions of a snapshot. Call it after all checks.
    void NoteOddities() const;

    /// The problem on the file's gains, or else on the sites.
    Problem PoseProblem() const;

    /// The scheme's solution, or the stored allocation.
    Solution FindSolution(const Problem& problem, std::ostream& log) const;

    /// The scheme's name, or "allocation".
    std::string GetMethodName() const;

    uint32_t aps{50};
    uint32_t ues{8};
    std::optional<uint32_t> mostPresent; //!< At one time, if users come and go
    std::string out;
    Sites sites;
    GainFlags gains;
    FadingFlags fading;
    std::optional<Allocation> allocation;

  private:
    void AddLossFlags();
    void AddRadioFlags();
    void AddOptimizerFlags();

    Flags& m_flags;
    std::string m_allocationPath;
    std::map<std::string, std::string> m_sizeSources; //!< The file that set --aps or --ues
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SYSTEM_FLAGS_H

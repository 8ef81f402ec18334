// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-flags.h"

#include "cell-free-attribute-defaults.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/global-value.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>

namespace ns3::cellfree
{

namespace
{

/// Whether a value is what SEM makes of a default: Python's spelling of it.
bool
IsEcho(const std::string& value, const std::string& fallback)
{
    if (fallback == "true" || fallback == "false")
    {
        return value == (fallback == "true" ? "True" : "False");
    }
    if (ToReal(fallback))
    {
        return ToReal(value) == ToReal(fallback) && !ToInteger(value);
    }
    return value == (fallback.empty() ? "None" : fallback);
}

uint64_t
ParseRun(const std::string& text)
{
    return ParseInteger(text, 0, uint64_t{1} << 50);
}

uint32_t
ParseSeed(const std::string& text)
{
    return ParseInteger(text, 1, 4294944442);
}

/// ns-3 skips or misreads a bad value in the environment.
void
CheckEnvironment()
{
    for (const auto& entry : ReadEnvironment("NS_ATTRIBUTE_DEFAULT"))
    {
        if (HasDefault(entry.first))
        {
            BlameFlag("NS_ATTRIBUTE_DEFAULT: " + entry.first,
                      [&entry] { CheckAttributeText(entry.first, entry.second); });
        }
    }
    const auto globals = ReadEnvironment("NS_GLOBAL_VALUE");
    if (globals.count("RngRun") > 0)
    {
        BlameFlag("NS_GLOBAL_VALUE: RngRun", [&] { ParseRun(globals.at("RngRun")); });
    }
    if (globals.count("RngSeed") > 0)
    {
        BlameFlag("NS_GLOBAL_VALUE: RngSeed", [&] { ParseSeed(globals.at("RngSeed")); });
    }
}

} // namespace

Flags::Flags(std::string program, std::string usage)
    : m_program(std::move(program)),
      m_usage(std::move(usage))
{
}

void
Flags::Add(const std::string& name,
           const std::string& help,
           const std::string& fallback,
           Parser parser,
           const std::string& attribute)
{
    m_flags.push_back({name, help, fallback, std::move(parser), attribute});
}

void
Flags::AddAttribute(const std::string& name,
                    const std::string& help,
                    const std::string& fallback,
                    const std::string& attribute,
                    Converter convert)
{
    const auto parse = [attribute, convert = std::move(convert)](const std::string& text) {
        SetAttributeDefault(attribute, convert(text));
    };
    Add(name, help, fallback, parse, attribute);
}

void
Flags::AddReal(const std::string& name,
               const std::string& help,
               double& value,
               double least,
               double most)
{
    Add(name, help, Concat(value), [&value, least, most](const std::string& text) {
        value = ParseReal(text, least, most);
    });
}

void
Flags::AddPath(const std::string& name, const std::string& help, std::string& value)
{
    Add(name, help, value, [&value](const std::string& text) {
        Require(!text.empty(), "give a path");
        value = text;
    });
}

void
Flags::Parse(const std::vector<std::string>& arguments)
{
    Words words;
    for (const auto& argument : arguments)
    {
        const std::size_t start = argument.find_first_not_of('-');
        Require(start == 1 || start == 2,
                "'",
                argument,
                "' is no flag; write --name=value, and see --help");
        const std::size_t equals = argument.find('=');
        const std::string name = argument.substr(start, equals - start);
        if (name == "help" || name == "h" || name == "version" || name.rfind("Print", 0) == 0)
        {
            PrintHelp(name == "h" ? "--help" : argument);
        }
        words.emplace_back(name, equals == std::string::npos ? "" : argument.substr(equals + 1));
    }
    CheckEnvironment();
    DropEchoes(words);
    for (const auto& word : words)
    {
        BlameFlag("--" + word.first, [&] { Take(word.first, word.second); });
    }
    for (const auto& action : m_afterParsing)
    {
        action();
    }
}

void
Flags::AfterParsing(std::function<void()> action)
{
    m_afterParsing.push_back(std::move(action));
}

void
Flags::ChangeDefault(const std::string& attribute, const std::string& value)
{
    if (!FindSetter(attribute))
    {
        SetAttributeDefault(attribute, value);
    }
    for (auto& flag : m_flags)
    {
        if (flag.attribute == attribute)
        {
            flag.fallback = value;
        }
    }
}

std::optional<std::string>
Flags::FindSetter(const std::string& attribute) const
{
    if (const auto claim = m_claims.find(attribute); claim != m_claims.end())
    {
        return claim->second.first;
    }
    return ReadEnvironment("NS_ATTRIBUTE_DEFAULT").count(attribute) > 0 ? std::optional(attribute)
                                                                        : std::nullopt;
}

const Flags::Flag*
Flags::Find(const std::string& name) const
{
    const auto flag = std::find_if(m_flags.begin(), m_flags.end(), [&name](const Flag& known) {
        return known.name == name;
    });
    return flag == m_flags.end() ? nullptr : &*flag;
}

void
Flags::DropEchoes(Words& words) const
{
    const std::map<std::string, std::string> values(words.rbegin(), words.rend());
    bool inPython = false;
    for (const auto& flag : m_flags)
    {
        const auto value = values.find(flag.name);
        if (value == values.end())
        {
            return;
        }
        inPython |= value->second != flag.fallback && IsEcho(value->second, flag.fallback);
    }
    if (!inPython)
    {
        return;
    }
    Words kept;
    for (const auto& [name, value] : words)
    {
        const Flag* flag = Find(name);
        if (!flag || !IsEcho(value, flag->fallback))
        {
            kept.emplace_back(name, value);
        }
        else if (name == "out")
        {
            kept.emplace_back(name, "."); // SEM gives each run a folder, and looks no deeper
        }
    }
    words = kept;
}

void
Flags::Claim(const std::string& name, const std::string& attribute)
{
    const std::string value = GetProgramDefault(attribute);
    Require(value == GetEffectiveDefault(attribute),
            "NS_ATTRIBUTE_DEFAULT sets ",
            attribute,
            " to ",
            GetEffectiveDefault(attribute),
            ", and would win; leave one of them out");
    const auto earlier = m_claims.find(attribute);
    if (earlier != m_claims.end())
    {
        const auto& [otherName, otherValue] = earlier->second;
        Require(otherName == name || otherValue == value,
                "--",
                otherName,
                " gives the same setting another value; leave one of them out");
    }
    m_claims[attribute] = {name, value};
}

void
Flags::Take(const std::string& name, const std::string& value)
{
    StringValue global;
    if (const Flag* flag = Find(name))
    {
        // Campaign managers pass every flag, also those whose default is to have no value.
        if (flag->fallback.empty() &&
            (value.empty() || (value == "None" && !std::filesystem::exists(value))))
        {
            return;
        }
        flag->parser(value);
    }
    else if (name == "RngRun")
    {
        RngSeedManager::SetRun(ParseRun(value));
    }
    else if (name == "RngSeed")
    {
        RngSeedManager::SetSeed(ParseSeed(value));
    }
    else if (name.find("::") != std::string::npos)
    {
        SetAttributeDefault(name, value);
    }
    else
    {
        Require(GlobalValue::GetValueByNameFailSafe(name, global),
                "there is no such flag; see --help");
        Require(Config::SetGlobalFailSafe(name, StringValue(value)),
                "'",
                value,
                "' does not fit; see --PrintGlobals");
    }
    if (GetSetting(name).find("::") != std::string::npos)
    {
        Claim(name, GetSetting(name));
    }
    m_given[name] = value;
}

void
Flags::PrintHelp(const std::string& request)
{
    CommandLine line(m_program);
    line.Usage(m_usage);
    for (auto& flag : m_flags)
    {
        line.AddValue(flag.name, flag.help, flag.fallback);
    }
    line.Parse({m_program, request});
    std::exit(0);
}

bool
Flags::IsGiven(const std::string& name) const
{
    return m_given.count(name) > 0;
}

bool
Flags::IsSet(const std::string& name) const
{
    const std::string setting = GetSetting(name);
    return IsGiven(name) || IsGiven(setting) ||
           (setting != name && ReadEnvironment("NS_ATTRIBUTE_DEFAULT").count(setting) > 0);
}

bool
Flags::RepeatsDefault(const std::string& name) const
{
    const Flag* flag = Find(name);
    const std::string& value = m_given.at(name);
    return flag && (value == flag->fallback || IsEcho(value, flag->fallback));
}

std::string
Flags::GetSetting(const std::string& name) const
{
    const Flag* flag = Find(name);
    return flag && !flag->attribute.empty() ? flag->attribute : name;
}

void
Flags::WithdrawDefault(const std::string& name)
{
    for (auto& flag : m_flags)
    {
        if (flag.name == name)
        {
            flag.fallback.clear();
            flag.withdrawn = true;
        }
    }
}

void
Flags::Forbid(const std::string& name, const std::string& reason) const
{
    Require(!IsGiven(name), "--", name, ": ", reason, "; leave it out");
}

const std::string&
Flags::GetProgram() const
{
    return m_program;
}

const std::map<std::string, std::string>&
Flags::GetGiven() const
{
    return m_given;
}

std::map<std::string, std::string>
Flags::GetDefaults() const
{
    std::map<std::string, std::string> defaults;
    for (const auto& flag : m_flags)
    {
        if (!IsSet(flag.name) && !flag.withdrawn)
        {
            defaults[flag.name] = flag.fallback;
        }
    }
    return defaults;
}

} // namespace ns3::cellfree

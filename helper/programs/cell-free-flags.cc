// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-flags.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/global-value.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"
#include "ns3/type-id.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace ns3::cellfree
{

namespace
{

/// A number followed by one of the units, times that unit's factor.
std::optional<double>
ToQuantity(const std::string& text, const std::map<std::string, double>& units)
{
    const std::size_t split = text.find_last_of("0123456789.") + 1;
    const auto number = ToReal(text.substr(0, split));
    const auto unit = units.find(std::string(Trim(text.substr(split))));
    return number && unit != units.end() ? std::optional(*number * unit->second) : std::nullopt;
}

/// Sets an attribute's default. ns-3 would read 0,75 as 0 and -1 as a huge number, or abort.
void
SetAttributeDefault(const std::string& name, const std::string& value)
{
    const std::size_t split = name.rfind("::");
    TypeId type;
    TypeId::AttributeInformation attribute;
    Require(TypeId::LookupByNameFailSafe(name.substr(0, split), &type) &&
                type.LookupAttributeByName(name.substr(split + 2), &attribute),
            "there is no such attribute; see --PrintAttributes=",
            name.substr(0, split));
    const auto& checker = attribute.checker;
    const std::string kind = checker->GetValueTypeName();
    std::string text = value;
    bool wellFormed = true;
    if (kind == "ns3::TimeValue")
    {
        text = Concat(ParseTime(value, Time(0)).GetNanoSeconds(), "ns");
    }
    else if (kind == "ns3::UintegerValue" || kind == "ns3::DoubleValue")
    {
        wellFormed = kind == "ns3::DoubleValue" ? std::isfinite(ToReal(value).value_or(NAN))
                                                : ToInteger(value).has_value();
    }
    else if (kind.rfind("ns3::EnumValue", 0) == 0)
    {
        const auto names = Split(checker->GetUnderlyingTypeInformation(), '|');
        wellFormed = std::find(names.begin(), names.end(), value) != names.end();
    }
    Require(wellFormed && Config::SetDefaultFailSafe(name, StringValue(text)),
            "'",
            value,
            "' does not fit; the attribute takes ",
            checker->HasUnderlyingTypeInformation() ? checker->GetUnderlyingTypeInformation()
                                                    : kind);
}

} // namespace

uint64_t
ParseInteger(const std::string& text, uint64_t least, uint64_t most)
{
    const auto value = ToInteger(text);
    Require(value && *value >= least && *value <= most,
            "'",
            text,
            "' is not a whole number from ",
            least,
            " to ",
            most);
    return *value;
}

double
ParseReal(const std::string& text, double least, double most)
{
    const auto value = ToReal(text);
    Require(value && *value >= least && *value <= most,
            "'",
            text,
            "' is not a number from ",
            least,
            " to ",
            most,
            text.find(',') != std::string::npos ? "; write a decimal point" : "");
    return *value;
}

Time
ParseTime(const std::string& text, Time least)
{
    constexpr double mostS = 1e8;
    const auto seconds = ToQuantity(
        text,
        {{"", 1}, {"s", 1}, {"ms", 1e-3}, {"us", 1e-6}, {"ns", 1e-9}, {"min", 60}, {"h", 3600}});
    Require(seconds && *seconds >= least.GetSeconds() * (1 - 1e-9) && *seconds <= mostS,
            "'",
            text,
            "' is not a time from ",
            least.GetSeconds(),
            "s to ",
            mostS,
            "s, such as 10s or 100ms");
    return NanoSeconds(std::llround(*seconds * 1e9));
}

DataRate
ParseRate(const std::string& text)
{
    const auto rate = ToQuantity(text,
                                 {{"", 1},
                                  {"bps", 1},
                                  {"b/s", 1},
                                  {"kbps", 1e3},
                                  {"Kbps", 1e3},
                                  {"kb/s", 1e3},
                                  {"Kb/s", 1e3},
                                  {"Mbps", 1e6},
                                  {"Mb/s", 1e6},
                                  {"Gbps", 1e9},
                                  {"Gb/s", 1e9}});
    Require(rate && (*rate == 0 || *rate >= 1) && *rate <= 1e11,
            "'",
            text,
            "' is not a rate from 0 to 100Gbps, such as 2Mbps or 500kbps");
    return {static_cast<uint64_t>(std::llround(*rate))};
}

bool
ParseSwitch(const std::string& text)
{
    const std::string word = ToLower(text);
    const bool off = word == "0" || word == "false";
    Require(off || word.empty() || word == "1" || word == "true",
            "'",
            text,
            "' is neither true nor false");
    return !off;
}

Flags::Flags(std::string program, std::string usage)
    : m_program(std::move(program)),
      m_usage(std::move(usage))
{
}

void
Flags::Add(const std::string& name,
           const std::string& help,
           const std::string& fallback,
           Parser parser)
{
    m_flags.push_back({name, help, fallback, std::move(parser)});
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
        BlameFlag("--" + name, [&] {
            Take(name, equals == std::string::npos ? "" : argument.substr(equals + 1));
        });
    }
}

void
Flags::Take(const std::string& name, const std::string& value)
{
    const auto flag = std::find_if(m_flags.begin(), m_flags.end(), [&name](const Flag& known) {
        return known.name == name;
    });
    StringValue global;
    if (flag != m_flags.end())
    {
        // Campaign managers pass every flag, also those whose default is to have no value.
        if (value.empty() && flag->fallback.empty())
        {
            return;
        }
        flag->parser(value);
    }
    else if (name == "RngRun")
    {
        RngSeedManager::SetRun(ParseInteger(value, 0, uint64_t{1} << 50));
    }
    else if (name == "RngSeed")
    {
        RngSeedManager::SetSeed(ParseInteger(value, 1, 4294944442));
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
        if (!IsGiven(flag.name))
        {
            defaults[flag.name] = flag.fallback;
        }
    }
    return defaults;
}

} // namespace ns3::cellfree

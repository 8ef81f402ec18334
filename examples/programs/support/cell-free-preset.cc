// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-preset.h"

#include "../../../helper/cell-free-practical-preset.h"
#include "cell-free-attribute-defaults.h"
#include "cell-free-energy-flags.h"

namespace ns3::cellfree
{

namespace
{

constexpr Choices<bool, 2> PRESETS{{{false, "paper"}, {true, "practical"}}};

bool
IsPractical(const Flags& flags)
{
    return flags.IsGiven("preset") && Choose(PRESETS, flags.GetGiven().at("preset"));
}

/// @return why the run cannot take the preset's value of this attribute; nothing if it can
std::string
FindObstacle(const Flags& flags, const std::string& attribute)
{
    if (attribute != "Objective" && attribute != "AssociationRule")
    {
        return "";
    }
    if (GetEffectiveDefault("ns3::cellfree::SchemeOptimizer::Scheme") != "uc-joint" ||
        (flags.GetProgram() == "cell-free-sweep" && !flags.IsSet("scheme")))
    {
        return "it needs --scheme=uc-joint";
    }
    if (attribute == "Objective" && flags.GetProgram() != "cell-free-uplink" &&
        !EnergyDefaults().hasLeastSe)
    {
        return "a snapshot has no traffic to follow; give --leastSe or --leastDownlinkSe";
    }
    return "";
}

void
ApplyPractical(Flags& flags)
{
    for (const auto& [type, attribute, value] : PRACTICAL_PRESET)
    {
        const bool isReplaced =
            flags.IsGiven("allocation") && std::string(type) == "ns3::cellfree::Controller";
        if (!isReplaced && FindObstacle(flags, attribute).empty())
        {
            flags.ChangeDefault(Concat(type, "::", attribute), value);
        }
    }
}

} // namespace

void
AddPresetFlag(Flags& flags)
{
    flags.Add("preset",
              "Defaults for the flags that are not given: " + ListNames(PRESETS),
              "paper",
              [](const std::string& text) { Choose(PRESETS, text); });
    flags.AfterParsing([&flags] {
        if (IsPractical(flags))
        {
            ApplyPractical(flags);
        }
    });
}

std::vector<std::string>
ListPresetNotes(const Flags& flags)
{
    std::vector<std::string> notes;
    if (!IsPractical(flags))
    {
        return notes;
    }
    std::string overrides;
    for (const auto& [type, attribute, value] : PRACTICAL_PRESET)
    {
        const std::string name = Concat(type, "::", attribute);
        const auto setter = flags.FindSetter(name);
        const std::string obstacle = FindObstacle(flags, attribute);
        if (setter && GetEffectiveDefault(name) != CheckAttributeText(name, value))
        {
            overrides += overrides.empty() ? "" : ", ";
            overrides += flags.IsGiven(*setter)
                             ? Concat("--", *setter, '=', flags.GetGiven().at(*setter))
                             : name + " in NS_ATTRIBUTE_DEFAULT";
        }
        else if (!setter && !obstacle.empty() && !flags.IsGiven("allocation"))
        {
            notes.push_back(
                Concat("the preset's ", attribute, ", ", value, ", is left out, since ", obstacle));
        }
    }
    if (!overrides.empty())
    {
        notes.push_back("--preset=practical is overridden by " + overrides);
    }
    return notes;
}

} // namespace ns3::cellfree

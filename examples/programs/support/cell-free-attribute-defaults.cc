// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-attribute-defaults.h"

#include "cell-free-values.h"

#include "ns3/cell-free-optimizer.h"
#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iomanip>

namespace ns3::cellfree
{

namespace
{

struct Attribute
{
    TypeId owner;
    std::size_t index;
    TypeId::AttributeInformation information;
};

/// Looks in the type's parents too.
std::optional<Attribute>
Find(const std::string& name)
{
    const std::size_t split = name.rfind("::");
    TypeId type;
    if (split == std::string::npos || !TypeId::LookupByNameFailSafe(name.substr(0, split), &type))
    {
        return std::nullopt;
    }
    for (; type.HasParent() && type.GetUid() != 0; type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            if (type.GetAttribute(i).name == name.substr(split + 2))
            {
                return Attribute{type, i, type.GetAttribute(i)};
            }
        }
    }
    return std::nullopt;
}

bool
IsSettable(const Attribute& attribute)
{
    return (attribute.information.flags & TypeId::ATTR_CONSTRUCT) != 0 &&
           attribute.information.accessor->HasSetter();
}

Attribute
Get(const std::string& name)
{
    const auto attribute = Find(name);
    Require(attribute.has_value(),
            "there is no such attribute; see --PrintAttributes=",
            name.substr(0, name.rfind("::")));
    Require(IsSettable(*attribute), "the attribute can only be read; leave it out");
    return *attribute;
}

std::string
Spell(const AttributeValue& value, const Ptr<const AttributeChecker>& checker)
{
    if (const auto* real = dynamic_cast<const DoubleValue*>(&value))
    {
        return Concat(std::setprecision(14), real->Get());
    }
    const auto* pointer = dynamic_cast<const PointerValue*>(&value);
    return pointer && !pointer->GetObject() ? "" : value.SerializeToString(checker);
}

void
CheckSubclass(const std::string& name, TypeId base)
{
    TypeId type;
    Require(TypeId::LookupByNameFailSafe(name, &type) && type.IsChildOf(base) &&
                type.HasConstructor(),
            "'",
            name,
            "' is no kind of ",
            base.GetName(),
            " in this program; ",
            TypeId::LookupByNameFailSafe("ns3::" + name, &type) ? "write ns3::" + name
                                                                : "see --PrintTypeIds");
}

/// Checks TYPE or TYPE[NAME=VALUE|NAME=VALUE].
void
CheckDescription(const std::string& text, TypeId base)
{
    const std::size_t open = text.find('[');
    const std::string type = text.substr(0, open);
    CheckSubclass(type, base);
    if (open == std::string::npos || text == type + "[]")
    {
        return;
    }
    const std::string list = text.substr(open + 1, text.size() - open - 2);
    for (const auto& entry : Split(list, '|'))
    {
        const std::size_t equals = entry.find('=');
        Require(text.back() == ']' && list.find_first_of("[] ") == std::string::npos &&
                    equals != std::string::npos,
                "'",
                text,
                "' is not TYPE[NAME=VALUE|NAME=VALUE], with no blanks and no inner brackets");
        const std::string name = type + "::" + entry.substr(0, equals);
        BlameFlag(name, [&] { CheckAttributeText(name, entry.substr(equals + 1)); });
    }
}

/// The name of the value's class, which ns-3 gives with or without its namespace.
std::string
GetKind(const AttributeChecker& checker)
{
    const std::string name = checker.GetValueTypeName();
    return name.rfind("ns3::", 0) == 0 ? name.substr(5) : name;
}

/// ns-3 would read 0,75 as 0 and -1 as a huge number, or abort.
bool
IsWellFormed(const AttributeChecker& checker, const std::string& text)
{
    const std::string kind = GetKind(checker);
    if (kind == "DoubleValue")
    {
        return std::isfinite(ToReal(text).value_or(NAN));
    }
    if (kind == "UintegerValue" || kind == "IntegerValue")
    {
        const bool hasSign = kind == "IntegerValue" && text.rfind('-', 0) == 0;
        return ToInteger(text.substr(hasSign ? 1 : 0)).has_value();
    }
    if (kind == "QueueSizeValue")
    {
        const std::size_t unit = std::min(text.find_first_not_of("0123456789."), text.size());
        const auto units = Split("p,kp,Kp,Mp,Kip,Mip,B,kB,KB,MB,KiB,MiB", ',');
        return ToReal(text.substr(0, unit)).has_value() &&
               std::count(units.begin(), units.end(), text.substr(unit)) > 0;
    }
    if (kind.rfind("EnumValue", 0) == 0)
    {
        const auto names = Split(checker.GetUnderlyingTypeInformation(), '|');
        return std::count(names.begin(), names.end(), text) > 0;
    }
    return true;
}

bool
IsCheckable(const std::string& kind)
{
    const auto kinds = Split("Boolean,Double,Enum,Integer,QueueSize,String,TypeId,Uinteger", ',');
    return std::any_of(kinds.begin(), kinds.end(), [&kind](const std::string& known) {
        return kind.rfind(known + "Value", 0) == 0;
    });
}

Ptr<AttributeValue>
ToValue(const Attribute& attribute, std::string text)
{
    const auto& checker = attribute.information.checker;
    const std::string kind = GetKind(*checker);
    if (const auto* pointer = dynamic_cast<const PointerChecker*>(PeekPointer(checker)))
    {
        CheckDescription(text, pointer->GetPointeeTypeId());
        return Create<StringValue>(text);
    }
    const std::string given = text;
    if (kind == "TimeValue")
    {
        text = Concat(ParseTime(text, Time(0)).GetNanoSeconds(), "ns");
    }
    else if (!IsCheckable(kind))
    {
        return Create<StringValue>(text); // No run uses these, and ns-3 aborts on bad ones
    }
    else if (attribute.information.name == "OptimizerType")
    {
        CheckSubclass(text, Optimizer::GetTypeId());
    }
    const auto value =
        IsWellFormed(*checker, text) ? checker->CreateValidValue(StringValue(text)) : nullptr;
    Require(static_cast<bool>(value),
            "'",
            given,
            "' does not fit; the attribute takes ",
            checker->HasUnderlyingTypeInformation() ? checker->GetUnderlyingTypeInformation()
                                                    : kind);
    return value;
}

} // namespace

std::map<std::string, std::string>
ReadEnvironment(const char* variable)
{
    std::map<std::string, std::string> entries;
    const char* text = std::getenv(variable);
    std::istringstream stream(text ? text : "");
    // As in ns-3, blanks are part of a name, and the first entry of a name wins.
    for (std::string entry; std::getline(stream, entry, ';');)
    {
        const std::size_t equals = entry.find('=');
        if (!entry.empty())
        {
            entries.emplace(entry.substr(0, equals),
                            equals == std::string::npos ? "" : entry.substr(equals + 1));
        }
    }
    return entries;
}

bool
HasDefault(const std::string& attribute)
{
    const auto found = Find(attribute);
    return found && IsSettable(*found) &&
           found->owner.GetAttributeFullName(found->index) == attribute;
}

std::string
CheckAttributeText(const std::string& attribute, const std::string& text)
{
    const Attribute found = Get(attribute);
    return Spell(*ToValue(found, text), found.information.checker);
}

void
SetAttributeDefault(const std::string& attribute, const std::string& text)
{
    Attribute found = Get(attribute);
    Require(HasDefault(attribute),
            "the attribute is inherited; write --",
            found.owner.GetAttributeFullName(found.index));
    found.owner.SetAttributeInitialValue(found.index, ToValue(found, text));
}

std::string
GetProgramDefault(const std::string& attribute)
{
    const auto information = Get(attribute).information;
    return Spell(*information.initialValue, information.checker);
}

std::string
GetEffectiveDefault(const std::string& attribute)
{
    const auto environment = ReadEnvironment("NS_ATTRIBUTE_DEFAULT");
    const auto entry = environment.find(attribute);
    return entry == environment.end() ? GetProgramDefault(attribute)
                                      : CheckAttributeText(attribute, entry->second);
}

std::string
ReadDefault(const std::string& attribute)
{
    return GetEffectiveDefault("ns3::cellfree::" + attribute);
}

Time
ReadDefaultTime(const std::string& attribute)
{
    return Time(ReadDefault(attribute));
}

bool
IsDefaultSet(const std::string& attribute)
{
    const auto information = Get(attribute).information;
    return information.initialValue != information.originalInitialValue ||
           ReadEnvironment("NS_ATTRIBUTE_DEFAULT").count(attribute) > 0;
}

} // namespace ns3::cellfree

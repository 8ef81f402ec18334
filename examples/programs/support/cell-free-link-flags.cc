// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-link-flags.h"

#include "../../../model/mac/cell-free-schedulers.h"
#include "../../../model/phy/cell-free-link-choices.h"
#include "cell-free-attribute-defaults.h"

#include "ns3/cell-free-types.h"

#include <iomanip>

namespace ns3::cellfree
{

namespace
{

constexpr const char* CHANNEL = "ns3::cellfree::CellFreeChannel::";

using Converter = Flags::Converter;

std::string
Read(const char* attribute)
{
    return GetEffectiveDefault(Concat(CHANNEL, attribute));
}

/// A flag that sets the default of one of the channel's attributes.
void
AddFlag(Flags& flags,
        const char* name,
        const std::string& help,
        const char* attribute,
        const Converter& convert)
{
    const std::string full = Concat(CHANNEL, attribute);
    const std::string fallback = GetProgramDefault(full);
    const auto number = ToReal(fallback);
    flags.AddAttribute(name, help, number ? Concat(*number) : fallback, full, convert);
}

template <typename Enum, std::size_t N>
void
AddChoice(Flags& flags,
          const char* name,
          const std::string& help,
          const char* attribute,
          const Choices<Enum, N>& choices)
{
    AddFlag(flags,
            name,
            help + ": " + ListNames(choices),
            attribute,
            [&choices](const std::string& text) { return NameOf(choices, Choose(choices, text)); });
}

Converter
ToWholeNumber(uint64_t least, uint64_t most)
{
    return
        [least, most](const std::string& text) { return Concat(ParseInteger(text, least, most)); };
}

Converter
ToNumber(double least, double most)
{
    return [least, most](const std::string& text) {
        return Concat(std::setprecision(15), ParseReal(text, least, most));
    };
}

} // namespace

void
AddCodeFlags(Flags& flags)
{
    AddFlag(flags,
            "mcsTable",
            "NR's MCS table: 1 up to 64-QAM, 2 up to 256-QAM, or 3 with low rates",
            "McsTable",
            ToWholeNumber(1, 3));
    AddFlag(flags,
            "codingGapDb",
            "How much more SINR NR's codes need than ideal ones of their length, in dB",
            "CodingGap",
            ToNumber(0, 30));
}

void
AddLinkFlags(Flags& flags)
{
    AddChoice(flags, "decoder", "What decides a block's rate and fate", "Decoder", DECODERS);
    AddCodeFlags(flags);
    AddFlag(flags,
            "targetBler",
            "The share of first transmissions that link adaptation lets fail",
            "TargetBlockErrorRate",
            ToNumber(1e-6, 0.5));
    AddChoice(flags, "harq", "How failed transmissions are combined", "Harq", HARQS);
    AddFlag(flags,
            "harqFeedbackDelay",
            "Slots between a failed block's end and the first in which HARQ can repeat it",
            "HarqFeedbackDelay",
            ToWholeNumber(0, 1000));
    AddChoice(flags, "scheduler", "Who sends in a slot", "Scheduling", SCHEDULINGS);
    AddFlag(flags,
            "usersPerSlot",
            "The most users that a scheduler other than all picks; 0 for the pilot length",
            "UsersPerSlot",
            ToWholeNumber(0, MAX_USERS));
}

LinkDefaults::LinkDefaults()
    : isNr(Choose(DECODERS, Read("Decoder")) == Decoder::NR),
      mcsTable(ToInteger(Read("McsTable")).value()),
      codingGapDb(ToReal(Read("CodingGap")).value()),
      targetErrorRate(ToReal(Read("TargetBlockErrorRate")).value()),
      hasHarq(Choose(HARQS, Read("Harq")) != Harq::NONE),
      feedbackSlots(ToInteger(Read("HarqFeedbackDelay")).value()),
      limitsSenders(Choose(SCHEDULINGS, Read("Scheduling")) != Scheduling::ALL),
      usersPerSlot(
          ToInteger(Read(Read("UsersPerSlot") == "0" ? "PilotLength" : "UsersPerSlot")).value())
{
}

std::string
LinkDefaults::Describe() const
{
    std::string text;
    const auto add = [&text](const auto&... parts) {
        text += Concat(text.empty() ? "Link: " : "; ", parts...);
    };
    if (isNr)
    {
        add("nr with MCS table ",
            mcsTable,
            ", a gap of ",
            codingGapDb,
            " dB and a target of ",
            100 * targetErrorRate,
            "% block errors");
    }
    if (hasHarq)
    {
        add(Read("Harq"),
            " HARQ with feedback after ",
            feedbackSlots,
            feedbackSlots == 1 ? " slot" : " slots");
    }
    if (limitsSenders)
    {
        add(Read("Scheduling"),
            " with at most ",
            usersPerSlot,
            usersPerSlot == 1 ? " user" : " users",
            " a slot");
    }
    return text.empty() ? text : text + '\n';
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-gain-labels.h"

#include "../../../model/base/cell-free-text.h"
#include "../cell-free-cells.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

/// Lists of words have a blank between them.
constexpr std::string_view AP_WORDS =
    "ap aps accesspoint bs basestation site cell gnb enb rru ru oru trp";
constexpr std::string_view USER_WORDS = "user users ue ues terminal device mobile ms";
constexpr std::string_view ID_WORDS = "id ids idx index name no nr num number label";
constexpr std::string_view GAIN_WORDS = "gain gains g beta loss pl pathloss pathgain channelgain "
                                        "gainovernoise largescalefading lsf value";
constexpr std::string_view GAIN_UNIT_WORDS = "db lin linear indb";
constexpr std::string_view TIME_WORDS = "time t timestamp seconds";
constexpr std::string_view TIME_UNIT_WORDS = "s sec seconds ms us ns min h";
constexpr std::string_view PLACE_WORDS =
    "x y z lat latitude lon long lng longitude alt altitude height elevation easting northing "
    "azimuth heading tilt distance dist speed freq frequency antennas sector floor pci";
constexpr std::string_view MEASURE_WORDS =
    "noise power txpower dbm mw w mean average avg median sum total min max best std count bits "
    "adc load bandwidth snr sinr";
constexpr std::string_view PLACE_AFFIXES =
    "m km ft deg rad hz mhz ghz pos position coord utm ap ue user site tx rx antenna";

/// Whether the text is one of the stems, perhaps with one of the endings.
bool
IsStem(std::string_view text, std::string_view stems, std::string_view endings)
{
    constexpr std::size_t longestStem = 20;
    for (std::size_t cut = 1; cut <= std::min(text.size(), longestStem); ++cut)
    {
        if (IsOneOf(text.substr(0, cut), stems) &&
            (cut == text.size() || IsOneOf(text.substr(cut), endings)))
        {
            return true;
        }
    }
    return false;
}

std::string
Join(std::string words)
{
    words.erase(std::remove(words.begin(), words.end(), '_'), words.end());
    return words;
}

} // namespace

std::string
NormalizeLabel(std::string_view label)
{
    std::string words;
    bool apart = false;
    for (char c : ToLower(label))
    {
        const bool inWord = (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (c & 0x80) != 0;
        if (inWord)
        {
            words += apart && !words.empty() ? std::string{'_', c} : std::string{c};
        }
        apart = !inWord;
    }
    return words;
}

LabelKind
ClassifyColumn(std::string_view label)
{
    const std::string words = NormalizeLabel(label);
    const std::string joined = Join(words);
    if (IsStem(joined, AP_WORDS, ID_WORDS))
    {
        return LabelKind::AP;
    }
    if (IsStem(joined, USER_WORDS, ID_WORDS))
    {
        return LabelKind::USER;
    }
    if (IsStem(joined, GAIN_WORDS, GAIN_UNIT_WORDS))
    {
        return LabelKind::GAIN;
    }
    if (IsStem(joined, TIME_WORDS, TIME_UNIT_WORDS))
    {
        return LabelKind::TIME;
    }
    auto parts = Split(words, '_');
    parts.erase(
        std::remove_if(parts.begin(),
                       parts.end(),
                       [](const std::string& part) { return IsOneOf(part, PLACE_AFFIXES); }),
        parts.end());
    const bool isPlace =
        parts.size() == 1 && IsStem(parts.front(), PLACE_WORDS, "m km deg pos coord");
    const bool isId = !parts.empty() && IsOneOf(parts.back(), "id idx index");
    return isPlace || isId ? LabelKind::OTHER : LabelKind::UNKNOWN;
}

bool
NamesOtherMeasure(std::string_view label)
{
    const auto parts = Split(NormalizeLabel(label), '_');
    return ClassifyNode(label) == LabelKind::UNKNOWN &&
           std::any_of(parts.begin(), parts.end(), [](const std::string& part) {
               return IsOneOf(part, MEASURE_WORDS);
           });
}

LabelKind
ClassifyNode(std::string_view label)
{
    const std::string words = NormalizeLabel(label);
    // As in gain_ap0, the quantity may come first.
    const std::size_t gap = words.find('_');
    const bool hasQuantity = gap != std::string::npos && IsOneOf(words.substr(0, gap), GAIN_WORDS);
    for (const std::string& text : {words, Join(words), hasQuantity ? words.substr(gap + 1) : ""})
    {
        const std::string stem = text.substr(0, text.find_first_of("_0123456789"));
        if (IsOneOf(stem, AP_WORDS))
        {
            return LabelKind::AP;
        }
        if (IsOneOf(stem, USER_WORDS))
        {
            return LabelKind::USER;
        }
    }
    return LabelKind::UNKNOWN;
}

} // namespace ns3::cellfree

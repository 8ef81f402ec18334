// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-adc.h"

#include "../base/cell-free-text.h"

#include "ns3/cell-free-types.h"

#include <array>
#include <cmath>

namespace ns3::cellfree
{

Adc::Adc(uint32_t bits)
    : m_bits(bits)
{
    Require(bits >= 1 && bits <= MAX_BITS, "an ADC has 1 to ", MAX_BITS, " bits, not ", bits);
    constexpr std::array<double, 5> table{0.6366, 0.8825, 0.96546, 0.990503, 0.997501};
    m_alpha = bits <= table.size() ? table[bits - 1]
                                   : 1 - M_PI * std::sqrt(3.0) / 2 * std::exp2(-2.0 * bits);
}

Adc
Adc::High()
{
    return {};
}

AdcList
ParseAdcList(const std::string& text)
{
    AdcList adcs;
    for (const auto& entry : Split(text, ','))
    {
        const uint64_t bits = ToInteger(entry).value_or(0);
        const bool high = ToLower(entry) == "high";
        Require(high || (bits >= 1 && bits <= Adc::MAX_BITS),
                "'",
                entry,
                "' is no resolution; give 1 to ",
                Adc::MAX_BITS,
                " or high for each antenna, such as 1,2,3,high");
        adcs.push_back(high ? Adc::High() : Adc(bits));
    }
    Require(adcs.size() <= MAX_ANTENNAS,
            adcs.size(),
            " antennas are past the limit of ",
            MAX_ANTENNAS,
            " for an AP");
    return adcs;
}

std::string
ToString(const AdcList& adcs)
{
    std::string text;
    for (const auto& adc : adcs)
    {
        text += text.empty() ? "" : ",";
        text += adc.IsHigh() ? "high" : std::to_string(adc.GetBits());
    }
    return text;
}

} // namespace ns3::cellfree

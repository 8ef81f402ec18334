// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_ADC_H
#define CELL_FREE_ADC_H

#include <cstdint>
#include <string>
#include <vector>

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * The converter behind one antenna.
 */
class Adc
{
  public:
    static constexpr uint32_t MAX_BITS = 16; //!< Finest finite resolution

    /// @param bits resolution on each of I and Q, 1 to MAX_BITS
    explicit Adc(uint32_t bits);

    /// An ADC without distortion.
    static Adc High();

    /// @return whether it has no distortion
    bool IsHigh() const
    {
        return m_bits == 0;
    }

    /// @return the resolution, or 0 for High()
    uint32_t GetBits() const
    {
        return m_bits;
    }

    /// @return the gain alpha of the additive quantisation noise model (AQNM), in (0, 1]
    double GetAlpha() const
    {
        return m_alpha;
    }

  private:
    Adc() = default;

    uint32_t m_bits{0};
    double m_alpha{1};
};

/// The ADCs of one AP, by antenna.
using AdcList = std::vector<Adc>;

/// Reads a list such as "1,2,3,high".
AdcList ParseAdcList(const std::string& text);

/// The inverse of ParseAdcList().
std::string ToString(const AdcList& adcs);

} // namespace ns3::cellfree

#endif // CELL_FREE_ADC_H

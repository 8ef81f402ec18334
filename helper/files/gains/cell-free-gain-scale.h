// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_GAIN_SCALE_H
#define CELL_FREE_GAIN_SCALE_H

#include "../cell-free-parsers.h"

namespace ns3::cellfree
{

/// Turns a file's values into linear gains, and judges their unit by all of them together.
class GainScale
{
  public:
    /// @param noiseW needed only for gains over noise
    GainScale(GainUnit unit, double noiseW);

    /// For linear K-factors, which files lay out like gains, in a network of this size.
    static GainScale ForKFactors(uint32_t aps, uint32_t users);

    GainUnit GetUnit() const;

    /// The APs and users, if the values are K-factors.
    const std::optional<std::pair<uint32_t, uint32_t>>& GetKFactorSize() const;

    /// Whether a matrix has just that size, so that none of its rows or columns can be labels.
    bool IsExpected(std::size_t rows, std::size_t columns) const;

    /**
     * @param text the value as a text file spells it, or nothing
     * @param describe gives the start of a message about this value, such as "FILE: cell 2 is 5"
     * @return the gain, which counts only if Check passes
     */
    template <typename Describe>
    double ToLinear(double value, std::string_view text, Describe describe)
    {
        if (!Observe(value, text) && m_firstMisfit.empty())
        {
            m_firstMisfit = describe();
        }
        return Convert(value);
    }

    /// Refuses values that do not fit the unit. @return notes on values that are unlikely in it
    std::vector<std::string> Check(const std::string& name) const;

  private:
    /// @return whether the value fits the unit
    bool Observe(double value, std::string_view text);

    bool Fits(double value, GainUnit unit) const;
    double Convert(double value) const;

    /// The unit in which all values are possible and likely.
    std::optional<GainUnit> FindFittingUnit() const;

    GainUnit m_unit;
    double m_noiseDbm;
    std::optional<std::pair<uint32_t, uint32_t>> m_kFactorSize;
    std::array<uint64_t, GAIN_UNITS.size()> m_misfits{}; //!< By unit
    std::string m_firstMisfit;
    uint64_t m_finite{0};
    double m_sum{0};    //!< Of the finite values
    uint64_t m_tiny{0}; //!< Values that only a linear gain is likely to have
    uint64_t m_links{0};
    double m_sumDb{0}; //!< Of the links' gains
    uint64_t m_roundedZeros{0};
    bool m_anyExponent{false};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_GAIN_SCALE_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LLOYD_MAX_H
#define CELL_FREE_LLOYD_MAX_H

#include <cstdint>
#include <vector>

namespace ns3::cellfree
{

/// The least-distortion quantiser for a standard Gaussian. It is odd, so only one half is kept.
struct LloydMaxQuantizer
{
    std::vector<float> levels;     //!< The 2^(bits - 1) positive outputs, ascending
    std::vector<float> thresholds; //!< The lower edge of each level's cell; the first is 0

    /// The quantiser with 1 to Adc::MAX_BITS bits. It is computed at first use.
    static const LloydMaxQuantizer& Get(uint32_t bits);

    /// The level nearest to x.
    float Quantize(float x) const
    {
        const float magnitude = x < 0 ? -x : x;
        std::size_t cell = 0;
        for (std::size_t step = levels.size() / 2; step > 0; step /= 2)
        {
            cell += magnitude >= thresholds[cell + step] ? step : 0;
        }
        return x < 0 ? -levels[cell] : levels[cell];
    }
};

/// The x above which a standard Gaussian lies with this probability, in (0, 0.5].
double InverseGaussianTail(double probability);

} // namespace ns3::cellfree

#endif // CELL_FREE_LLOYD_MAX_H

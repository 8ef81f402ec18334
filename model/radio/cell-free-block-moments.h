// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_BLOCK_MOMENTS_H
#define CELL_FREE_BLOCK_MOMENTS_H

#include "cell-free-receiver-types.h"

#include <array>

namespace ns3::cellfree
{

/// What one coherence block shows of one user. Powers are means over the block's symbols.
struct BlockSample
{
    double correlation{0}; //!< Real part of the output times the conjugate symbol
    double outputPower{0};
    double symbolPower{0};
    double gain{0};      //!< Real part of the user's own combined channel
    double gainPower{0}; //!< Its squared magnitude
    double interference{0};
    double thermalNoise{0};
    double quantizationNoise{0};
};

/// Running first and second moments of independent blocks, and the estimates that follow.
class BlockMoments
{
  public:
    void Add(const BlockSample& sample);
    void Merge(const BlockMoments& other);

    /// @param unit the power that a sample of power 1 stands for
    MeasuredUplink Estimate(double unit) const;

  private:
    /// Mean and covariance of a few quantities.
    template <std::size_t N>
    struct Group
    {
        using Values = std::array<double, N>;

        void Add(const Values& values);
        void Merge(const Group& other);

        /// Standard error of a smooth function of the means, given its gradient.
        double GetError(const Values& gradient, double count) const;

        Values sums{};
        std::array<Values, N> products{};
    };

    double m_count{0};
    Group<3> m_output; //!< correlation, outputPower, symbolPower
    Group<2> m_gain;   //!< gain, gainPower
    Group<3> m_noise;  //!< interference, thermalNoise, quantizationNoise
};

} // namespace ns3::cellfree

#endif // CELL_FREE_BLOCK_MOMENTS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_ERGODIC_MOMENTS_H
#define CELL_FREE_ERGODIC_MOMENTS_H

#include "ns3/cell-free-receiver-types.h"

#include <map>
#include <vector>

namespace ns3::cellfree
{

/**
 * The mean of log2(1 + SINR / lambda) over blocks. lambda is known only at the end, so the SINRs
 * are kept in bins 3% wide, each with its exact mean. That costs less than 1e-4 bit/s/Hz.
 */
class ErgodicMoments
{
  public:
    /// @param ratio the block's measured error power over that of the model
    void Add(float sinr, double ratio);

    /// @param other must have been filled by Add() alone
    void Merge(const ErgodicMoments& other);

    /// Of what Merge() took in.
    MeasuredUplink Estimate() const;

  private:
    struct Bin
    {
        double count{0};
        double sum{0};
    };

    std::vector<float> m_added;
    std::map<uint32_t, Bin> m_bins;
    double m_count{0};
    double m_ratios{0};
    double m_ratioSquares{0};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_ERGODIC_MOMENTS_H

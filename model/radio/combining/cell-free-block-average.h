// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_BLOCK_AVERAGE_H
#define CELL_FREE_BLOCK_AVERAGE_H

#include "../../base/cell-free-simd.h"

namespace ns3::cellfree
{

/// A power over a disturbance; 0 for a vector of 0.
CELL_FREE_INLINE Floats
Relate(const Floats& power, const Floats& disturbance)
{
    return disturbance > 0 ? power / disturbance : Floats{};
}

/**
 * 2^se - 1, where se is the mean of log2(1 + SINR / lambda) over batches of blocks.
 * @param ratios the sum over the blocks whose mean is lambda
 */
inline double
AverageBlocks(const Reals* sinrs, uint32_t batches, double ratios)
{
    const double blocks = batches * SIMD_WIDTH;
    double nats = 0;
    for (uint32_t batch = 0; batch < batches && ratios > 0; ++batch)
    {
        // One logarithm serves the batch. The product is kept less 1, for tiny SINRs.
        double excess = 0;
        for (uint32_t element = 0; element < SIMD_WIDTH; ++element)
        {
            excess += (1 + excess) * (sinrs[batch].value[element] * (blocks / ratios));
        }
        nats += std::log1p(excess);
    }
    return std::expm1(nats / blocks);
}

} // namespace ns3::cellfree

#endif // CELL_FREE_BLOCK_AVERAGE_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_OUTPUT_MOMENTS_H
#define CELL_FREE_OUTPUT_MOMENTS_H

#include "../../base/cell-free-simd.h"
#include "../cell-free-block-moments.h"

namespace ns3::cellfree
{

/// Adds the first blocks of a batch, by a user's output and the symbols that were meant for it.
CELL_FREE_INLINE void
AddOutputs(const Complexes* output,
           const Complexes* sent,
           std::size_t symbols,
           uint32_t blocks,
           BlockMoments& moments)
{
    const Floats correlation = InnerProduct(sent, output, symbols).re;
    const Floats outputPower = InnerProduct(output, output, symbols).re;
    const Floats symbolPower = InnerProduct(sent, sent, symbols).re;
    for (uint32_t element = 0; element < blocks; ++element)
    {
        moments.Add({correlation[element], outputPower[element], symbolPower[element]});
    }
}

} // namespace ns3::cellfree

#endif // CELL_FREE_OUTPUT_MOMENTS_H

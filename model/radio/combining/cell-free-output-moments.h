// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_OUTPUT_MOMENTS_H
#define CELL_FREE_OUTPUT_MOMENTS_H

#include "../cell-free-block-moments.h"
#include "cell-free-block-average.h"
#include "cell-free-ergodic-moments.h"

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

/// The same under a central combiner, given the gain and the disturbance that the CPU's model has.
CELL_FREE_INLINE void
AddCentralOutputs(const Complexes& gain,
                  const Floats& disturbance,
                  const Complexes* output,
                  const Complexes* sent,
                  std::size_t symbols,
                  uint32_t blocks,
                  ErgodicMoments& moments)
{
    Floats errorPower{};
    for (std::size_t s = 0; s < symbols; ++s)
    {
        Complexes error = output[s];
        AddProduct(error, -1.0F * gain, sent[s]);
        errorPower += Correlate(error, error);
    }
    const Floats sinr = Relate(Correlate(gain, gain), disturbance);
    const Floats ratio = Relate(errorPower, disturbance);
    for (uint32_t element = 0; element < blocks; ++element)
    {
        moments.Add(sinr[element], ratio[element] / static_cast<double>(symbols));
    }
}

} // namespace ns3::cellfree

#endif // CELL_FREE_OUTPUT_MOMENTS_H

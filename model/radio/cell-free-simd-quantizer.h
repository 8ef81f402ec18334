// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SIMD_QUANTIZER_H
#define CELL_FREE_SIMD_QUANTIZER_H

#include "../base/cell-free-simd.h"
#include "cell-free-lloyd-max.h"

namespace ns3::cellfree
{

/// The nearest level to each element.
CELL_FREE_INLINE Floats
Quantize(const LloydMaxQuantizer& quantizer, const Floats& x)
{
    Floats out{};
    constexpr std::size_t fewLevels = 16;
    if (quantizer.levels.size() > fewLevels)
    {
        for (uint32_t element = 0; element < SIMD_WIDTH; ++element)
        {
            out[element] = quantizer.Quantize(x[element]);
        }
        return out;
    }
    // A few comparisons on the whole vector beat a search for each element.
    const Words sign = reinterpret_cast<Words>(x) & 0x80000000;
    const auto magnitude = reinterpret_cast<Floats>(reinterpret_cast<Words>(x) ^ sign);
    out += quantizer.levels[0];
    for (std::size_t i = 1; i < quantizer.levels.size(); ++i)
    {
        const Words reached =
            (reinterpret_cast<Words>(magnitude - quantizer.thresholds[i]) >> 31) - 1;
        const Floats rise = Floats{} + (quantizer.levels[i] - quantizer.levels[i - 1]);
        out += reinterpret_cast<Floats>(reinterpret_cast<Words>(rise) & reached);
    }
    return reinterpret_cast<Floats>(reinterpret_cast<Words>(out) | sign);
}

/// I and Q apart, with the quantiser scaled to an input of this root mean square.
CELL_FREE_INLINE Complexes
Quantize(const LloydMaxQuantizer& quantizer, const Complexes& input, const Floats& amplitude)
{
    const Floats deviation = static_cast<float>(M_SQRT1_2) * amplitude;
    return deviation * Complexes{Quantize(quantizer, input.re / deviation),
                                 Quantize(quantizer, input.im / deviation)};
}

} // namespace ns3::cellfree

#endif // CELL_FREE_SIMD_QUANTIZER_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SIMD_CHOLESKY_H
#define CELL_FREE_SIMD_CHOLESKY_H

#include "../../base/cell-free-simd.h"

#include <limits>

namespace ns3::cellfree
{

/**
 * Puts Cholesky's L in place of a system's lower triangle, with the inverse of its diagonal.
 * @param system row by row; the identity or more
 */
CELL_FREE_INLINE void
FactorSystem(Complexes* system, std::size_t size)
{
    for (std::size_t i = 0; i < size; ++i)
    {
        Complexes* row = system + i * size;
        for (std::size_t j = 0; j < i; ++j)
        {
            const Complexes* above = system + j * size;
            row[j] = above[j].re * (row[j] - InnerProduct(above, row, j));
        }
        // Rounding must not take a pivot below that of the identity.
        const Floats pivot = row[i].re - InnerProduct(row, row, i).re;
        const Floats least = 1 + std::numeric_limits<float>::epsilon() * row[i].re;
        row[i].re = 1 / SquareRoot(pivot > least ? pivot : least);
    }
}

/// Solves L x = b in place. @param factor from FactorSystem()
CELL_FREE_INLINE void
SubstituteForward(const Complexes* factor, std::size_t size, Complexes* x)
{
    for (std::size_t i = 0; i < size; ++i)
    {
        const Complexes* row = factor + i * size;
        Complexes sum{};
        for (std::size_t j = 0; j < i; ++j)
        {
            AddProduct(sum, row[j], x[j]);
        }
        x[i] = row[i].re * (x[i] - sum);
    }
}

/// Solves L^H x = b in place.
CELL_FREE_INLINE void
SubstituteBack(const Complexes* factor, std::size_t size, Complexes* x)
{
    for (std::size_t i = size; i-- > 0;)
    {
        const Complexes* row = factor + i * size;
        x[i] = row[i].re * x[i];
        const Complexes solved = -1.0F * x[i];
        for (std::size_t j = 0; j < i; ++j)
        {
            AddProduct(x[j], Conjugate(row[j]), solved);
        }
    }
}

/// Solves L L^H x = b in place.
CELL_FREE_INLINE void
Substitute(const Complexes* factor, std::size_t size, Complexes* x)
{
    SubstituteForward(factor, size, x);
    SubstituteBack(factor, size, x);
}

} // namespace ns3::cellfree

#endif // CELL_FREE_SIMD_CHOLESKY_H

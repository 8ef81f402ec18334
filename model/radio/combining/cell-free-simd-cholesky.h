// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SIMD_CHOLESKY_H
#define CELL_FREE_SIMD_CHOLESKY_H

#include "../../base/cell-free-simd.h"

#include <limits>

namespace ns3::cellfree
{

/// Puts the inverse of L's diagonal entry at the end of a row whose other entries are done.
template <typename V>
CELL_FREE_INLINE void
InvertPivot(ComplexesOf<V>* row, std::size_t i)
{
    // Rounding must not take a pivot below that of the identity.
    const V pivot = row[i].re - InnerProduct(row, row, i).re;
    const V least = 1 + std::numeric_limits<float>::epsilon() * row[i].re;
    row[i].re = 1 / SquareRoot(pivot > least ? pivot : least);
}

/**
 * Puts Cholesky's L in place of a system's lower triangle, with the inverse of its diagonal.
 * @param system row by row; the identity or more
 */
template <typename V>
CELL_FREE_INLINE void
FactorSystem(ComplexesOf<V>* system, std::size_t size)
{
    if (size % 2 == 1)
    {
        InvertPivot(system, 0);
    }
    // Two rows at a time, which share the loads of the rows above.
    for (std::size_t i = size % 2; i < size; i += 2)
    {
        ComplexesOf<V>* row = system + i * size;
        ComplexesOf<V>* next = row + size;
        for (std::size_t j = 0; j < i; ++j)
        {
            const ComplexesOf<V>* above = system + j * size;
            ComplexesOf<V> sums[2];
            InnerProducts(above, row, size, j, 1, sums);
            row[j] = above[j].re * (row[j] - sums[0]);
            next[j] = above[j].re * (next[j] - sums[1]);
        }
        InvertPivot(row, i);
        next[i] = row[i].re * (next[i] - InnerProduct(row, next, i));
        InvertPivot(next, i + 1);
    }
}

/// Solves L x = b in place. @param factor from FactorSystem()
template <typename V>
CELL_FREE_INLINE void
SubstituteForward(const ComplexesOf<V>* factor, std::size_t size, ComplexesOf<V>* x)
{
    for (std::size_t i = 0; i < size; ++i)
    {
        const ComplexesOf<V>* row = factor + i * size;
        ComplexesOf<V> sum{};
        for (std::size_t j = 0; j < i; ++j)
        {
            AddProduct(sum, row[j], x[j]);
        }
        x[i] = row[i].re * (x[i] - sum);
    }
}

/// Solves L^H x = b in place.
template <typename V>
CELL_FREE_INLINE void
SubstituteBack(const ComplexesOf<V>* factor, std::size_t size, ComplexesOf<V>* x)
{
    for (std::size_t i = size; i-- > 0;)
    {
        const ComplexesOf<V>* row = factor + i * size;
        x[i] = row[i].re * x[i];
        const ComplexesOf<V> solved = -1.0F * x[i];
        for (std::size_t j = 0; j < i; ++j)
        {
            AddProduct(x[j], Conjugate(row[j]), solved);
        }
    }
}

/// Solves L L^H x = b in place.
template <typename V>
CELL_FREE_INLINE void
Substitute(const ComplexesOf<V>* factor, std::size_t size, ComplexesOf<V>* x)
{
    SubstituteForward(factor, size, x);
    SubstituteBack(factor, size, x);
}

} // namespace ns3::cellfree

#endif // CELL_FREE_SIMD_CHOLESKY_H

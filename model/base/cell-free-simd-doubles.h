// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SIMD_DOUBLES_H
#define CELL_FREE_SIMD_DOUBLES_H

#include "cell-free-simd.h"

#include <complex>

namespace ns3::cellfree
{

constexpr std::size_t DOUBLES_WIDTH = 4;

using Doubles = double __attribute__((vector_size(sizeof(double) * DOUBLES_WIDTH)));
using ComplexDoubles = ComplexesOf<Doubles>;

/// Calls work(), inlined with all that it calls, with AVX2 if the processor has it.
template <typename Work>
void
CallVectorized(Work work)
{
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    {
        [&]() __attribute__((target("avx2,fma"), flatten, noinline))
        {
            work();
        }
        ();
        return;
    }
#endif
    work();
}

/// The same without fused multiply-add, so that the work rounds alike on every x86-64 processor.
template <typename Work>
void
CallVectorizedExactly(Work work)
{
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2"))
    {
        [&]() __attribute__((target("avx2"), flatten, noinline))
        {
            work();
        }
        ();
        return;
    }
#endif
    work();
}

CELL_FREE_INLINE Doubles
Broadcast(double x)
{
    return Doubles{x, x, x, x};
}

/// From any address.
CELL_FREE_INLINE Doubles
LoadDoubles(const double* values)
{
    Doubles loaded;
    std::memcpy(&loaded, values, sizeof(loaded));
    return loaded;
}

CELL_FREE_INLINE void
StoreDoubles(const Doubles& values, double* place)
{
    std::memcpy(place, &values, sizeof(values));
}

CELL_FREE_INLINE ComplexDoubles
Broadcast(const std::complex<double>& x)
{
    return {Broadcast(x.real()), Broadcast(x.imag())};
}

/// @param get gives a complex number for the index of each element
template <typename Get>
CELL_FREE_INLINE ComplexDoubles
GatherComplexes(Get get)
{
    const std::array<std::complex<double>, DOUBLES_WIDTH> x{get(0), get(1), get(2), get(3)};
    return {Doubles{x[0].real(), x[1].real(), x[2].real(), x[3].real()},
            Doubles{x[0].imag(), x[1].imag(), x[2].imag(), x[3].imag()}};
}

CELL_FREE_INLINE std::complex<double>
GetElement(const ComplexDoubles& x, std::size_t element)
{
    return {x.re[element], x.im[element]};
}

CELL_FREE_INLINE ComplexDoubles
operator*(const ComplexDoubles& a, const ComplexDoubles& b)
{
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/// exp(j angle) within 1e-15, for angles from -pi to pi: Taylor's series at a quarter, squared
/// twice.
CELL_FREE_INLINE ComplexDoubles
MakePhasor(const Doubles& angle)
{
    const Doubles quarter = angle / 4;
    const Doubles square = quarter * quarter;
    ComplexDoubles sum{Broadcast(1.0), Broadcast(1.0)};
    for (int order = 16; order > 0; order -= 2)
    {
        sum = {1 - square * (1.0 / (order * (order - 1))) * sum.re,
               1 - square * (1.0 / (order * (order + 1))) * sum.im};
    }
    sum.im *= quarter;
    sum = sum * sum;
    return sum * sum;
}

/**
 * Adds multiples of some vectors to the sums.
 * @param getTerm gives the factor and the address of the vector with an index
 */
template <typename GetTerm>
CELL_FREE_INLINE void
AddMultiples(std::size_t terms, GetTerm getTerm, std::size_t size, double* sums)
{
    std::size_t i = 0;
    // Each strip of the sums stays in registers while all terms are added to it.
    const auto addStrips = [&](auto vectors) {
        for (; i + vectors * DOUBLES_WIDTH <= size; i += vectors * DOUBLES_WIDTH)
        {
            std::array<RealsOf<Doubles>, vectors> strip;
            for (std::size_t v = 0; v < vectors; ++v)
            {
                strip[v].value = LoadDoubles(sums + i + v * DOUBLES_WIDTH);
            }
            for (std::size_t term = 0; term < terms; ++term)
            {
                const auto [factor, values] = getTerm(term);
                for (std::size_t v = 0; v < vectors; ++v)
                {
                    strip[v].value += factor * LoadDoubles(values + i + v * DOUBLES_WIDTH);
                }
            }
            for (std::size_t v = 0; v < vectors; ++v)
            {
                StoreDoubles(strip[v].value, sums + i + v * DOUBLES_WIDTH);
            }
        }
    };
    addStrips(std::integral_constant<std::size_t, 8>());
    addStrips(std::integral_constant<std::size_t, 2>());
    addStrips(std::integral_constant<std::size_t, 1>());
    for (; i < size; ++i)
    {
        double sum = sums[i];
        for (std::size_t term = 0; term < terms; ++term)
        {
            const auto [factor, values] = getTerm(term);
            sum += factor * values[i];
        }
        sums[i] = sum;
    }
}

/// Adds up a vector of sums and the last few products, of which there are fewer than its elements.
CELL_FREE_INLINE double
FinishProduct(const Doubles& sums, const double* a, const double* b, std::size_t count)
{
    double even = sums[0] + sums[2];
    double odd = sums[1] + sums[3];
    if (count >= 2)
    {
        even += a[0] * b[0];
        odd += a[1] * b[1];
    }
    return count % 2 == 0 ? even + odd : even + odd + a[count - 1] * b[count - 1];
}

/**
 * Sets results[j] to the product of a vector with column j of a matrix. Each sum goes in the order
 * of Eigen's dot() under SSE2, which released results follow.
 */
CELL_FREE_INLINE void
MultiplyColumns(const double* matrix,
                std::size_t rows,
                std::size_t columns,
                const double* vector,
                double* results)
{
    std::size_t first = 0;
    const auto multiply = [&](auto count) {
        for (; first + count <= columns; first += count)
        {
            const double* block = matrix + first * rows;
            std::array<RealsOf<Doubles>, count> sums{};
            std::size_t i = 0;
            for (; i + DOUBLES_WIDTH <= rows; i += DOUBLES_WIDTH)
            {
                for (std::size_t j = 0; j < count; ++j)
                {
                    sums[j].value += LoadDoubles(block + j * rows + i) * LoadDoubles(vector + i);
                }
            }
            for (std::size_t j = 0; j < count; ++j)
            {
                results[first + j] =
                    FinishProduct(sums[j].value, block + j * rows + i, vector + i, rows - i);
            }
        }
    };
    multiply(std::integral_constant<std::size_t, 4>());
    multiply(std::integral_constant<std::size_t, 1>());
}

} // namespace ns3::cellfree

#endif // CELL_FREE_SIMD_DOUBLES_H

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

/// The sum of a[i] b[i], in the order of Eigen's dot() under SSE2, which released results follow.
CELL_FREE_INLINE double
SumProducts(const double* a, const double* b, std::size_t count)
{
    Doubles sums{};
    std::size_t i = 0;
    for (; i + DOUBLES_WIDTH <= count; i += DOUBLES_WIDTH)
    {
        sums += LoadDoubles(a + i) * LoadDoubles(b + i);
    }
    double even = sums[0] + sums[2];
    double odd = sums[1] + sums[3];
    if (i + 2 <= count)
    {
        even += a[i] * b[i];
        odd += a[i + 1] * b[i + 1];
        i += 2;
    }
    return i < count ? even + odd + a[i] * b[i] : even + odd;
}

} // namespace ns3::cellfree

#endif // CELL_FREE_SIMD_DOUBLES_H

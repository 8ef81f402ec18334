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
    for (; i + 2 * DOUBLES_WIDTH <= size; i += 2 * DOUBLES_WIDTH)
    {
        Doubles low = LoadDoubles(sums + i);
        Doubles high = LoadDoubles(sums + i + DOUBLES_WIDTH);
        for (std::size_t term = 0; term < terms; ++term)
        {
            const auto [factor, values] = getTerm(term);
            low += factor * LoadDoubles(values + i);
            high += factor * LoadDoubles(values + i + DOUBLES_WIDTH);
        }
        StoreDoubles(low, sums + i);
        StoreDoubles(high, sums + i + DOUBLES_WIDTH);
    }
    for (std::size_t term = 0; i < size && term < terms; ++term)
    {
        const auto [factor, values] = getTerm(term);
        for (std::size_t rest = i; rest < size; ++rest)
        {
            sums[rest] += factor * values[rest];
        }
    }
}

/// The sum of a[i] b[i].
CELL_FREE_INLINE double
SumProducts(const double* a, const double* b, std::size_t count)
{
    Doubles sums{};
    std::size_t i = 0;
    for (; i + DOUBLES_WIDTH <= count; i += DOUBLES_WIDTH)
    {
        sums += LoadDoubles(a + i) * LoadDoubles(b + i);
    }
    double sum = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    for (; i < count; ++i)
    {
        sum += a[i] * b[i];
    }
    return sum;
}

} // namespace ns3::cellfree

#endif // CELL_FREE_SIMD_DOUBLES_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SIMD_H
#define CELL_FREE_SIMD_H

#include "cell-free-random.h"

#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

// These functions are always inlined, so that they take the instruction set of their caller and
// no vector crosses a call. That makes the compilers' warning about the calling convention moot.
#pragma GCC diagnostic ignored "-Wpsabi"
#define CELL_FREE_INLINE inline __attribute__((always_inline))

namespace ns3::cellfree
{

/// The elements of a vector. Each holds an independent coherence block.
constexpr uint32_t SIMD_WIDTH = 8;

using Floats = float __attribute__((vector_size(4 * SIMD_WIDTH)));
using Words = uint32_t __attribute__((vector_size(4 * SIMD_WIDTH)));
using SignedWords = int32_t __attribute__((vector_size(4 * SIMD_WIDTH)));

/// Twice as many, for work that runs through RunWithAvx512().
using WideFloats = float __attribute__((vector_size(8 * SIMD_WIDTH)));

template <typename V>
constexpr uint32_t WIDTH_OF = sizeof(V) / sizeof(float);

/// A complex number in each element of a vector.
template <typename V>
struct alignas(sizeof(V)) ComplexesOf
{
    ComplexesOf() = default;

    CELL_FREE_INLINE ComplexesOf(const V& real, const V& imaginary)
        : re(real),
          im(imaginary)
    {
    }

    // GCC would copy the struct in pieces of 16 bytes, which stalls the next load of a whole
    // vector.
    CELL_FREE_INLINE ComplexesOf(const ComplexesOf& other)
        : re(other.re),
          im(other.im)
    {
    }

    CELL_FREE_INLINE ComplexesOf& operator=(const ComplexesOf& other)
    {
        re = other.re;
        im = other.im;
        return *this;
    }

    V re;
    V im;
};

/// Floats that keep their alignment in a container, whatever the compiler's target.
template <typename V>
struct alignas(sizeof(V)) RealsOf
{
    V value;
};

using Complexes = ComplexesOf<Floats>;
using Reals = RealsOf<Floats>;

template <typename V = Floats>
CELL_FREE_INLINE ComplexesOf<V>
operator+(const ComplexesOf<V>& a, const ComplexesOf<V>& b)
{
    return {a.re + b.re, a.im + b.im};
}

template <typename V = Floats>
CELL_FREE_INLINE ComplexesOf<V>
operator-(const ComplexesOf<V>& a, const ComplexesOf<V>& b)
{
    return {a.re - b.re, a.im - b.im};
}

template <typename V = Floats>
CELL_FREE_INLINE ComplexesOf<V>
operator*(float factor, const ComplexesOf<V>& a)
{
    return {factor * a.re, factor * a.im};
}

template <typename V = Floats>
CELL_FREE_INLINE ComplexesOf<V>
operator*(const V& factor, const ComplexesOf<V>& a)
{
    return {factor * a.re, factor * a.im};
}

template <typename V = Floats>
CELL_FREE_INLINE ComplexesOf<V>
Conjugate(const ComplexesOf<V>& a)
{
    return {a.re, -a.im};
}

/// sum += a b
template <typename V = Floats>
CELL_FREE_INLINE void
AddProduct(ComplexesOf<V>& sum, const ComplexesOf<V>& a, const ComplexesOf<V>& b)
{
    sum = {sum.re + a.re * b.re - a.im * b.im, sum.im + a.re * b.im + a.im * b.re};
}

/// The real part of a times the conjugate of b.
template <typename V = Floats>
CELL_FREE_INLINE V
Correlate(const ComplexesOf<V>& a, const ComplexesOf<V>& b)
{
    return a.re * b.re + a.im * b.im;
}

template <typename V = Floats>
CELL_FREE_INLINE V
SquareRoot(const V& x)
{
    V root{};
    for (uint32_t element = 0; element < WIDTH_OF<V>; ++element)
    {
        root[element] = __builtin_sqrtf(x[element]);
    }
    return root;
}

/// The sum of conj(a[i]) b[i * stride].
template <typename V = Floats>
CELL_FREE_INLINE ComplexesOf<V>
InnerProduct(const ComplexesOf<V>* a,
             const ComplexesOf<V>* b,
             std::size_t count,
             std::size_t stride = 1)
{
    // Four sums, so that none waits for another.
    ComplexesOf<V> same{};
    ComplexesOf<V> crossed{};
    for (const ComplexesOf<V>* end = a + count; a != end; ++a, b += stride)
    {
        same = {same.re + a->re * b->re, same.im + a->im * b->im};
        crossed = {crossed.re + a->re * b->im, crossed.im + a->im * b->re};
    }
    return {same.re + same.im, crossed.re - crossed.im};
}

/// InnerProduct() with b and with b + offset, which is nearly as fast as one of them.
template <typename V = Floats>
CELL_FREE_INLINE void
InnerProducts(const ComplexesOf<V>* a,
              const ComplexesOf<V>* b,
              std::size_t offset,
              std::size_t count,
              std::size_t stride,
              ComplexesOf<V>* results)
{
    ComplexesOf<V> same[2]{};
    ComplexesOf<V> crossed[2]{};
    for (const ComplexesOf<V>* end = a + count; a != end; ++a, b += stride)
    {
        for (std::size_t i = 0; i < 2; ++i)
        {
            const ComplexesOf<V>& other = b[i * offset];
            same[i] = {same[i].re + a->re * other.re, same[i].im + a->im * other.im};
            crossed[i] = {crossed[i].re + a->re * other.im, crossed[i].im + a->im * other.re};
        }
    }
    for (std::size_t i = 0; i < 2; ++i)
    {
        results[i] = {same[i].re + same[i].im, crossed[i].re - crossed[i].im};
    }
}

template <typename V = Floats>
CELL_FREE_INLINE double
SumElements(const V& x)
{
    double sum = 0;
    for (uint32_t element = 0; element < WIDTH_OF<V>; ++element)
    {
        sum += x[element];
    }
    return sum;
}

#if defined(__x86_64__)
/// @see RunVectorized
template <typename Work, typename... Args>
__attribute__((target("avx2,fma"))) void
RunWithAvx2(Work& work, Args&... args)
{
    work.Run(args...);
}

inline bool
HasAvx512()
{
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
}

/// Calls work.Run(), which must be CELL_FREE_INLINE. Only if HasAvx512().
template <typename Work>
__attribute__((target("avx512f,avx512dq,fma"))) void
RunWithAvx512(Work& work)
{
    work.Run();
}
#endif

/// Calls work.Run(), which must be CELL_FREE_INLINE, with AVX2 if the processor has it.
template <typename Work, typename... Args>
void
RunVectorized(Work& work, Args&... args)
{
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    {
        RunWithAvx2(work, args...);
        return;
    }
#endif
    work.Run(args...);
}

/// A Work whose Run() goes through RunVectorized().
template <typename Work>
class Vectorized : private Work
{
  public:
    using Work::Work;

    template <typename... Args>
    void Run(Args&&... args)
    {
        RunVectorized<Work>(*this, args...);
    }
};

/// Complex Gaussians of variance 1: Box and Muller's method on Blackman and Vigna's xoshiro128+.
class SimdGaussians
{
  public:
    explicit SimdGaussians(uint64_t seed)
    {
        SplitMix seeder(seed);
        for (auto& part : m_state)
        {
            for (uint32_t element = 0; element < SIMD_WIDTH; ++element)
            {
                part[element] = static_cast<uint32_t>(seeder());
            }
        }
    }

    /// Fills out[0] to out[count - 1].
    CELL_FREE_INLINE void Fill(Complexes* out, std::size_t count)
    {
        // Short loops keep more draws in flight than one long chain of dependent operations.
        State state{m_state[0], m_state[1], m_state[2], m_state[3]};
        for (std::size_t i = 0; i < count; ++i)
        {
            out[i].re = ToFloats(Next(state) >> 1) + 0.5F;
            out[i].im = reinterpret_cast<Floats>(Next(state));
        }
        std::memcpy(m_state, state, sizeof(state));
        for (std::size_t i = 0; i < count; ++i)
        {
            out[i].re = Exponential(out[i].re);
        }
        for (std::size_t i = 0; i < count; ++i)
        {
            out[i] = SquareRoot(out[i].re) * Phasor(reinterpret_cast<Words>(out[i].im));
        }
    }

  private:
    using State = Words[4];

    static CELL_FREE_INLINE Words Next(State& s)
    {
        const Words result = s[0] + s[3];
        const Words shifted = s[1] << 9;
        s[2] ^= s[0];
        s[3] ^= s[1];
        s[1] ^= s[2];
        s[0] ^= s[3];
        s[2] ^= shifted;
        s[3] = (s[3] << 11) | (s[3] >> 21);
        return result;
    }

    static CELL_FREE_INLINE Floats ToFloats(const Words& words)
    {
        return __builtin_convertvector(reinterpret_cast<SignedWords>(words), Floats);
    }

    /// -ln(x / 2^31) for x in (0, 2^31], from the exponent and the atanh series of the mantissa.
    static CELL_FREE_INLINE Floats Exponential(const Floats& x)
    {
        constexpr uint32_t rootOfHalf = 0x3f3504f3;
        const Words bits = reinterpret_cast<Words>(x) - rootOfHalf;
        const Floats exponent = ToFloats(31 - (bits >> 23) + ((bits >> 31) << 9));
        const auto mantissa = reinterpret_cast<Floats>((bits & 0x7fffff) + rootOfHalf);
        const Floats z = (1 - mantissa) / (1 + mantissa);
        const Floats z2 = z * z;
        return exponent * static_cast<float>(M_LN2) +
               z * (2 + z2 * (2.0F / 3 + z2 * (2.0F / 5 + z2 * (2.0F / 7))));
    }

    /// A point on the unit circle: the top bit picks the half, the next 24 bits the angle in it.
    static CELL_FREE_INLINE Complexes Phasor(const Words& bits)
    {
        const Floats half = ToFloats(bits << 1) * static_cast<float>(M_PI * 0x1p-33);
        const Floats h2 = half * half;
        const Floats sine = half * (1 + h2 * (-1.0F / 6 + h2 * (1.0F / 120 - h2 * (1.0F / 5040))));
        const Floats cosine =
            1 + h2 * (-0.5F + h2 * (1.0F / 24 + h2 * (-1.0F / 720 + h2 * (1.0F / 40320))));
        const Words re = reinterpret_cast<Words>(1 - 2 * sine * sine) ^ (bits & 0x80000000);
        return {reinterpret_cast<Floats>(re), 2 * sine * cosine};
    }

    alignas(sizeof(Words)) State m_state{};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SIMD_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_RANDOM_H
#define CELL_FREE_RANDOM_H

#include "cell-free-require.h"

#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>

namespace ns3::cellfree
{

/// Steele, Lea and Flood's SplitMix64: fast scalar draws from a seed that an ns-3 stream gave.
class SplitMix
{
  public:
    explicit SplitMix(uint64_t seed)
        : m_state(Hash(seed))
    {
    }

    /// A bijection whose output looks independent of its input.
    static uint64_t Hash(uint64_t x)
    {
        x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9ULL;
        x = (x ^ (x >> 27)) * 0x94d049bb133111ebULL;
        return x ^ (x >> 31);
    }

    /**
     * A seed from the bits of a number, by Appleby's MurmurHash64A. The stored results of uc-joint
     * follow from exactly this function and salt.
     */
    static uint64_t HashBits(double x)
    {
        constexpr uint64_t factor = 0xc6a4a7935bd1e995ULL;
        constexpr uint64_t salt = 0xc70f6907;
        const auto fold = [](uint64_t word) { return word ^ (word >> 47); };
        uint64_t bits = 0;
        std::memcpy(&bits, &x, sizeof(bits));
        const uint64_t mixed = salt ^ (sizeof(bits) * factor) ^ (fold(bits * factor) * factor);
        return fold(fold(mixed * factor) * factor);
    }

    uint64_t operator()()
    {
        m_state += 0x9e3779b97f4a7c15ULL;
        return Hash(m_state);
    }

    /// Uniform in [0, 1).
    double Uniform()
    {
        return static_cast<double>(static_cast<int64_t>((*this)() >> 11)) * 0x1p-53;
    }

    /// Uniform in 0 ... count - 1.
    uint32_t Below(std::size_t count)
    {
        return static_cast<uint32_t>(Uniform() * static_cast<double>(count));
    }

    /// The shape of a gamma distribution, prepared for many draws.
    struct GammaShape
    {
        /// @param shape finite and at least 1; it is also the mean and the variance
        GammaShape(double shape)
            : d(shape - 1.0 / 3),
              c(1 / std::sqrt(9 * d))
        {
            Require(shape >= 1 && std::isfinite(shape),
                    "a gamma distribution needs a finite shape of at least 1, not ",
                    shape);
        }

        double d;
        double c;
    };

    /// Gamma distributed with scale 1, by the rejection method of Marsaglia and Tsang.
    [[gnu::always_inline]] double Gamma(const GammaShape& shape)
    {
        const auto [d, c] = shape;
        while (true)
        {
            const double x = Gaussian();
            const double root = 1 + c * x;
            if (root <= 0)
            {
                continue;
            }
            const double v = root * root * root;
            const double x2 = x * x;
            const double u = 1 - Uniform();
            // Taylor's remainder bounds the second test's right side by -x^4 / (54 d) while |c x| <
            // 1/2. For a large shape that spares nearly all logarithms.
            const bool isSure = x2 < 2.25 * d && (1 - u) * 54 * d > x2 * x2;
            if (isSure || std::log(u) < x2 / 2 + d * (1 - v + std::log(v)))
            {
                return d * v;
            }
        }
    }

  private:
    /// Standard Gaussian, by Marsaglia's polar method, which gives two at a time.
    double Gaussian()
    {
        if (m_hasSpare)
        {
            m_hasSpare = false;
            return m_spare;
        }
        while (true)
        {
            const double x = 2 * Uniform() - 1;
            const double y = 2 * Uniform() - 1;
            const double radius2 = x * x + y * y;
            if (radius2 > 0 && radius2 < 1)
            {
                const double factor = std::sqrt(-2 * std::log(radius2) / radius2);
                m_spare = y * factor;
                m_hasSpare = true;
                return x * factor;
            }
        }
    }

    uint64_t m_state;
    double m_spare{0}; //!< The second Gaussian of the last pair
    bool m_hasSpare{false};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_RANDOM_H

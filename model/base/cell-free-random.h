// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_RANDOM_H
#define CELL_FREE_RANDOM_H

#include <cstdint>
#include <limits>

namespace ns3::cellfree
{

/// Steele, Lea and Flood's SplitMix64: fast scalar draws from a seed that an ns-3 stream gave.
class SplitMix
{
  public:
    using result_type = uint64_t; //!< For the standard distributions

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

    static constexpr uint64_t min()
    {
        return 0;
    }

    static constexpr uint64_t max()
    {
        return std::numeric_limits<uint64_t>::max();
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

  private:
    uint64_t m_state;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_RANDOM_H

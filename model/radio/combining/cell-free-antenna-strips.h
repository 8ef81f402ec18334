// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_ANTENNA_STRIPS_H
#define CELL_FREE_ANTENNA_STRIPS_H

#include "../../base/cell-free-simd.h"
#include "cell-free-combining-plan.h"

#include <algorithm>

namespace ns3::cellfree
{

/// So many antennas' values fit into the registers.
constexpr uint32_t MOST_STRIP_TAPS = 4;

/// A few of a central vector's antennas, all at one AP, and where their despread pilots are.
template <typename V>
struct AntennaStrip
{
    uint32_t feed; //!< Counted from the vector's first
    uint32_t ap;
    uint32_t firstRow; //!< Its first entry of the vector
    uint32_t taps;
    uint32_t antennas[MOST_STRIP_TAPS];
    float distortions[MOST_STRIP_TAPS];
    const ComplexesOf<V>* observations[MOST_STRIP_TAPS]; //!< For the caller to set
};

/// Replaces the strips with those of the vector over these feeds.
template <typename V>
void
CutIntoStrips(const CombiningPlan& plan,
              uint32_t firstFeed,
              uint32_t endFeed,
              std::vector<AntennaStrip<V>>& strips)
{
    strips.clear();
    for (uint32_t f = firstFeed; f < endFeed; ++f)
    {
        const CombiningPlan::Feed& feed = plan.feeds[f];
        for (uint32_t tap = feed.firstTap; tap < feed.endTap; tap += MOST_STRIP_TAPS)
        {
            AntennaStrip<V>& strip = strips.emplace_back();
            strip.feed = f - firstFeed;
            strip.ap = feed.ap;
            strip.firstRow = tap - plan.feeds[firstFeed].firstTap;
            strip.taps = std::min(feed.endTap - tap, MOST_STRIP_TAPS);
            for (uint32_t t = 0; t < strip.taps; ++t)
            {
                strip.antennas[t] = plan.taps[tap + t];
                strip.distortions[t] = plan.antennas[strip.antennas[t]].distortion;
            }
        }
    }
}

/// Work space that only grows, and is left uninitialised.
template <typename T>
class Scratch
{
  public:
    /// The contents may be lost.
    void Reserve(std::size_t size)
    {
        if (size > m_size)
        {
            m_values.reset();            // Or both would be held at once
            m_values.reset(new T[size]); // NOLINT(modernize-make-unique): it would write zeros
            m_size = size;
        }
    }

    CELL_FREE_INLINE T* Get() const
    {
        return m_values.get();
    }

  private:
    std::unique_ptr<T[]> m_values;
    std::size_t m_size{0};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_ANTENNA_STRIPS_H

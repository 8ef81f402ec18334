// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SPATIAL_CHANNELS_H
#define CELL_FREE_SPATIAL_CHANNELS_H

#include "cell-free-spatial-plan.h"

namespace ns3::cellfree
{

/// Channels, their estimates or their means in SIMD_WIDTH blocks, with what a vector makes of them.
class SpatialChannels
{
  public:
    /// @param plan must outlive this object
    explicit SpatialChannels(const SpatialPlan& plan)
        : m_plan(plan),
          m_senders(plan.layout.senders.size()),
          m_values(plan.layout.antennas.size() * m_senders),
          m_distortions(plan.layout.antennas.size() * plan.ages.GetCount())
    {
    }

    /// An antenna's values by sender.
    CELL_FREE_INLINE Complexes* Get(std::size_t antenna)
    {
        return m_values.data() + antenna * m_senders;
    }

    CELL_FREE_INLINE const Complexes* Get(std::size_t antenna) const
    {
        return m_values.data() + antenna * m_senders;
    }

    /// Sets the values to the estimates. @param white L^-1 y, by antenna and then pilot
    CELL_FREE_INLINE void Estimate(const SpatialPlan::Estimators& estimators,
                                   const Complexes* white)
    {
        const std::size_t pilots = m_plan.layout.pilots.size();
        const FloatComplex* entry = estimators.fromWhite.data();
        for (uint32_t m = 0; m < m_plan.layout.aps.size(); ++m)
        {
            const std::size_t size = m_plan.CountAntennas(m);
            for (std::size_t i = 0; i < m_senders; ++i)
            {
                const Complexes* y =
                    white + m_plan.firstAntenna[m] * pilots + m_plan.layout.senders[i].pilot;
                for (std::size_t p = 0; p < size; ++p)
                {
                    Complexes sum{};
                    for (std::size_t q = 0; q < size; ++q)
                    {
                        AddProduct(sum, *entry++, y[q * pilots]);
                    }
                    Get(m_plan.firstAntenna[m] + p)[i] = sum;
                }
            }
        }
    }

    /// Finds the ADCs' part of Z at each age, with the values as estimates.
    CELL_FREE_INLINE void FindDistortions(const SpatialPlan::Estimators& estimators)
    {
        const std::size_t ages = m_plan.ages.GetCount();
        for (std::size_t a = 0; a < m_plan.layout.antennas.size(); ++a)
        {
            const CombiningPlan::Antenna& antenna = m_plan.layout.antennas[a];
            const std::size_t diagonal = antenna.index * (m_plan.CountAntennas(antenna.ap) + 1);
            for (std::size_t age = 0; age < ages && antenna.distortion > 0; ++age)
            {
                Floats received =
                    Floats{} + estimators.floors[m_plan.Locate(antenna.ap, age, ages) + diagonal];
                for (std::size_t i = 0; i < m_senders; ++i)
                {
                    received += m_plan.kept[age * m_senders + i] * Correlate(Get(a)[i], Get(a)[i]);
                }
                m_distortions[a * ages + age].value = antenna.distortion * received;
            }
        }
    }

    /// After FindDistortions(): an antenna's.
    CELL_FREE_INLINE const Floats& GetDistortion(std::size_t antenna, std::size_t age) const
    {
        return m_distortions[antenna * m_plan.ages.GetCount() + age].value;
    }

    /// Sets responses to v^H times each sender's values, over these feeds. @param vectors by tap
    CELL_FREE_INLINE void Respond(uint32_t firstFeed,
                                  uint32_t endFeed,
                                  const Complexes* vectors,
                                  Complexes* responses) const
    {
        std::fill_n(responses, m_senders, Complexes{});
        for (uint32_t f = firstFeed; f < endFeed; ++f)
        {
            for (uint32_t tap = m_plan.layout.feeds[f].firstTap;
                 tap < m_plan.layout.feeds[f].endTap;
                 ++tap)
            {
                const Complexes factor = Conjugate(vectors[tap]);
                const Complexes* values = Get(m_plan.layout.taps[tap]);
                for (std::size_t i = 0; i < m_senders; ++i)
                {
                    AddProduct(responses[i], factor, values[i]);
                }
            }
        }
    }

    /**
     * After FindDistortions(): the denominator of a central vector's SINR at an age.
     * @param responses from Respond()
     */
    CELL_FREE_INLINE Floats Disturb(uint32_t sender,
                                    const SpatialPlan::Estimators& estimators,
                                    const Complexes* vectors,
                                    const Complexes* responses,
                                    std::size_t age) const
    {
        const CombiningPlan& layout = m_plan.layout;
        Floats sum{};
        for (std::size_t i = 0; i < m_senders; ++i)
        {
            sum += (i == sender ? 0 : m_plan.kept[age * m_senders + i]) *
                   Correlate(responses[i], responses[i]);
        }
        for (uint32_t f = layout.senders[sender].firstFeed; f < layout.senders[sender].endFeed; ++f)
        {
            const CombiningPlan::Feed& feed = layout.feeds[f];
            const std::size_t size = m_plan.CountAntennas(feed.ap);
            const float* floor =
                &estimators.floors[m_plan.Locate(feed.ap, age, m_plan.ages.GetCount())];
            for (uint32_t tap = feed.firstTap; tap < feed.endTap; ++tap)
            {
                const std::size_t p = layout.antennas[layout.taps[tap]].index;
                Complexes row =
                    (floor[p * size + p] + GetDistortion(layout.taps[tap], age)) * vectors[tap];
                for (uint32_t other = feed.firstTap; other < tap; ++other)
                {
                    const std::size_t q = layout.antennas[layout.taps[other]].index;
                    AddProduct(row,
                               FloatComplex(2 * floor[p * size + q], 2 * floor[q * size + p]),
                               vectors[other]);
                }
                sum += Correlate(vectors[tap], row);
            }
        }
        return sum;
    }

  private:
    const SpatialPlan& m_plan;
    std::size_t m_senders;
    std::vector<Complexes> m_values;
    std::vector<Reals> m_distortions; //!< By antenna, then age
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SPATIAL_CHANNELS_H

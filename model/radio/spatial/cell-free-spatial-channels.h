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
          m_distortions(plan.layout.antennas.size() * plan.ages.GetCount()),
          m_powers(m_senders)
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
            if (antenna.distortion == 0)
            {
                continue;
            }
            for (std::size_t i = 0; i < m_senders; ++i)
            {
                m_powers[i].value = Correlate(Get(a)[i], Get(a)[i]);
            }
            const float* floor = &estimators.floors[m_plan.Locate(antenna.ap, 0, ages) + diagonal];
            const std::size_t square =
                m_plan.CountAntennas(antenna.ap) * m_plan.CountAntennas(antenna.ap);
            for (std::size_t age = 0; age < ages; ++age)
            {
                m_distortions[a * ages + age].value =
                    antenna.distortion * (floor[age * square] + WeighPowers(age));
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
        const uint32_t firstTap = firstFeed < endFeed ? m_plan.layout.feeds[firstFeed].firstTap : 0;
        const uint32_t endTap = firstFeed < endFeed ? m_plan.layout.feeds[endFeed - 1].endTap : 0;
        // Several senders at a time, so that their sums stay in registers.
        constexpr std::size_t group = 4;
        for (std::size_t first = 0; first < m_senders; first += group)
        {
            Complexes sums[group]{};
            for (uint32_t tap = firstTap; tap < endTap; ++tap)
            {
                const Complexes factor = Conjugate(vectors[tap]);
                const Complexes* values = Get(m_plan.layout.taps[tap]);
                for (std::size_t i = 0; i < group; ++i)
                {
                    AddProduct(sums[i], factor, values[std::min(first + i, m_senders - 1)]);
                }
            }
            for (std::size_t i = 0; i < group && first + i < m_senders; ++i)
            {
                responses[first + i] = sums[i];
            }
        }
    }

    /**
     * After FindDistortions(): the denominator of a central vector's SINR.
     * @param responses from Respond()
     * @param sums by age
     */
    CELL_FREE_INLINE void Disturb(uint32_t sender,
                                  const SpatialPlan::Estimators& estimators,
                                  const Complexes* vectors,
                                  const Complexes* responses,
                                  Reals* sums)
    {
        const CombiningPlan& layout = m_plan.layout;
        const std::size_t ages = m_plan.ages.GetCount();
        for (std::size_t i = 0; i < m_senders; ++i)
        {
            m_powers[i].value = i == sender ? Floats{} : Correlate(responses[i], responses[i]);
        }
        for (std::size_t age = 0; age < ages; ++age)
        {
            sums[age].value = WeighPowers(age);
        }
        for (uint32_t f = layout.senders[sender].firstFeed; f < layout.senders[sender].endFeed; ++f)
        {
            const CombiningPlan::Feed& feed = layout.feeds[f];
            const float* floors = &estimators.floors[m_plan.Locate(feed.ap, 0, ages)];
            AddUnexplained(feed, m_plan.CountAntennas(feed.ap), floors, vectors, sums);
        }
    }

  private:
    /// The sum of m_powers over the senders, each times its r^2.
    CELL_FREE_INLINE Floats WeighPowers(std::size_t age) const
    {
        const float* kept = &m_plan.kept[age * m_senders];
        Floats sum{};
        for (std::size_t i = 0; i < m_senders; ++i)
        {
            sum += kept[i] * m_powers[i].value;
        }
        return sum;
    }

    /// Adds a feed's share of v^H Z v at each age. @param floors its AP's
    CELL_FREE_INLINE void AddUnexplained(const CombiningPlan::Feed& feed,
                                         std::size_t size,
                                         const float* floors,
                                         const Complexes* vectors,
                                         Reals* sums)
    {
        const std::size_t ages = m_plan.ages.GetCount();
        const std::size_t first = m_plan.firstAntenna[feed.ap];
        const uint32_t* antennas = m_plan.layout.taps.data();
        for (uint32_t tap = feed.firstTap; tap < feed.endTap; ++tap)
        {
            const std::size_t p = antennas[tap] - first;
            const Floats power = Correlate(vectors[tap], vectors[tap]);
            const Reals* distortions = &m_distortions[antennas[tap] * ages];
            for (std::size_t age = 0; age < ages; ++age)
            {
                sums[age].value +=
                    (floors[(age * size + p) * size + p] + distortions[age].value) * power;
            }
            for (uint32_t other = feed.firstTap; other < tap; ++other)
            {
                const std::size_t q = antennas[other] - first;
                const Complexes product = 2.0F * InnerProduct(vectors + other, vectors + tap, 1);
                for (std::size_t age = 0; age < ages; ++age)
                {
                    const float* floor = floors + age * size * size;
                    sums[age].value +=
                        floor[p * size + q] * product.re + floor[q * size + p] * product.im;
                }
            }
        }
    }

    const SpatialPlan& m_plan;
    std::size_t m_senders;
    std::vector<Complexes> m_values;
    std::vector<Reals> m_distortions; //!< By antenna, then age
    std::vector<Reals> m_powers;      //!< Work space, by sender
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SPATIAL_CHANNELS_H

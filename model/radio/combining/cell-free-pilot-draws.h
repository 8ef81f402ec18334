// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PILOT_DRAWS_H
#define CELL_FREE_PILOT_DRAWS_H

#include "cell-free-combiner-bank.h"

namespace ns3::cellfree
{

/**
 * The despread pilots over which a rate without samples is averaged.
 *
 * Up to FIXED_BLOCKS they come from one table, by AP, antenna and pilot, so a rate is a smooth and
 * repeatable function of the scene. The table is a sliced Latin hypercube: each entry's power and
 * phase cover their range evenly over each SLICE_BLOCKS blocks, and again over all.
 */
class PilotDraws
{
  public:
    static constexpr uint32_t SLICE_BLOCKS = 32;
    static constexpr uint32_t FIXED_BLOCKS = 512;

    /// How many blocks to average over. More than FIXED_BLOCKS are drawn from the seed.
    struct Effort
    {
        uint32_t blocks{0};
        uint64_t seed{0};
    };

    PilotDraws(const CombiningPlan& plan, const Scene& scene, const Effort& effort);

    /// The calls of Fill() that make up the effort.
    uint32_t GetNBatches() const
    {
        return m_batches;
    }

    /// @param observations by antenna, then pilot
    CELL_FREE_INLINE void Fill(Complexes* observations, uint32_t batch)
    {
        const std::size_t pilots = m_plan.pilots.size();
        if (m_places.empty())
        {
            m_random.Fill(observations, m_plan.antennas.size() * pilots);
            return;
        }
        const Complexes* table = GetTable<Floats>();
        const uint32_t* indices = m_plan.pilots.data();
        for (std::size_t a = 0; a < m_places.size(); ++a)
        {
            const Complexes* row = table + (m_places[a].firstBatch + batch) % BATCHES * ROW;
            Complexes* y = observations + a * pilots;
            for (std::size_t p = 0; p < pilots; ++p)
            {
                y[p] = row[(m_places[a].firstEntry + indices[p]) % ENTRIES];
            }
        }
    }

    /// Whether Locate() serves the scene's pilots.
    bool CanLocate() const
    {
        return m_canLocate;
    }

    /// The table, for vectors of this type: by batch, then entry.
    template <typename V>
    static const ComplexesOf<V>* GetTable();

    /**
     * Where an antenna's draws are in GetTable(), so that they need no copy. They are by the
     * scene's pilots, not the plan's.
     * @param batch counts vectors of this type
     */
    template <typename V>
    CELL_FREE_INLINE std::size_t Locate(std::size_t antenna, uint32_t batch) const
    {
        constexpr uint32_t joined = WIDTH_OF<V> / SIMD_WIDTH;
        const Place& place = m_places[antenna];
        return (place.firstBatch / joined + batch) % (BATCHES / joined) * ROW + place.firstEntry;
    }

  private:
    static constexpr uint32_t BATCHES = FIXED_BLOCKS / SIMD_WIDTH;
    static constexpr uint32_t ENTRIES = 512;
    static constexpr uint32_t REPEATED = 64; //!< Entries that follow the last one again
    static constexpr uint32_t ROW = ENTRIES + REPEATED;

    /// Where an antenna reads. When the entries run out, further antennas start at a later slice.
    struct Place
    {
        uint32_t firstEntry;
        uint32_t firstBatch;
    };

    template <typename V>
    static std::vector<ComplexesOf<V>> MakeTable();

    const CombiningPlan& m_plan;
    uint32_t m_batches;
    bool m_canLocate{false};
    std::vector<Place> m_places; //!< Empty if the draws come from the seed
    SimdGaussians m_random;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_PILOT_DRAWS_H

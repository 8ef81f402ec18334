// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SINR_CACHE_H
#define CELL_FREE_SINR_CACHE_H

#include "../radio/cell-free-scene-rates.h"
#include "cell-free-per-direction.h"

#include <optional>
#include <unordered_map>

namespace ns3::cellfree
{

/// Remembers the SINRs without samples for each set of users, while the rest of the scene stands.
class SinrCache
{
  public:
    /// @param rates must outlive the cache
    explicit SinrCache(SceneRates& rates);

    /**
     * @param revision must change whenever any part of the scene does, other than its gains,
     *        its shapes and its active users
     * @return valid until the next call
     */
    const RealVector& Get(LinkDirection direction, const Scene& scene, uint64_t revision);

    /// By AP, the mean share of its power that it radiates in a downlink other than the paper's.
    /// @see Get()
    const RealVector& GetRadiatedShares(const Scene& scene, uint64_t revision);

  private:
    struct Entry
    {
        RealVector sinr;
        RealVector radiatedShares; //!< Of a downlink that takes beams
    };

    const Entry& Find(LinkDirection direction, const Scene& scene, uint64_t revision);
    Entry Compute(LinkDirection direction, const Scene& scene);

    SceneRates& m_rates;
    uint64_t m_revision{0};
    std::optional<uint64_t> m_shapes; //!< Their serial
    RealMatrix m_gains;
    PerDirection<std::unordered_map<std::vector<bool>, Entry>> m_sinrs; //!< By active users
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SINR_CACHE_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_AWAKE_SEARCH_H
#define CELL_FREE_AWAKE_SEARCH_H

#include "../../base/cell-free-random.h"
#include "cell-free-awake-model.h"
#include "cell-free-awake-moves.h"

#include <optional>

namespace ns3::cellfree
{

/// A local search for the antennas that reach the targets at the least cost, by an AwakeModel.
class AwakeSearch
{
  public:
    /// The arguments must outlive the search.
    AwakeSearch(const Demands& demands, AwakeModel& model);

    /// A rated point with every antenna that can be on, and the links that reach furthest.
    AwakeSet SwitchAllOn();
    /// Adds antennas until a rated point reaches the targets. @return whether it does
    bool Repair(AwakeSet& point, std::optional<uint32_t> barredAp = std::nullopt);
    /// Takes antennas and links from a point for as long as it reaches the targets.
    void Prune(AwakeSet& point);
    /// Tries to put an AP to sleep, or to wake one, and to make up for it elsewhere.
    void Shake(AwakeSet& point, uint32_t tries);
    /// Tries the other limits on weak links. @return whether one is better
    bool ChooseLinks(AwakeSet& point);

  private:
    /// How many moves of a step get the model's full rating.
    std::size_t GetWidth(const AwakeSet& point) const;
    /// Sets m_trial to the point after the first moves that are at different APs, rated.
    void TryBatch(const AwakeSet& point,
                  const std::vector<AwakeMove>& moves,
                  std::size_t count,
                  double wanted);
    /// Takes the move that gains most reach for its watts, or loses least. @return false if none
    /// will do
    bool TakeBest(AwakeSet& point, const std::vector<AwakeMove>& moves, bool up);
    /// Wakes an AP for each user that has no link. @return whether it woke any
    bool CoverAll(AwakeSet& point, std::optional<uint32_t> barredAp);

    const Demands& m_demands;
    AwakeModel& m_model;
    AwakeSet m_trial;
    AwakeSet m_best;
    SplitMix m_random;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_AWAKE_SEARCH_H

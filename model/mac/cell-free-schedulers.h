// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SCHEDULERS_H
#define CELL_FREE_SCHEDULERS_H

#include "../base/cell-free-text.h"
#include "cell-free-ranking-scheduler.h"

namespace ns3::cellfree
{

constexpr Choices<Scheduling, 4> SCHEDULINGS{{{Scheduling::ALL, "all"},
                                              {Scheduling::ROUND_ROBIN, "round-robin"},
                                              {Scheduling::PROPORTIONAL_FAIR, "proportional-fair"},
                                              {Scheduling::MAX_WEIGHT, "max-weight"}}};

/// Picks the users that have had the fewest turns.
class RoundRobinScheduler : public RankingScheduler
{
  public:
    static TypeId GetTypeId();

    bool KeepsTurnsEqual() const override;

  private:
    double GetPriority(const SlotView& view,
                       LinkDirection direction,
                       uint32_t user,
                       const Record& record) const override;
};

/// Picks the users whose rate in a slot is largest against their mean rate.
class ProportionalFairScheduler : public RankingScheduler
{
  public:
    static TypeId GetTypeId();

  private:
    double GetPriority(const SlotView& view,
                       LinkDirection direction,
                       uint32_t user,
                       const Record& record) const override;
};

/// Picks the users with the largest product of queued bits and rate.
class MaxWeightScheduler : public RankingScheduler
{
  public:
    static TypeId GetTypeId();

  private:
    double GetPriority(const SlotView& view,
                       LinkDirection direction,
                       uint32_t user,
                       const Record& record) const override;
};

Ptr<SlotScheduler> MakeScheduler(Scheduling scheduling);

} // namespace ns3::cellfree

#endif // CELL_FREE_SCHEDULERS_H

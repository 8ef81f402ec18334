// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-schedulers.h"

#include "cell-free-all-users-scheduler.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(RoundRobinScheduler);

TypeId
RoundRobinScheduler::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::RoundRobinScheduler")
                            .SetParent<RankingScheduler>()
                            .SetGroupName("CellFree")
                            .AddConstructor<RoundRobinScheduler>();
    return tid;
}

bool
RoundRobinScheduler::KeepsTurnsEqual() const
{
    return true;
}

double
RoundRobinScheduler::GetPriority(const SlotView& /* view */,
                                 LinkDirection /* direction */,
                                 uint32_t /* user */,
                                 const Record& record) const
{
    return -static_cast<double>(record.turns);
}

NS_OBJECT_ENSURE_REGISTERED(ProportionalFairScheduler);

TypeId
ProportionalFairScheduler::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::ProportionalFairScheduler")
                            .SetParent<RankingScheduler>()
                            .SetGroupName("CellFree")
                            .AddConstructor<ProportionalFairScheduler>();
    return tid;
}

double
ProportionalFairScheduler::GetPriority(const SlotView& /* view */,
                                       LinkDirection /* direction */,
                                       uint32_t /* user */,
                                       const Record& record) const
{
    return record.meanSe > 0 ? record.slotSe / record.meanSe : 0;
}

NS_OBJECT_ENSURE_REGISTERED(MaxWeightScheduler);

TypeId
MaxWeightScheduler::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::MaxWeightScheduler")
                            .SetParent<RankingScheduler>()
                            .SetGroupName("CellFree")
                            .AddConstructor<MaxWeightScheduler>();
    return tid;
}

double
MaxWeightScheduler::GetPriority(const SlotView& view,
                                LinkDirection direction,
                                uint32_t user,
                                const Record& record) const
{
    // A user with no rate when it was last tried leaves the place to others until it is overdue.
    return record.futile > 0 ? 0 : view.GetQueuedBits(direction, user) * record.slotSe;
}

Ptr<SlotScheduler>
MakeScheduler(Scheduling scheduling)
{
    switch (scheduling)
    {
    case Scheduling::ROUND_ROBIN:
        return CreateObject<RoundRobinScheduler>();
    case Scheduling::PROPORTIONAL_FAIR:
        return CreateObject<ProportionalFairScheduler>();
    case Scheduling::MAX_WEIGHT:
        return CreateObject<MaxWeightScheduler>();
    case Scheduling::ALL:
        break;
    }
    return CreateObject<AllUsersScheduler>();
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_ALL_USERS_SCHEDULER_H
#define CELL_FREE_ALL_USERS_SCHEDULER_H

#include "cell-free-slot-scheduler.h"

namespace ns3::cellfree
{

/// Lets everyone who has data take part at once.
class AllUsersScheduler : public SlotScheduler
{
  public:
    static TypeId GetTypeId();

    std::vector<uint32_t> PickUsers(const SlotView& view, LinkDirection direction) override;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_ALL_USERS_SCHEDULER_H

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-all-users-scheduler.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(AllUsersScheduler);

TypeId
AllUsersScheduler::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::AllUsersScheduler")
                            .SetParent<SlotScheduler>()
                            .SetGroupName("CellFree")
                            .AddConstructor<AllUsersScheduler>();
    return tid;
}

std::vector<uint32_t>
AllUsersScheduler::PickUsers(const SlotView& view, LinkDirection direction)
{
    return view.GetWaitingUsers(direction);
}

} // namespace ns3::cellfree

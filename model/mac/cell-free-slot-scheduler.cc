// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-slot-scheduler.h"

#include "../radio/cell-free-turns.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::cellfree
{

NS_LOG_COMPONENT_DEFINE("CellFreeSlotScheduler");

namespace
{

/// The most slots that a direction gets while it cannot fill them and the other can.
constexpr double TRICKLE_SHARE = 0.125;

/// A user below this se would hold its direction for seconds with a few packets.
constexpr double USEFUL_SE = 0.01;

/// Whether a user that is served has data.
bool
CanSend(const SlotView& view, LinkDirection direction)
{
    const auto& users = view.GetWaitingUsers(direction);
    return std::any_of(users.begin(), users.end(), [&](uint32_t k) {
        return view.IsServed(direction, k);
    });
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(SlotScheduler);

TypeId
SlotScheduler::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::cellfree::SlotScheduler").SetParent<PlugIn>().SetGroupName("CellFree");
    return tid;
}

uint32_t
SlotScheduler::GetMostUsers(uint32_t /* usersPerSlot */) const
{
    return 0;
}

RealVector
SlotScheduler::GuessSe(const SlotView& view, LinkDirection direction)
{
    const uint32_t most = GetMostUsers(view.GetUsersPerSlot());
    if (most == 0)
    {
        return view.GetExpectedSe(direction, view.GetWaitingUsers(direction));
    }
    std::vector<uint32_t> users;
    for (uint32_t k : view.GetWaitingUsers(direction))
    {
        if (view.IsServed(direction, k))
        {
            users.push_back(k);
        }
    }
    std::stable_sort(users.begin(), users.end(), [&](uint32_t a, uint32_t b) {
        return view.GetQueuedBits(direction, a) > view.GetQueuedBits(direction, b);
    });
    const auto getPilot = [&view](uint32_t k) { return view.GetPilot(k); };
    return view.GetExpectedSe(direction, FillSlot(users, getPilot, view.GetPilotLength(), most));
}

bool
SlotScheduler::CanFillSlot(const SlotView& view, LinkDirection direction)
{
    const auto& users = view.GetWaitingUsers(direction);
    const RealVector se = GuessSe(view, direction);
    return std::any_of(users.begin(), users.end(), [&](uint32_t k) {
        return k < se.size() && se[k] >= USEFUL_SE &&
               view.GetQueuedBits(direction, k) >= view.GetDataSamples() * se[k];
    });
}

LinkDirection
SlotScheduler::PickDirection(const SlotView& view)
{
    const bool uplinkWaits = CanSend(view, LinkDirection::UPLINK);
    const bool downlinkWaits = CanSend(view, LinkDirection::DOWNLINK);
    double share = view.GetDownlinkShare();
    if (downlinkWaits)
    {
        const bool uplinkFills = uplinkWaits && CanFillSlot(view, LinkDirection::UPLINK);
        const bool downlinkFills = !uplinkWaits || CanFillSlot(view, LinkDirection::DOWNLINK);
        if (uplinkFills != downlinkFills)
        {
            share =
                uplinkFills ? std::min(share, TRICKLE_SHARE) : std::max(share, 1 - TRICKLE_SHARE);
        }
    }
    m_downlinkCredit = share > 0 ? std::min(m_downlinkCredit, 1.0) + share : 0;
    NS_LOG_LOGIC("The downlink's share is " << share << ", and its credit " << m_downlinkCredit);
    constexpr double rounding = 1e-9;
    if (uplinkWaits && !(downlinkWaits && m_downlinkCredit >= 1 - rounding))
    {
        return LinkDirection::UPLINK;
    }
    m_downlinkCredit = std::max(m_downlinkCredit - 1, 0.0);
    return LinkDirection::DOWNLINK;
}

} // namespace ns3::cellfree

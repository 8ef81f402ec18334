// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-mcs-link-adaptation.h"

#include "ns3/abort.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// A run this unlikely, one in about 3,000, means that the channel has changed. Each further nat
/// doubles the step.
constexpr double CHANGE_SURPRISE = 8;
constexpr double LARGEST_STEP_DB = 2;
constexpr double LARGEST_OFFSET_DB = 40;
/// What a new allocation leaves of an offset that answered a fault in the last one.
constexpr double MODEST_OFFSET_DB = -3;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(McsLinkAdaptation);

TypeId
McsLinkAdaptation::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::McsLinkAdaptation")
                            .SetParent<LinkAdaptation>()
                            .SetGroupName("CellFree")
                            .AddConstructor<McsLinkAdaptation>();
    return tid;
}

void
McsLinkAdaptation::Configure(std::shared_ptr<const McsMenu> menu,
                             double stepDb,
                             double targetErrorRate)
{
    m_menu = std::move(menu);
    m_stepDb = stepDb;
    m_targetErrorRate = targetErrorRate;
}

McsLinkAdaptation::Loop&
McsLinkAdaptation::GetLoop(LinkDirection direction, uint32_t user)
{
    auto& loops = m_loops[direction];
    loops.resize(std::max<std::size_t>(loops.size(), user + 1));
    return loops[user];
}

double
McsLinkAdaptation::PickSe(LinkDirection direction, uint32_t user, double expectedSinr)
{
    NS_ABORT_MSG_UNLESS(m_menu,
                        "cell-free: McsLinkAdaptation needs the channel's Decoder to be nr");
    Loop& loop = GetLoop(direction, user);
    const auto index = m_menu->Pick(expectedSinr * std::exp(loop.offsetDb * (M_LN10 / 10)));
    const double se = m_menu->GetTable()[index.value_or(0)].GetSe();
    loop.atLowest = !index;
    loop.atHighest = se == m_menu->GetHighestSe();
    return se;
}

void
McsLinkAdaptation::NotifyOutcome(LinkDirection direction, uint32_t user, bool decoded)
{
    Loop& loop = GetLoop(direction, user);
    loop.surprise = (decoded == loop.lastDecoded ? loop.surprise : 0) -
                    std::log(decoded ? 1 - m_targetErrorRate : m_targetErrorRate);
    loop.lastDecoded = decoded;
    if (decoded ? loop.atHighest : loop.atLowest)
    {
        return;
    }
    const double stepDb =
        decoded ? m_stepDb * m_targetErrorRate / (1 - m_targetErrorRate) : m_stepDb;
    const double haste = std::exp2(std::clamp(loop.surprise - CHANGE_SURPRISE, 0.0, 30.0));
    loop.offsetDb +=
        (decoded ? 1 : -1) * std::min(haste * stepDb, std::max(stepDb, LARGEST_STEP_DB));
    loop.offsetDb = std::clamp(loop.offsetDb, -LARGEST_OFFSET_DB, LARGEST_OFFSET_DB);
    loop.hasFallenFast |= !decoded && haste > 1;
}

void
McsLinkAdaptation::NotifyAllocation()
{
    for (LinkDirection direction : DIRECTIONS)
    {
        for (Loop& loop : m_loops[direction])
        {
            loop.offsetDb =
                loop.hasFallenFast ? std::max(loop.offsetDb, MODEST_OFFSET_DB) : loop.offsetDb;
            loop.hasFallenFast = false;
        }
    }
}

} // namespace ns3::cellfree

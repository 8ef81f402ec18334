// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-turn-average.h"

#include "../base/cell-free-attributes.h"
#include "../radio/cell-free-turn-rates.h"

namespace ns3::cellfree
{

namespace
{

/// It is asked after each change, so its errors average out over a run.
constexpr double EFFORT = 0.25;

} // namespace

TurnAverage::TurnAverage(const RadioState& state)
    : m_state(state)
{
}

Turns
TurnAverage::GetTurns(LinkDirection direction, uint32_t usersPerSlot) const
{
    std::vector<bool> takesPart = m_state.GetUsersOn();
    for (uint32_t k = 0; k < takesPart.size(); ++k)
    {
        takesPart[k] = takesPart[k] && m_state.IsServed(direction, k);
    }
    return {m_state.GetAllocation().pilots,
            m_state.GetRadio().pilotLength,
            usersPerSlot,
            takesPart};
}

RealVector
TurnAverage::Get(LinkDirection direction,
                 const Turns& turns,
                 const RealMatrix& gains,
                 const ChannelShapes* shapes)
{
    Result now{m_state.GetRevision(),
               shapes ? shapes->GetSerial() : 0,
               turns.GetShares(),
               gains,
               {}};
    Result& last = m_results[direction];
    if (now.revision != last.revision || now.shapes != last.shapes || now.shares != last.shares ||
        now.gains != last.gains)
    {
        const RunningAllocation& allocation = m_state.GetAllocation();
        const Scene scene{m_state.GetRadio(),
                          gains,
                          m_state.GetAdcs(),
                          m_state.GetLiveLinks(),
                          allocation.pilots,
                          allocation.power,
                          m_state.GetUsersOn(),
                          allocation.gains.get(),
                          shapes};
        const SlotSampling sampling{EFFORT,
                                    now.revision,
                                    &ToSpectralEfficiency,
                                    direction == LinkDirection::DOWNLINK};
        const RealVector se =
            AbortIfRefused([&] { return AverageOverSlots(scene, turns, sampling); });
        now.rates = m_state.GetRadio().GetBitRate(1) * now.shares.cwiseProduct(se);
        last = std::move(now);
    }
    return last.rates;
}

} // namespace ns3::cellfree

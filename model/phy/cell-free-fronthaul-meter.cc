// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-fronthaul-meter.h"

#include <utility>

namespace ns3::cellfree
{

FronthaulMeter::FronthaulMeter(const RadioState& state)
    : m_state(state)
{
}

void
FronthaulMeter::SetListener(uint32_t ap, Listener listener)
{
    m_listeners.resize(m_state.GetNAps());
    m_loads.resize(m_state.GetNAps());
    m_listeners[ap] = std::move(listener);
}

void
FronthaulMeter::Meter(LinkDirection direction, const std::vector<double>& bits, double slotS)
{
    m_bits.assign(m_loads.size(), 0);
    if (!bits.empty())
    {
        for (const auto& link : m_state.GetLiveLinks())
        {
            const bool inUse =
                direction == LinkDirection::UPLINK ? link.sums.t > 0 : link.transmitAntennas > 0;
            m_bits[link.ap] += inUse ? bits[link.user] : 0;
        }
    }
    const double slotsPerSecond = 1 / slotS;
    for (std::size_t m = 0; m < m_loads.size(); ++m)
    {
        const double load = m_bits[m] * slotsPerSecond;
        if (load != m_loads[m])
        {
            m_listeners[m](std::exchange(m_loads[m], load), load);
        }
    }
}

} // namespace ns3::cellfree

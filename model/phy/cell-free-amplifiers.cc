// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-amplifiers.h"

#include "ns3/simulator.h"

namespace ns3::cellfree
{

Amplifiers::Amplifiers(const RadioState& state, DrawMeter& meter)
    : m_state(state),
      m_meter(meter)
{
}

bool
Amplifiers::Count() const
{
    return m_state.GetPowerModel().amplifierEfficiency > 0;
}

void
Amplifiers::BeginSlot(LinkDirection direction,
                      const std::vector<bool>& users,
                      double dataShare,
                      const RealVector& radiatedShares)
{
    const RadioParameters& radio = m_state.GetRadio();
    const double efficiency = m_state.GetPowerModel().amplifierEfficiency;
    const double pilotTime = static_cast<double>(radio.pilotLength) / radio.coherenceLength;
    const double dataTime = (1 - pilotTime) * dataShare;
    const double dataW = direction == LinkDirection::UPLINK ? dataTime * radio.dataPowerW : 0;
    for (uint32_t k = 0; k < users.size(); ++k)
    {
        // The precoders come from uplink pilots, so a user sends those in either direction.
        const double sentW =
            pilotTime * radio.pilotPowerW + dataW * m_state.GetAllocation().power[k];
        m_meter.SetUserDraw(k,
                            DrawMeter::SLOT,
                            users[k] && m_state.GetUsersOn()[k] ? sentW / efficiency : 0);
    }
    for (uint32_t m = 0; m < m_state.GetNAps(); ++m)
    {
        const double share = radiatedShares.size() > 0 && m_state.IsApOn(m) ? radiatedShares[m] : 0;
        m_meter.SetApDraw(m, DrawMeter::SLOT, share * dataTime * radio.downlinkPowerW / efficiency);
    }
}

void
Amplifiers::Rest()
{
    if (Count())
    {
        BeginSlot(LinkDirection::UPLINK, std::vector<bool>(m_state.GetNUsers()), 0, {});
    }
}

void
Amplifiers::Sound(uint32_t first, uint32_t end, double samples, Time duration)
{
    if (!Count())
    {
        return;
    }
    const RadioParameters& radio = m_state.GetRadio();
    const double watts = radio.pilotPowerW * samples / radio.bandwidthHz / duration.GetSeconds() /
                         m_state.GetPowerModel().amplifierEfficiency;
    m_turns.resize(m_state.GetNUsers());
    CountTurn(first, end, watts, 1);
    Simulator::Schedule(duration, &Amplifiers::CountTurn, this, first, end, watts, -1);
}

void
Amplifiers::CountTurn(uint32_t first, uint32_t end, double watts, int count)
{
    for (uint32_t k = first; k < end; ++k)
    {
        m_turns[k] += count;
        m_meter.SetUserDraw(k,
                            DrawMeter::SOUNDING,
                            m_state.GetUsersOn()[k] ? m_turns[k] * watts : 0);
    }
}

void
Amplifiers::Silence(uint32_t user)
{
    m_meter.SetUserDraw(user, DrawMeter::SLOT, 0);
    m_meter.SetUserDraw(user, DrawMeter::SOUNDING, 0);
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-fronthaul-meter.h"

#include <algorithm>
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

double
FronthaulMeter::GetPilotSamples(const Slot& slot) const
{
    const RadioParameters& radio = m_state.GetRadio();
    return radio.bandwidthHz * slot.seconds * radio.pilotLength / radio.coherenceLength;
}

void
FronthaulMeter::CountLinks(const Slot& slot)
{
    const bool uplink = slot.direction == LinkDirection::UPLINK;
    std::vector<double> perLink(m_state.GetNUsers());
    for (const auto& [user, bits] : slot.blocks)
    {
        perLink[user] = uplink ? slot.dataSamples * slot.sampleBits : bits;
    }
    for (const auto& link : m_state.GetLiveLinks())
    {
        const bool inUse = uplink ? link.sums.t > 0 : link.transmitAntennas > 0;
        m_bits[link.ap] += inUse ? perLink[link.user] : 0;
    }
}

void
FronthaulMeter::CountAdcOutputs(const Slot& slot)
{
    const double pilotBits = GetPilotSamples(slot) * slot.sampleBits;
    for (uint32_t m = 0; m < m_bits.size(); ++m)
    {
        const AntennaSet& on = m_state.GetAntennasOn(m);
        const AdcList& adcs = m_state.GetAdcs()[m];
        for (std::size_t n = 0; n < adcs.size(); ++n)
        {
            if (on[n])
            {
                const uint32_t bits = adcs[n].IsHigh()
                                          ? slot.sampleBits
                                          : std::min(2 * adcs[n].GetBits(), slot.sampleBits);
                m_bits[m] += slot.dataSamples * bits + pilotBits;
            }
        }
    }
}

void
FronthaulMeter::CountPrecodedSamples(const Slot& slot)
{
    std::vector<bool> hasBlock(m_state.GetNUsers());
    for (const auto& block : slot.blocks)
    {
        hasBlock[block.first] = true;
    }
    const double perAntenna = (slot.dataSamples + GetPilotSamples(slot)) * slot.sampleBits;
    for (const auto& link : m_state.GetLiveLinks())
    {
        if (hasBlock[link.user])
        {
            m_bits[link.ap] = link.transmitAntennas * perAntenna;
        }
    }
}

void
FronthaulMeter::Watch()
{
    if (!std::exchange(m_isWatched, true))
    {
        Update(false);
    }
}

void
FronthaulMeter::Meter(Slot slot)
{
    m_slot = std::move(slot);
    if (m_isWatched)
    {
        Update(true);
    }
}

void
FronthaulMeter::Update(bool tells)
{
    const Slot& slot = m_slot;
    m_bits.assign(m_loads.size(), 0);
    if (!slot.blocks.empty())
    {
        if (!IsProcessedCentrally(m_state.GetRadio(), slot.direction))
        {
            CountLinks(slot);
        }
        else if (slot.direction == LinkDirection::UPLINK)
        {
            CountAdcOutputs(slot);
        }
        else
        {
            CountPrecodedSamples(slot);
        }
    }
    const double slotsPerSecond = 1 / slot.seconds;
    for (std::size_t m = 0; m < m_loads.size(); ++m)
    {
        const double load = m_bits[m] * slotsPerSecond;
        const double before = std::exchange(m_loads[m], load);
        if (tells && load != before)
        {
            m_listeners[m](before, load);
        }
    }
}

} // namespace ns3::cellfree

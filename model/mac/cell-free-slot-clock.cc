// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-slot-clock.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::cellfree
{

SlotClock::SlotClock(std::function<Time()> getSlot, std::function<bool()> tick)
    : m_getSlot(std::move(getSlot)),
      m_tick(std::move(tick))
{
}

void
SlotClock::Wake(uint32_t nodeId)
{
    if (m_running)
    {
        return;
    }
    m_running = true;
    const int64_t slot = m_getSlot().GetTimeStep();
    const Time toBoundary = TimeStep((slot - Simulator::Now().GetTimeStep() % slot) % slot);
    Simulator::ScheduleWithContext(nodeId, toBoundary, &SlotClock::Tick, this);
}

void
SlotClock::Tick()
{
    m_running = m_tick();
    if (m_running)
    {
        Simulator::Schedule(m_getSlot(), &SlotClock::Tick, this);
    }
}

void
SlotClock::Charge(double samples, double samplesPerS)
{
    const double idle = samplesPerS * (Simulator::Now() - m_owedSince).GetSeconds();
    m_owedSamples = std::max(m_owedSamples - (m_running ? 0 : idle), 0.0) + samples;
    m_owedSince = Simulator::Now();
}

double
SlotClock::TakeDataSamples(double samplesPerS)
{
    // Sounding that fell into idle slots has been paid for by them.
    const Time slot = m_getSlot();
    const double idleS = std::max(Simulator::Now() - m_owedSince - slot, Time(0)).GetSeconds();
    const double samples = samplesPerS * slot.GetSeconds();
    m_owedSamples = std::max(m_owedSamples - samplesPerS * idleS, 0.0);
    const double paid = std::min(m_owedSamples, samples);
    m_owedSamples -= paid;
    m_owedSince = Simulator::Now();
    return samples - paid;
}

} // namespace ns3::cellfree

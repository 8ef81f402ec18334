// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-dispatcher.h"

#include "../radio/cell-free-turn-rates.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::cellfree
{

NS_LOG_COMPONENT_DEFINE("CellFreeDispatcher");

Dispatcher::Dispatcher(ControlPort& port,
                       Fronthaul& fronthaul,
                       std::function<void(const Allocation&)> enacted)
    : m_port(port),
      m_fronthaul(fronthaul),
      m_enacted(std::move(enacted)),
      m_apSequences(port.GetNAps()),
      m_kept(port.GetNAps())
{
    fronthaul.commandArrived = [this](uint32_t ap, Command command) {
        Receive(ap, std::move(command));
    };
}

void
Dispatcher::Dispatch(const Snapshot& believed, const Allocation& allocation, Time delay)
{
    const bool linksSuffice = !IsSpatial(believed.GetShapes().get()) &&
                              HasClosedForm(believed.GetRadio(), LinkDirection::UPLINK) &&
                              HasClosedForm(believed.GetRadio(), LinkDirection::DOWNLINK);
    m_underWay[++m_sequence] = {
        {believed.GetPilots(),
         allocation.power,
         MakeRunningLinks(believed, allocation, Turns(believed, m_port.GetUsersPerSlot())),
         linksSuffice ? nullptr : std::make_shared<const RealMatrix>(believed.GetGains())},
        allocation};
    Simulator::Schedule(delay, &Dispatcher::Send, this, m_sequence);
}

void
Dispatcher::Send(uint32_t sequence)
{
    // A fronthaul that loses everything must not make the memory grow.
    constexpr uint32_t mostUnderWay = 1000;
    m_underWay.erase(sequence - mostUnderWay);

    const auto decision = m_underWay.find(sequence);
    if (decision == m_underWay.end())
    {
        return; // A later one has overtaken it
    }
    std::vector<Command> commands(m_port.GetNAps(), {sequence, {}});
    for (const auto& link : decision->second.first.links)
    {
        constexpr std::size_t usualLinks = 8;
        commands[link.ap].links.reserve(usualLinks);
        commands[link.ap].links.push_back(link);
    }
    NS_LOG_INFO("The commands of decision " << sequence << " leave");
    m_fronthaul.SendCommands(std::move(commands));
}

void
Dispatcher::Receive(uint32_t ap, Command command)
{
    const uint32_t sequence = command.sequence;
    if (sequence <= m_apSequences[ap])
    {
        return;
    }
    if (m_port.GetWakeTime().IsStrictlyPositive() && m_port.IsApOn(ap) &&
        m_underWay.count(sequence) > 0)
    {
        Keep(ap, std::move(command));
        Check(sequence);
    }
    else if (Follow(ap, std::move(command)))
    {
        Enact(sequence);
    }
}

bool
Dispatcher::Follow(uint32_t ap, Command command)
{
    auto& kept = m_kept[ap];
    kept.erase(kept.begin(), kept.upper_bound(command.sequence));
    const bool on = m_port.Command(ap, std::move(command.links));
    HoldAwake(ap);
    if (on)
    {
        NS_LOG_LOGIC("AP " << ap << " follows decision " << command.sequence);
        m_apSequences[ap] = command.sequence;
    }
    return on;
}

void
Dispatcher::Enact(uint32_t sequence)
{
    const auto decision = m_underWay.find(sequence);
    if (decision != m_underWay.end())
    {
        auto [running, allocation] = std::move(decision->second);
        m_underWay.erase(m_underWay.begin(), std::next(decision));
        NS_LOG_INFO("Decision " << sequence << " takes effect");
        m_port.Enact(std::move(running));
        m_enacted(allocation);
    }
}

void
Dispatcher::Keep(uint32_t ap, Command command)
{
    const uint32_t sequence = command.sequence;
    if (m_waits.count(sequence) == 0)
    {
        Wait& wait = m_waits[sequence];
        wait.giveUp = Simulator::Now() + m_port.GetWakeTime();
        const auto on = m_underWay.at(sequence).second.GetAntennasOn(m_port.GetNAps());
        for (uint32_t m = 0; m < on.size(); ++m)
        {
            if (on[m].any())
            {
                wait.needed.push_back(m);
            }
        }
    }
    m_kept[ap][sequence] = std::move(command);
    HoldAwake(ap);
}

void
Dispatcher::HoldAwake(uint32_t ap)
{
    AntennaSet wanted;
    for (const auto& [sequence, command] : m_kept[ap])
    {
        for (const auto& link : command.links)
        {
            wanted |= link.antennas;
        }
    }
    // An AP that is awake switches further antennas on at once, so they need not be on early.
    const AntennaSet& serving = m_port.GetAntennasOn(ap);
    m_port.Hold(ap, RadioState::DECISION, wanted.any() && serving.any() ? serving : wanted);
}

void
Dispatcher::Check(uint32_t sequence)
{
    const auto found = m_waits.find(sequence);
    if (found == m_waits.end())
    {
        return; // A later one has taken effect
    }
    Wait& wait = found->second;
    wait.check.Cancel();
    const Time now = Simulator::Now();
    Time ready = now;
    for (uint32_t m : wait.needed)
    {
        if (m_kept[m].count(sequence) > 0)
        {
            ready = std::max(ready, m_port.GetAwakeTime(m).value_or(now));
        }
        else if (m_port.IsApOn(m) && m_port.GetAntennasOn(m).none())
        {
            ready = std::max(ready, wait.giveUp);
        }
    }
    if (ready > now)
    {
        wait.check = Simulator::Schedule(ready - now, &Dispatcher::Check, this, sequence);
        return;
    }
    m_waits.erase(m_waits.begin(), std::next(found));
    for (uint32_t m = 0; m < m_kept.size(); ++m)
    {
        if (const auto later = m_kept[m].upper_bound(sequence); later != m_kept[m].begin())
        {
            Follow(m, std::move(std::prev(later)->second));
        }
    }
    Enact(sequence);
}

} // namespace ns3::cellfree

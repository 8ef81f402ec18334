// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-dispatcher.h"

#include "../radio/cell-free-turn-rates.h"

#include "ns3/log.h"

namespace ns3::cellfree
{

NS_LOG_COMPONENT_DEFINE("CellFreeDispatcher");

Dispatcher::Dispatcher(ControlPort& port,
                       Fronthaul& fronthaul,
                       std::function<void(const Allocation&)> enacted)
    : m_port(port),
      m_fronthaul(fronthaul),
      m_enacted(std::move(enacted)),
      m_apSequences(port.GetNAps())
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
        commands[link.ap].links.push_back(link);
    }
    NS_LOG_INFO("The commands of decision " << sequence << " leave");
    m_fronthaul.SendCommands(std::move(commands));
}

void
Dispatcher::Receive(uint32_t ap, Command command)
{
    if (command.sequence <= m_apSequences[ap] || !m_port.Command(ap, std::move(command.links)))
    {
        return;
    }
    NS_LOG_LOGIC("AP " << ap << " follows decision " << command.sequence);
    m_apSequences[ap] = command.sequence;
    const auto decision = m_underWay.find(command.sequence);
    if (decision != m_underWay.end())
    {
        auto [running, allocation] = std::move(decision->second);
        m_underWay.erase(m_underWay.begin(), std::next(decision));
        NS_LOG_INFO("Decision " << command.sequence << " takes effect");
        m_port.Enact(std::move(running));
        m_enacted(allocation);
    }
}

} // namespace ns3::cellfree

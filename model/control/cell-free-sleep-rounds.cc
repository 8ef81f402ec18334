// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sleep-rounds.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::cellfree
{

namespace
{

/// More groups spread the draw more evenly, but each costs the users a round of pilots.
constexpr uint32_t MOST_GROUPS = 10;

AntennaSet
FindCheapestAntenna(const AdcList& adcs, const PowerModel& powerModel)
{
    AntennaSet cheapest(1);
    for (std::size_t n = 1; n < adcs.size(); ++n)
    {
        const AntennaSet one = AntennaSet().set(n);
        if (powerModel.GetApDrawW(adcs, one, 0) < powerModel.GetApDrawW(adcs, cheapest, 0))
        {
            cheapest = one;
        }
    }
    return cheapest;
}

} // namespace

SleepRounds::SleepRounds(ControlPort& port,
                         uint32_t turns,
                         Time turnDuration,
                         std::function<void(uint32_t)> sound)
    : m_port(port),
      m_turns(turns),
      m_turnDuration(turnDuration),
      m_sound(std::move(sound)),
      m_groups(std::min(port.GetNAps(), MOST_GROUPS)),
      m_groupInterval(std::max(port.GetSleep().soundingInterval / int64_t{m_groups}, turnDuration)),
      m_due(port.GetNAps()),
      m_apsOn(port.GetNAps()),
      m_usersOn(port.GetNUsers())
{
    m_nextGroup = Simulator::Schedule(m_groupInterval, &SleepRounds::CallGroup, this, 0U);
    LookForNewcomers();
}

Time
SleepRounds::GetLongestGap() const
{
    return m_groupInterval * int64_t{m_groups} + m_port.GetWakeTime() +
           m_turnDuration * int64_t{m_turns};
}

void
SleepRounds::Refresh()
{
    Simulator::ScheduleNow(&SleepRounds::TakeTurn, this, 0U, false);
}

void
SleepRounds::LookForNewcomers()
{
    bool newUser = false;
    for (uint32_t k = 0; k < m_usersOn.size(); ++k)
    {
        newUser |= m_port.IsUserOn(k) && !m_usersOn[k];
        m_usersOn[k] = m_port.IsUserOn(k);
    }
    for (uint32_t m = 0; m < m_apsOn.size(); ++m)
    {
        m_due[m] = m_due[m] || newUser || (m_port.IsApOn(m) && !m_apsOn[m]);
        m_apsOn[m] = m_port.IsApOn(m);
    }
    Wake();
}

void
SleepRounds::Stop()
{
    m_stopped = true;
    m_nextGroup.Cancel();
    Release();
}

void
SleepRounds::CallGroup(uint32_t group)
{
    for (uint32_t m = group; m < m_due.size(); m += m_groups)
    {
        m_due[m] = true;
    }
    m_nextGroup =
        Simulator::Schedule(m_groupInterval, &SleepRounds::CallGroup, this, (group + 1) % m_groups);
    Wake();
}

void
SleepRounds::Wake()
{
    if (!m_woken.empty() || m_stopped)
    {
        return;
    }
    for (uint32_t m = 0; m < m_due.size(); ++m)
    {
        if (m_due[m] && m_port.IsApOn(m) && m_port.GetAntennasOn(m).none())
        {
            m_woken.push_back(m);
            m_port.Hold(m,
                        RadioState::SOUNDING,
                        FindCheapestAntenna(m_port.GetAdcs()[m], m_port.GetPowerModel()));
        }
        m_due[m] = false;
    }
    if (!m_woken.empty())
    {
        Simulator::Schedule(m_port.GetWakeTime(), &SleepRounds::Listen, this);
    }
}

void
SleepRounds::Listen()
{
    for (uint32_t m : m_woken)
    {
        const std::optional<Time> awake = m_port.GetAwakeTime(m);
        if (awake && *awake <= Simulator::Now())
        {
            m_port.Hold(m,
                        RadioState::SOUNDING,
                        ~AntennaSet() >> (MAX_ANTENNAS - m_port.GetAdcs()[m].size()));
        }
        else
        {
            m_apsOn[m] = false; // It has been off meanwhile, and is a newcomer once it is on
        }
    }
    TakeTurn(0, true);
}

void
SleepRounds::TakeTurn(uint32_t turn, bool releases)
{
    if (turn < m_turns && !m_stopped)
    {
        m_sound(turn);
        Simulator::Schedule(m_turnDuration, &SleepRounds::TakeTurn, this, turn + 1, releases);
    }
    else if (releases)
    {
        Release();
        Wake();
    }
}

void
SleepRounds::Release()
{
    for (uint32_t m : std::exchange(m_woken, {}))
    {
        m_port.Hold(m, RadioState::SOUNDING, {});
    }
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-traffic-follower.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::cellfree
{

NS_LOG_COMPONENT_DEFINE("CellFreeTrafficFollower");

namespace
{

/// The queues are looked at so often in one delay target, but once in a slot at most.
constexpr int64_t LOOKS = 10;

/// A packet waits for its first slot to begin, and for its last one to end.
constexpr double FIXED_SLOTS = 2;

} // namespace

TrafficFollower::TrafficFollower(const ControlPort& port,
                                 const Settings& settings,
                                 std::function<void()> alarm)
    : m_port(port),
      m_settings(settings),
      m_alarm(std::move(alarm)),
      m_interval(
          std::max(TimeStep(settings.delayTarget.GetTimeStep() / LOOKS), port.GetSlotDuration()))
{
    const FlowDemand idle({m_interval.GetSeconds(),
                           settings.delayTarget.GetSeconds(),
                           FIXED_SLOTS * port.GetSlotDuration().GetSeconds()});
    for (LinkDirection direction : DIRECTIONS)
    {
        m_flows[direction].assign(port.GetNUsers(), idle);
    }
    Look();
}

TrafficFollower::~TrafficFollower()
{
    m_nextLook.Cancel();
}

void
TrafficFollower::Look()
{
    m_nextLook = Simulator::Schedule(m_interval, &TrafficFollower::Look, this);
    bool anyBegins = false;
    bool anyIsBehind = false;
    for (LinkDirection direction : DIRECTIONS)
    {
        for (uint32_t k = 0; k < m_port.GetNUsers(); ++k)
        {
            FlowDemand& flow = m_flows[direction][k];
            flow.Look(m_port.GetTotals(direction, k));
            (flow.IsNew() ? anyBegins : anyIsBehind) |= flow.IsBehind();
        }
    }
    if (!m_lastDecision)
    {
        return;
    }
    // A long queue is news only once the last decision has had time to work on it.
    const Time since = Simulator::Now() - *m_lastDecision;
    if (anyBegins ||
        (anyIsBehind && !m_isExhausted && since >= m_settings.reaction + m_interval * (LOOKS / 2)))
    {
        NS_LOG_INFO((anyBegins ? "A flow begins" : "A queue is too long for its rate")
                    << ", which calls for a decision");
        m_alarm();
    }
}

PerDirection<RealVector>
TrafficFollower::Ask()
{
    m_lastDecision = Simulator::Now();
    PerDirection<RealVector> meanSe;
    for (LinkDirection direction : DIRECTIONS)
    {
        meanSe[direction].resize(m_port.GetNUsers());
        for (uint32_t k = 0; k < m_port.GetNUsers(); ++k)
        {
            const double bitRate = m_flows[direction][k].Ask();
            meanSe[direction][k] =
                m_port.IsUserOn(k) ? bitRate / m_port.GetRadio().GetBitRate(1) : 0;
        }
    }
    return meanSe;
}

bool
TrafficFollower::IsAnySaturated() const
{
    return std::any_of(DIRECTIONS.begin(), DIRECTIONS.end(), [this](LinkDirection direction) {
        return std::any_of(m_flows[direction].begin(),
                           m_flows[direction].end(),
                           std::mem_fn(&FlowDemand::IsSaturated));
    });
}

void
TrafficFollower::Expect(const PerDirection<RealVector>& meanSe, bool isExhausted)
{
    m_isExhausted = isExhausted;
    for (LinkDirection direction : DIRECTIONS)
    {
        for (uint32_t k = 0; k < m_port.GetNUsers(); ++k)
        {
            m_flows[direction][k].Expect(k < meanSe[direction].size()
                                             ? m_port.GetRadio().GetBitRate(meanSe[direction][k])
                                             : 0);
        }
    }
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TRAFFIC_FOLLOWER_H
#define CELL_FREE_TRAFFIC_FOLLOWER_H

#include "../phy/cell-free-per-direction.h"
#include "cell-free-control-port.h"
#include "cell-free-flow-demand.h"

#include "ns3/event-id.h"

namespace ns3::cellfree
{

/// Turns the arrivals and queues that the CPU sees into each user's least se, and calls for a
/// decision when they jump.
class TrafficFollower
{
  public:
    struct Settings
    {
        Time delayTarget;
        Time reaction; //!< From the start of a decision until it takes effect
    };

    /// @param port must outlive the follower
    /// @param alarm called when a decision cannot wait for the next period
    TrafficFollower(const ControlPort& port, const Settings& settings, std::function<void()> alarm);
    TrafficFollower(const TrafficFollower&) = delete;
    ~TrafficFollower();

    /// Begins a decision. @return by user, the mean se to ask for
    PerDirection<RealVector> Ask();
    /// Whether any flow used all that it was offered, up to Ask().
    bool IsAnySaturated() const;
    /**
     * Ends the decision.
     * @param meanSe by user, as predicted; empty where there is no prediction
     * @param isExhausted whether no decision could give more, so that a long queue is no news
     */
    void Expect(const PerDirection<RealVector>& meanSe, bool isExhausted);

  private:
    void Look();

    const ControlPort& m_port;
    Settings m_settings;
    std::function<void()> m_alarm;
    Time m_interval;
    PerDirection<std::vector<FlowDemand>> m_flows;
    EventId m_nextLook;
    std::optional<Time> m_lastDecision;
    bool m_isExhausted{false};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_TRAFFIC_FOLLOWER_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_DECISION_PLANNER_H
#define CELL_FREE_DECISION_PLANNER_H

#include "../phy/cell-free-per-direction.h"
#include "cell-free-traffic-follower.h"

#include "ns3/cell-free-problem.h"

namespace ns3::cellfree
{

/**
 * Finds each decision's allocation: it takes the least se from the settings and the traffic, and
 * puts them to the optimiser in the terms that suit the objective and the link.
 */
class DecisionPlanner
{
  public:
    /// Runs the optimiser from an earlier allocation.
    using Optimize = std::function<Allocation(const Problem&, const Allocation& previous)>;

    struct Decision
    {
        Problem problem; //!< As it was put to the optimiser
        Allocation allocation;
        PerDirection<RealVector> leastSe{}; //!< By user, the means over time that were wanted
        PerDirection<RealVector> meanSe{};  //!< As predicted; empty where nothing was wanted
    };

    /// The arguments must outlive the planner. @param follower null if the traffic is not followed
    DecisionPlanner(ControlPort& port, TrafficFollower* follower);

    /// @param mayRepeat whether the optimiser may be called more than once
    Decision Plan(const Problem& wanted,
                  const Allocation& previous,
                  const Optimize& optimize,
                  bool mayRepeat);

  private:
    using Ask = std::function<Allocation(const Problem&)>;

    /// For an objective that spends the budget. Only the uplink has a least se then.
    Decision PlanRates(const Problem& wanted,
                       const PerDirection<RealVector>& leastSe,
                       const Ask& ask,
                       bool mayRepeat);
    Decision PlanEnergy(const Problem& wanted,
                        const PerDirection<RealVector>& leastSe,
                        const Ask& ask);
    /// For flows that take whatever they get, and together want more than there is.
    Decision PlanOverload(const Problem& wanted,
                          const PerDirection<RealVector>& leastSe,
                          const Ask& ask,
                          bool mayRepeat);
    /// The share of the slots that each direction can count on.
    PerDirection<double> ShareSlots(const PerDirection<RealVector>& leastSe);

    ControlPort& m_port;
    TrafficFollower* m_follower;
    bool m_isOverloaded{false};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_DECISION_PLANNER_H

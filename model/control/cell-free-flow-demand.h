// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_FLOW_DEMAND_H
#define CELL_FREE_FLOW_DEMAND_H

#include "../mac/cell-free-flow-totals.h"

#include <cstddef>
#include <vector>

namespace ns3::cellfree
{

/// Watches one flow at regular looks, and finds the rate that would carry it within a delay.
class FlowDemand
{
  public:
    struct Settings
    {
        double lookS;  //!< The time between looks
        double delayS; //!< The target
        double fixedS; //!< The part of a packet's delay that no rate shortens
    };

    explicit FlowDemand(const Settings& settings);

    void Look(const FlowTotals& totals);

    /// Whether the backlog would take longer than the target at the planned rate.
    bool IsBehind() const;
    /// Whether no rate is planned at all.
    bool IsNew() const;
    /// Whether it has used all that it was offered since the last plan, and so might send more.
    bool IsSaturated() const;

    /// Begins a plan. @return the bit/s to ask of an allocation
    double Ask();
    /// Ends it. @param predictedBps what the allocation should give while all flows send
    void Expect(double predictedBps);

  private:
    /// The bits that arrived between two looks, counted back from the last.
    double GetArrivals(std::size_t newer, std::size_t older) const;
    /// The least steady rate that would have kept every remembered arrival within the delay.
    double FindCoveringRate() const;
    /// Compares the rate that the flow was offered with the one that was predicted.
    void LearnYield();

    Settings m_settings;
    std::vector<double> m_arrived; //!< A ring of the totals at each look
    std::vector<double> m_decoded; //!< The same for the looks of one delay
    std::size_t m_looks{0};
    FlowTotals m_now;
    FlowTotals m_atPlan;
    FlowTotals m_atLesson;
    double m_neededBps{0};
    double m_predictedBps{0};
    double m_promisedBits{0}; //!< By the predictions, since the last lesson
    double m_yield{1};        //!< The offered rate over the predicted one
    bool m_wasSaturated{false};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_FLOW_DEMAND_H

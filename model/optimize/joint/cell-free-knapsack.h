// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_KNAPSACK_H
#define CELL_FREE_KNAPSACK_H

#include "../../base/cell-free-random.h"
#include "cell-free-hardware-switches.h"

#include "ns3/cell-free-problem.h"

#include <optional>

namespace ns3::cellfree
{

/// Spends the energy budget on the switches with the most worth per watt, at fixed powers.
template <typename AnySelection>
class Knapsack
{
  public:
    /// The arguments must outlive the knapsack.
    Knapsack(const Problem& problem, const LinkModel& model, const SinrWorth& sinrWorth);

    /// Replaces the problem's budget, so that a search can approach it in steps.
    void SetBudgetW(double budgetW)
    {
        m_budgetW = budgetW;
    }

    /// Brings the selection within the budget, and fills what is left of it.
    void Fit(AnySelection& selection);

    /// After Fit(): trades what is on for what is off and worth more. @return whether that paid
    bool Exchange(AnySelection& selection);

    /// Throws some switches at random, and fits the others around them.
    void Shake(AnySelection& selection, uint32_t count, SplitMix& random);

  private:
    /// A switch with its worth per watt.
    struct Offer
    {
        double ratio;
        double watts;
        uint32_t index;
    };

    /**
     * Throws switches in the order of a cost, least first, for as long as it is below a limit.
     * Costs mostly rise as others are thrown, so one is computed anew only when it comes to the
     * top.
     */
    template <typename Cost, typename Done>
    void ThrowGreedily(Cost cost, double limit, Done done);

    /// Switches off until within the budget, and whatever is worth less than its price.
    void Trim();

    /// Switches on whatever fits and is worth more than its price.
    void Fill();

    /// The switches that would change something, the best to throw first.
    std::vector<Offer> ListOffers(bool on);

    double GetRoomW() const;

    const SinrWorth& m_sinrWorth;
    double m_budgetW;
    HardwareSwitches<AnySelection> m_switches;
    std::vector<uint8_t> m_pinned; //!< By AP: left alone unless there is no other way
    std::vector<std::pair<double, uint32_t>> m_heap;
    std::optional<AnySelection> m_saved; //!< During an exchange; it keeps its memory for the next
};

} // namespace ns3::cellfree

#endif // CELL_FREE_KNAPSACK_H

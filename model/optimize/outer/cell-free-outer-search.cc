// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-outer-search.h"

#include "../../radio/cell-free-turn-rates.h"

#include <algorithm>

namespace ns3::cellfree
{

Problem
PoseWithBudget(const Snapshot& snapshot,
               ProblemSettings settings,
               const ServedUsers& served,
               double watts)
{
    settings.energyBudget = 1;
    const double fullW = Problem(snapshot, settings, served).GetBudgetW();
    settings.energyBudget = watts < fullW ? watts / fullW : 1;
    return {snapshot, std::move(settings), served};
}

Score
RateAllocation(const Problem& problem, const Allocation& allocation)
{
    const Snapshot& snapshot = problem.GetSnapshot();
    const ProblemSettings& settings = problem.GetSettings();
    return ObjectiveFunction(snapshot, settings, problem.GetServedUsers())
        .Rate(ComputeSlotSinr(snapshot, allocation, settings.usersPerSlot),
              settings.powerModel.GetDrawW(snapshot, allocation));
}

void
BestSolution::Offer(Solution solution)
{
    const Score score = RateAllocation(m_problem, solution.allocation);
    if (!m_solution.history.empty() && !score.Beats(m_score))
    {
        return;
    }
    // The inner search rated another problem, so its history tells only the shape of the climb.
    const double last = solution.history.back();
    for (double& value : solution.history)
    {
        value = last > 0 ? score.value * (value / last) : score.value;
    }
    m_solution = std::move(solution);
    m_score = score;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_OUTER_SEARCH_H
#define CELL_FREE_OUTER_SEARCH_H

#include "../cell-free-objective-function.h"

#include "ns3/cell-free-problem.h"
#include "ns3/cell-free-solver-types.h"

#include <functional>

namespace ns3::cellfree
{

/// Solves a problem that an outer search has freed of one of its settings.
using InnerSolver = std::function<Solution(const Problem&, const SolverOptions&)>;

/// A problem whose budget is so many watts, or the draw with everything on if that is less.
Problem PoseWithBudget(const Snapshot& snapshot,
                       ProblemSettings settings,
                       const ServedUsers& served,
                       double watts);

Score RateAllocation(const Problem& problem, const Allocation& allocation);

/// Holds the best of several solutions, by the real rates of a problem.
class BestSolution
{
  public:
    /// @param problem must outlive this object
    explicit BestSolution(const Problem& problem)
        : m_problem(problem)
    {
    }

    void Offer(Solution solution);

    const Solution& Get() const
    {
        return m_solution;
    }

  private:
    const Problem& m_problem;
    Solution m_solution;
    Score m_score;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_OUTER_SEARCH_H

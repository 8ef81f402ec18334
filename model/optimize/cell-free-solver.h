// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SOLVER_H
#define CELL_FREE_SOLVER_H

#include "cell-free-problem.h"
#include "cell-free-solver-types.h"

#include <string>
#include <vector>

namespace ns3::cellfree
{

/// The name that flags and attributes use, such as "uc-joint".
std::string ToString(Scheme scheme);

/// Throws if the scheme cannot pursue the problem's objective, cannot be used with its combiner,
/// or would not finish.
Solution Solve(const Problem& problem,
               Scheme scheme = Scheme::UC_JOINT,
               const SolverOptions& options = {});

/// The allocation with the weights that maximise each user's SINR (large-scale fading decoding).
/// A central combiner takes no weights, and gets all 1.
Allocation WithOptimalWeights(const Snapshot& snapshot, const Allocation& allocation);

} // namespace ns3::cellfree

#endif // CELL_FREE_SOLVER_H

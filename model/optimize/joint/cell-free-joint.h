// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_JOINT_H
#define CELL_FREE_JOINT_H

#include "ns3/cell-free-problem.h"
#include "ns3/cell-free-solver-types.h"

#include <optional>

namespace ns3::cellfree
{

/**
 * The scheme uc-joint for maximum ratio. At fixed powers a user's SINR depends on its own antennas
 * alone, and users meet only in the budget. So it alternates each user's best selection, a knapsack
 * on the antennas, the weights and the powers, and restarts from perturbed copies of the best
 * point. On a snapshot with shapes, optimal weights are left to SetWeightsByRate(). Where
 * users take turns, it leaves the shapes aside.
 */
Solution SolveJointly(const Problem& problem, const SolverOptions& options);

/**
 * Under a tight budget, equal SINRs and the selection can lock each other in. The proportional-fair
 * optimum is free of that, and lies near.
 * @return that problem, if this one has max-min or a least se
 */
std::optional<Problem> MakeSmoothProblem(const Problem& problem);

/// The same problem with no correlation, K-factors or ageing.
Problem WithPapersFading(const Problem& problem);

} // namespace ns3::cellfree

#endif // CELL_FREE_JOINT_H

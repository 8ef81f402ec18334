// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_JOINT_H
#define CELL_FREE_JOINT_H

#include "ns3/cell-free-problem.h"
#include "ns3/cell-free-solver-types.h"

namespace ns3::cellfree
{

/**
 * The scheme uc-joint. At fixed powers a user's SINR depends on its own antennas alone, and users
 * meet only in the budget. So it alternates each user's best selection, a knapsack on the antennas,
 * the weights and the powers, and restarts from perturbed copies of the best point.
 */
Solution SolveJointly(const Problem& problem, const SolverOptions& options);

} // namespace ns3::cellfree

#endif // CELL_FREE_JOINT_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MMSE_JOINT_H
#define CELL_FREE_MMSE_JOINT_H

#include "../cell-free-link-model.h"
#include "../cell-free-objective-function.h"

#include "ns3/cell-free-problem.h"
#include "ns3/cell-free-solver-types.h"

namespace ns3::cellfree
{

/**
 * The scheme uc-joint for every combiner but maximum ratio. Their real rate is too dear to search
 * on, so the search runs on a deterministic equivalent. The real rate judges each point that looks
 * best, corrects the equivalent there, and finishes the powers.
 */
Solution SolveJointlyForMmse(const Problem& problem, const SolverOptions& options);

/// The power step alone with all antennas on, by the deterministic equivalent.
void FitMmsePowers(const LinkModel& model,
                   const ObjectiveFunction& objective,
                   IndexedAllocation& allocation);

/// The same problem under the combiner mr.
Problem WithMaximumRatio(const Problem& problem);

/// UseBestWeights(), or where users take turns the best weights by the deterministic equivalent.
void FitMmseWeights(const Problem& problem, Allocation& allocation);

} // namespace ns3::cellfree

#endif // CELL_FREE_MMSE_JOINT_H

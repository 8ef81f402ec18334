// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_FRONTHAUL_FIT_H
#define CELL_FREE_FRONTHAUL_FIT_H

#include "cell-free-outer-search.h"

namespace ns3::cellfree
{

/// Refuses a fronthaul limit under which no AP can serve anyone.
void CheckFronthaulServes(const Problem& problem);

/// Throws if an AP has more links or antennas than L and its fronthaul allow.
void CheckApLimits(const Problem& problem, const Allocation& allocation);

/// Solves on the network that the fronthaul limit leaves: fewer places, and fewer antennas.
Solution SolveWithinFronthaul(const Problem& problem,
                              const SolverOptions& options,
                              const InnerSolver& solve);

} // namespace ns3::cellfree

#endif // CELL_FREE_FRONTHAUL_FIT_H

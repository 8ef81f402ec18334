// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TRANSMITTER_BUDGET_H
#define CELL_FREE_TRANSMITTER_BUDGET_H

#include "cell-free-outer-search.h"

namespace ns3::cellfree
{

/**
 * Splits the budget between the users' transmitters and the APs. It tries a few ceilings on the
 * users' power, and the inner solver gets the watts that each leaves.
 * @param searches whether to try more than one ceiling
 */
Solution SolveWithTransmitters(const Problem& problem,
                               const SolverOptions& options,
                               bool searches,
                               const InnerSolver& solve);

} // namespace ns3::cellfree

#endif // CELL_FREE_TRANSMITTER_BUDGET_H

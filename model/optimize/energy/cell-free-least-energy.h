// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LEAST_ENERGY_H
#define CELL_FREE_LEAST_ENERGY_H

#include "ns3/cell-free-problem.h"
#include "ns3/cell-free-solver-types.h"

namespace ns3::cellfree
{

/**
 * The scheme uc-joint for the objective least-energy, under any combiner, precoder and fading. A
 * local search on rough SINRs picks the antennas; the real rates judge each result, and correct the
 * rough ones. If the budget cannot give each user its least se, each gets the same share of it.
 */
Solution SolveForLeastEnergy(const Problem& problem, const SolverOptions& options);

} // namespace ns3::cellfree

#endif // CELL_FREE_LEAST_ENERGY_H

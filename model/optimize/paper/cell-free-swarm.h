// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SWARM_H
#define CELL_FREE_SWARM_H

#include "cell-free-search.h"

namespace ns3::cellfree
{

/**
 * The paper's Algorithm 3: a binary particle swarm over the antenna selections.
 * @param tunePowers give each particle its powers by SCA, and not at random
 */
Solution RunSwarm(Search& search, const SolverOptions& options, bool tunePowers);

} // namespace ns3::cellfree

#endif // CELL_FREE_SWARM_H

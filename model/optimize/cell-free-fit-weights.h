// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_FIT_WEIGHTS_H
#define CELL_FREE_FIT_WEIGHTS_H

#include "cell-free-problem.h"

namespace ns3::cellfree
{

/// Gives an allocation the best weights for its powers and antennas, if the problem asks for them.
void FitWeights(const Problem& problem, Allocation& allocation);

} // namespace ns3::cellfree

#endif // CELL_FREE_FIT_WEIGHTS_H

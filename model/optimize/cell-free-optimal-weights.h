// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_OPTIMAL_WEIGHTS_H
#define CELL_FREE_OPTIMAL_WEIGHTS_H

#include "cell-free-link-model.h"

namespace ns3::cellfree
{

/**
 * Large-scale fading decoding: sets the weights that maximise each user's SINR, the largest of a
 * user at 1. A link with no antenna gets the weight with which it would best join.
 */
void SetOptimalWeights(const LinkModel& model, IndexedAllocation& allocation);

/// The same for any combiner but maximum ratio. A central one takes no weights, and gets all 1.
void SetMmseWeights(const Snapshot& snapshot, Allocation& allocation);

} // namespace ns3::cellfree

#endif // CELL_FREE_OPTIMAL_WEIGHTS_H

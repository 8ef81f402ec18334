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

/**
 * The same from the real rate, for any combiner but maximum ratio on the paper's fading. A central
 * one takes no weights, and gets all 1. On a snapshot with shapes a local one gets
 * Allocation::fitsWeights, and the weights show their sizes.
 */
void SetWeightsByRate(const Snapshot& snapshot, Allocation& allocation);

/// Gives the rates of SetWeightsByRate(), but spares the sizes that are only shown.
void UseBestWeights(const Snapshot& snapshot, Allocation& allocation);

} // namespace ns3::cellfree

#endif // CELL_FREE_OPTIMAL_WEIGHTS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_OWN_VECTORS_H
#define CELL_FREE_OWN_VECTORS_H

#include "../../base/cell-free-simd.h"
#include "cell-free-combining-plan.h"

namespace ns3::cellfree
{

/**
 * Asks a user's own combiner for every vector of a plan, one block at a time.
 * @param observations y, by antenna and then pilot
 * @param vectors by tap
 */
void ComputeOwnVectors(const CombiningPlan& plan,
                       const Complexes* observations,
                       Complexes* vectors);

} // namespace ns3::cellfree

#endif // CELL_FREE_OWN_VECTORS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_OWN_VECTORS_H
#define CELL_FREE_OWN_VECTORS_H

#include "../../base/cell-free-simd.h"
#include "cell-free-combining-plan.h"

#include <functional>

namespace ns3::cellfree
{

/// Fills in the estimates and what they leave unexplained, from a tap on, for the block in one
/// vector element.
using DescribeBlock =
    std::function<void(uint32_t firstTap, uint32_t element, CombinerInput& input)>;

/// Asks a user's own combiner for every vector of a plan, one block at a time. @param vectors by
/// tap
void ComputeOwnVectors(const CombiningPlan& plan,
                       const DescribeBlock& describe,
                       Complexes* vectors);

/**
 * The same for antennas that fade apart.
 * @param observations y, by antenna and then pilot
 */
void ComputeOwnVectors(const CombiningPlan& plan,
                       const Complexes* observations,
                       Complexes* vectors);

} // namespace ns3::cellfree

#endif // CELL_FREE_OWN_VECTORS_H

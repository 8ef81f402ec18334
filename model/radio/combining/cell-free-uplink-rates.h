// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_UPLINK_RATES_H
#define CELL_FREE_UPLINK_RATES_H

#include "../cell-free-scene.h"

namespace ns3::cellfree
{

/**
 * Each user's uplink SINR without samples, under any combiner but maximum ratio. Given the despread
 * pilots, symbols, noise and estimation errors average out in closed form; that is averaged over
 * PilotDraws.
 */
RealVector RateCombiner(const Scene& scene);

/// @see FindLocalWeights
std::vector<double> WeighLocalCombiner(const Scene& scene);

} // namespace ns3::cellfree

#endif // CELL_FREE_UPLINK_RATES_H

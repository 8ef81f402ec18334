// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CENTRAL_RATES_H
#define CELL_FREE_CENTRAL_RATES_H

#include "cell-free-combining-plan.h"

namespace ns3::cellfree
{

/// Each sender's uplink SINR without samples under a central combiner. The plan must have feeds.
RealVector RateCentralCombiner(const CombiningPlan& plan, const Scene& scene);

/**
 * The same, but never from memory.
 * @param mayGoWide whether to use AVX-512 if the processor has it, which changes only the rounding
 */
RealVector AverageCentralSinrs(const CombiningPlan& plan, const Scene& scene, bool mayGoWide);

} // namespace ns3::cellfree

#endif // CELL_FREE_CENTRAL_RATES_H

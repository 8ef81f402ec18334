// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SPATIAL_CENTRAL_H
#define CELL_FREE_SPATIAL_CENTRAL_H

#include "../cell-free-scene.h"

namespace ns3::cellfree
{

/// Each user's uplink SINR without samples under a central combiner, for a scene with shapes.
RealVector RateSpatialCentralCombiner(const Scene& scene);

} // namespace ns3::cellfree

#endif // CELL_FREE_SPATIAL_CENTRAL_H

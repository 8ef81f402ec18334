// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SPATIAL_UPLINK_H
#define CELL_FREE_SPATIAL_UPLINK_H

#include "../cell-free-scene.h"

#include "ns3/cell-free-receiver-types.h"

namespace ns3::cellfree
{

/// MeasureScene() for a scene with shapes.
std::vector<MeasuredUplink> MeasureSpatialUplink(const Scene& scene,
                                                 const ReceiverOptions& options,
                                                 bool withTerms);

} // namespace ns3::cellfree

#endif // CELL_FREE_SPATIAL_UPLINK_H

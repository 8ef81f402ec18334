// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SPATIAL_DOWNLINK_H
#define CELL_FREE_SPATIAL_DOWNLINK_H

#include "../combining/cell-free-beams.h"

#include "ns3/cell-free-receiver-types.h"

namespace ns3::cellfree
{

/// MeasureBeams() for a scene with shapes.
std::vector<MeasuredUplink> MeasureSpatialBeams(const Scene& scene,
                                                const Beams& beams,
                                                const ReceiverOptions& options);

} // namespace ns3::cellfree

#endif // CELL_FREE_SPATIAL_DOWNLINK_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_UPLINK_SAMPLES_H
#define CELL_FREE_UPLINK_SAMPLES_H

#include "../cell-free-scene.h"

#include "ns3/cell-free-receiver-types.h"

namespace ns3::cellfree
{

/// MeasureScene() for any combiner but maximum ratio, under the paper's fading.
std::vector<MeasuredUplink> MeasureCombiner(const Scene& scene, const ReceiverOptions& options);

} // namespace ns3::cellfree

#endif // CELL_FREE_UPLINK_SAMPLES_H

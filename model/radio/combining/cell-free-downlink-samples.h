// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_DOWNLINK_SAMPLES_H
#define CELL_FREE_DOWNLINK_SAMPLES_H

#include "cell-free-beams.h"

#include "ns3/cell-free-receiver-types.h"

namespace ns3::cellfree
{

/// Runs a scene's beams on samples, under the paper's fading. @return by sender
std::vector<MeasuredUplink> MeasureBeams(const Scene& scene,
                                         const Beams& beams,
                                         const ReceiverOptions& options);

} // namespace ns3::cellfree

#endif // CELL_FREE_DOWNLINK_SAMPLES_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_RECEIVER_H
#define CELL_FREE_RECEIVER_H

#include "cell-free-rate.h"
#include "cell-free-receiver-types.h"

#include <vector>

namespace ns3::cellfree
{

/**
 * Runs the receivers on samples: Rayleigh channels, pilots, MMSE estimates, Gaussian symbols,
 * ADCs, maximum-ratio combining and the CPU's weighted sum. It uses no rate formula.
 */
std::vector<MeasuredUplink> SimulateUplink(const Snapshot& snapshot,
                                           const Allocation& allocation,
                                           const ReceiverOptions& options = {});

} // namespace ns3::cellfree

#endif // CELL_FREE_RECEIVER_H

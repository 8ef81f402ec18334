// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_RECEIVER_H
#define CELL_FREE_RECEIVER_H

#include "cell-free-rate.h"
#include "cell-free-receiver-types.h"

#include <vector>

namespace ns3::cellfree
{

/**
 * Runs the receivers on samples: fading channels, pilots, MMSE estimates, Gaussian symbols,
 * ADCs, the combiner and the CPU's weighted sum. It uses no rate formula.
 */
std::vector<MeasuredUplink> SimulateUplink(const Snapshot& snapshot,
                                           const Allocation& allocation,
                                           const ReceiverOptions& options = {});

/// One user's downlink, measured on samples. Its terms are all 0.
using MeasuredDownlink = MeasuredUplink;

/**
 * Runs the precoders on samples: channels, pilots, estimates, and the Gaussian symbols that each
 * user receives. The option quantizer does not matter, since the DACs are ideal.
 * The power model counts as in ComputeDownlinkSinr().
 */
std::vector<MeasuredDownlink> SimulateDownlink(const Snapshot& snapshot,
                                               const Allocation& allocation,
                                               const ReceiverOptions& options = {},
                                               const PowerModel& powerModel = {});

} // namespace ns3::cellfree

#endif // CELL_FREE_RECEIVER_H

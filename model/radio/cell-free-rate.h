// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_RATE_H
#define CELL_FREE_RATE_H

#include "cell-free-power-model.h"
#include "cell-free-sinr-terms.h"

#include <vector>

namespace ns3::cellfree
{

/// Each user's uplink terms in closed form, with all users sending: the paper's Theorem 1.
/// They exist for maximum ratio alone, and it throws under any other combiner. Under ageing
/// each is a mean over the block, and only ComputeUplinkSinr() gives the SINR that counts.
std::vector<SinrTerms> ComputeUplinkTerms(const Snapshot& snapshot, const Allocation& allocation);

/// Each user's linear uplink SINR, 2^se - 1, without samples and with all users sending.
RealVector ComputeUplinkSinr(const Snapshot& snapshot, const Allocation& allocation);

/// Each user's uplink spectral efficiency in bit/s/Hz, from ComputeUplinkSinr().
RealVector ComputeUplinkSe(const Snapshot& snapshot, const Allocation& allocation);

/// Each user's linear downlink SINR without samples, with data for all users.
RealVector ComputeDownlinkSinr(const Snapshot& snapshot, const Allocation& allocation);

/**
 * The same under a power model. If an awake AP or an RF chain has a draw, an AP sends only from the
 * antennas that are on, and one with none sends nothing.
 */
RealVector ComputeDownlinkSinr(const Snapshot& snapshot,
                               const Allocation& allocation,
                               const PowerModel& powerModel);

} // namespace ns3::cellfree

#endif // CELL_FREE_RATE_H

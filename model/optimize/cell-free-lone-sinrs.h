// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LONE_SINRS_H
#define CELL_FREE_LONE_SINRS_H

#include "cell-free-problem-settings.h"

namespace ns3::cellfree
{

/// No allocation gives a user more than it would get alone, with all its antennas weighted best.
RealVector BoundSinrs(const Snapshot& snapshot, const ServedUsers& servedUsers);

/// The users' target SINRs, with 0 for those above BoundSinrs().
RealVector DropHopelessTargets(const Snapshot& snapshot,
                               const ServedUsers& servedUsers,
                               RealVector targets);

} // namespace ns3::cellfree

#endif // CELL_FREE_LONE_SINRS_H

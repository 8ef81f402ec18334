// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_AWAKE_MOVES_H
#define CELL_FREE_AWAKE_MOVES_H

#include "cell-free-awake-set.h"
#include "cell-free-demands.h"

namespace ns3::cellfree
{

/// Other antennas for one AP.
struct AwakeMove
{
    uint32_t ap;
    AntennaSet on;
    double watts; //!< What it adds to the cost; below 0 for a saving
    double worth; //!< A guess of what it adds to the logarithm of the reach
};

/**
 * The steps from a rated point: an antenna on or off, one for another, or a whole AP on or off.
 * @param up those that add antennas or precision, or else those that save
 * @return the most worth for each watt spent first, or the least for each watt saved
 */
std::vector<AwakeMove> ListMoves(const Demands& demands, const AwakeSet& point, bool up);

/// All the antennas that an AP's fronthaul can carry, the finest ADCs first; none if it has no
/// candidates.
AntennaSet FindMostAntennas(const Demands& demands, uint32_t ap);

} // namespace ns3::cellfree

#endif // CELL_FREE_AWAKE_MOVES_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CHASE_H
#define CELL_FREE_CHASE_H

#include "cell-free-block-error-model.h"

namespace ns3::cellfree
{

/**
 * The SINR of a block's symbols after Chase combining. A try in a slot that sounding has shortened
 * repeats only a share of them, and counts by that share.
 * @param earlier at least one
 * @param last one more, or null
 */
inline double
AddChaseSinrs(const std::vector<TransportBlockAttempt>& earlier, const TransportBlockAttempt* last)
{
    const double firstSe = earlier.front().se;
    double sinr = last ? last->sinr * firstSe / last->se : 0;
    for (const auto& attempt : earlier)
    {
        sinr += attempt.sinr * firstSe / attempt.se;
    }
    return sinr;
}

} // namespace ns3::cellfree

#endif // CELL_FREE_CHASE_H

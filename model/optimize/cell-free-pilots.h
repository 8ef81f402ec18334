// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PILOTS_H
#define CELL_FREE_PILOTS_H

#include "ns3/cell-free-types.h"

#include <string>
#include <vector>

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * Gives each user a pilot.
 *
 * @param rule "greedy" (keep users with the same strong APs apart), "round-robin", "random", or a
 *        list such as "0,1,0"
 * @param gains linear, APs by users
 * @param pilotLength the number of pilots
 * @param seed for "random"
 * @param previous an earlier result or nothing; "random" keeps it, and "greedy" moves a user only
 *        for a clear gain
 * @return a pilot for each user
 */
std::vector<uint32_t> AssignPilots(const std::string& rule,
                                   const RealMatrix& gains,
                                   uint32_t pilotLength,
                                   uint64_t seed = 0,
                                   const std::vector<uint32_t>& previous = {});

} // namespace ns3::cellfree

#endif // CELL_FREE_PILOTS_H

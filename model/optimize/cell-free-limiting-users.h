// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LIMITING_USERS_H
#define CELL_FREE_LIMITING_USERS_H

#include "cell-free-problem.h"

#include <vector>

namespace ns3::cellfree
{

/**
 * The served users that hold the others down under max-min: even alone, each would get less than a
 * quarter of the common se that the stronger users could have.
 * @return ascending; empty under any other objective
 */
std::vector<uint32_t> FindLimitingUsers(const Problem& problem);

} // namespace ns3::cellfree

#endif // CELL_FREE_LIMITING_USERS_H

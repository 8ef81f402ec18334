// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_ASSOCIATION_H
#define CELL_FREE_ASSOCIATION_H

#include "cell-free-problem-settings.h"

namespace ns3::cellfree
{

/// Refuses a network in which the APs have fewer places than there are users.
void CheckPlaces(uint64_t aps, uint64_t users, uint64_t usersPerAp);

/**
 * The paper's Algorithm 1, mended so that it ends: nobody is evicted from its only AP. Users that
 * it leaves over move others along, so that as many are served as any matching could serve.
 * @param variances gamma, APs by users
 * @return the users of each AP, ascending
 */
ServedUsers Associate(const RealMatrix& variances, uint32_t usersPerAp);

} // namespace ns3::cellfree

#endif // CELL_FREE_ASSOCIATION_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SITE_LINKS_H
#define CELL_FREE_SITE_LINKS_H

#include "cell-free-awake-set.h"
#include "cell-free-demands.h"

namespace ns3::cellfree
{

/**
 * Sets a point's sites from its antennas. Where an AP has fewer places than candidates, they go to
 * the users that depend on it most, and each user gets one if it can.
 */
void LinkSites(const Demands& demands, AwakeSet& point);

} // namespace ns3::cellfree

#endif // CELL_FREE_SITE_LINKS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SCENARIO_NOTES_H
#define CELL_FREE_SCENARIO_NOTES_H

#include "cell-free-sites.h"

#include "ns3/cell-free-snapshot.h"

namespace ns3::cellfree
{

/// Each user's waypoints for the time in which it takes part; none if it never does.
using Whereabouts = std::vector<std::vector<Waypoint>>;

/// Notes what cannot be meant in where the nodes are. Call it after all checks.
void NoteOddScenario(const Sites& sites, uint32_t aps, const Whereabouts& users);

/// The same for users that stand where the sites put them.
void NoteOddScenario(const Sites& sites, uint32_t aps, uint32_t users);

/// Notes gains that no radio has, as a loss model gives in the wrong unit or with no path loss.
void NoteOddLoss(const RealMatrix& gains);

} // namespace ns3::cellfree

#endif // CELL_FREE_SCENARIO_NOTES_H

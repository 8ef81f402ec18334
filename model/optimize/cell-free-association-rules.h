// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_ASSOCIATION_RULES_H
#define CELL_FREE_ASSOCIATION_RULES_H

#include "cell-free-problem-settings.h"

namespace ns3::cellfree
{

/// The serving sets of the settings' rule. Under joint they are candidates, and may exceed L.
ServedUsers AssociateByRule(const Snapshot& snapshot, const ProblemSettings& settings);

/// Cuts sets down to so many users by the paper's rule, and keeps as many served as can be.
ServedUsers NarrowSets(const Snapshot& snapshot, const ServedUsers& sets, uint32_t most);

/// The same, by a worth for each pair of AP and user, which is positive within the sets.
ServedUsers NarrowSets(const RealMatrix& worth, const ServedUsers& sets, uint32_t most);

} // namespace ns3::cellfree

#endif // CELL_FREE_ASSOCIATION_RULES_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SET_CHOICE_H
#define CELL_FREE_SET_CHOICE_H

#include "cell-free-outer-search.h"

namespace ns3::cellfree
{

/// The problem on fixed sets: these, cut down to L by the paper's rule.
Problem WithFixedSets(const Problem& problem, const ServedUsers& sets);

/**
 * The outer part of uc-joint: it chooses the APs that are awake and, under joint association, the
 * users of each. It never ends below the inner solver on the strongest sets.
 */
Solution ChooseSets(const Problem& problem, const SolverOptions& options, const InnerSolver& solve);

} // namespace ns3::cellfree

#endif // CELL_FREE_SET_CHOICE_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_EXHAUSTIVE_H
#define CELL_FREE_EXHAUSTIVE_H

#include "cell-free-search.h"

namespace ns3::cellfree
{

/// Refuses a search over so many served antennas, summed over users, that it would not finish.
void CheckExhaustiveSize(uint64_t bits);

/// Runs the power step on every selection within the budget. Refuses a search that is too large.
Solution SearchExhaustively(Search& search);

} // namespace ns3::cellfree

#endif // CELL_FREE_EXHAUSTIVE_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MMSE_STARTS_H
#define CELL_FREE_MMSE_STARTS_H

#include "ns3/cell-free-problem.h"

#include <vector>

namespace ns3::cellfree
{

/// Full power, with only the antennas that draw least at each AP.
Allocation MakeFrugalAllocation(const Problem& problem);

/// The best for sum se may serve one user alone, which steps from full power seldom reach.
std::vector<Allocation> ListLoneUsers(const Problem& problem);

} // namespace ns3::cellfree

#endif // CELL_FREE_MMSE_STARTS_H

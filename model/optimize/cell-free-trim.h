// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TRIM_H
#define CELL_FREE_TRIM_H

#include "cell-free-problem.h"

namespace ns3::cellfree
{

/// Why an allocation does not keep a problem's budget or fronthaul rate; empty if it does.
std::string DescribeExcess(const Problem& problem, const Allocation& allocation);

/// Switches antennas off, the least useful for their watts first, until the allocation keeps both.
void TrimAntennas(const Problem& problem, Allocation& allocation);

} // namespace ns3::cellfree

#endif // CELL_FREE_TRIM_H

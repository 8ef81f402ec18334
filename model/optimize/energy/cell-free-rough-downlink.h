// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_ROUGH_DOWNLINK_H
#define CELL_FREE_ROUGH_DOWNLINK_H

#include "cell-free-awake-set.h"
#include "cell-free-demands.h"

namespace ns3::cellfree
{

/// A quick estimate of the downlink SINRs: those of maximum ratio under the power rule in use.
RealVector EstimateDownlink(const Demands& demands, const std::vector<Site>& sites);

} // namespace ns3::cellfree

#endif // CELL_FREE_ROUGH_DOWNLINK_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_FLOW_TOTALS_H
#define CELL_FREE_FLOW_TOTALS_H

namespace ns3::cellfree
{

/// What the CPU can know of one flow, from the buffer reports and the blocks. All but the backlog
/// add up from the start.
struct FlowTotals
{
    double arrivedBits{0};
    double backlogBits{0};
    double decodedBits{0};
    double offeredBits{0}; //!< What the decoded blocks would have carried, had they been full
    double waitedS{0};     //!< The slots at whose start it had bits to send
};

} // namespace ns3::cellfree

#endif // CELL_FREE_FLOW_TOTALS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_POLICY_LINK_H
#define CELL_FREE_POLICY_LINK_H

#include "../../../model/control/pipe/cell-free-pipe-optimizer.h"
#include "cell-free-flags.h"
#include "cell-free-flow-meter.h"

namespace ns3::cellfree
{

/// Adds --policy and --overBudget.
void AddPolicyFlags(Flags& flags);

/// Whether the attributes' defaults hand the decisions to another process.
bool UsesPolicy();

/// Refuses a policy that cannot be reached, or that has no decision to make.
void CheckPolicy(const Flags& flags);

/// If a network's optimiser is a PipeOptimizer, lets it report what the meters have counted. They
/// must outlive the run.
void ReportToPolicy(const CellFreeNetwork& network, const std::vector<FlowMeter*>& meters);

/// Sends such an optimiser's last message. Call it when the run has ended.
void FinishPolicy(const CellFreeNetwork& network);

} // namespace ns3::cellfree

#endif // CELL_FREE_POLICY_LINK_H

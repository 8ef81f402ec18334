// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_POLICY_MESSAGES_H
#define CELL_FREE_POLICY_MESSAGES_H

#include "cell-free-pipe-message.h"

#include "ns3/cell-free-problem.h"

namespace ns3::cellfree
{

/// Adds what a policy sees of a problem. @param full the problem's GetFullAllocation()
void DescribeProblem(const Problem& problem, const Allocation& full, PipeMessage& message);

/**
 * The allocation that an action stands for, before the budget. It throws on a wrong action.
 * @param droppedLinks counts those that it left out to keep an AP within L
 */
Allocation ReadAction(const PipeMessage& action,
                      const Problem& problem,
                      Allocation full,
                      std::size_t& droppedLinks);

} // namespace ns3::cellfree

#endif // CELL_FREE_POLICY_MESSAGES_H

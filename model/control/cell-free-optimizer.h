// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_OPTIMIZER_H
#define CELL_FREE_OPTIMIZER_H

#include "ns3/cell-free-problem.h"
#include "ns3/object.h"

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * The logic that a Controller runs at each decision. Derive from it, register the TypeId, and name
 * that in CellFreeHelper::SetOptimizer().
 */
class Optimizer : public Object
{
  public:
    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

    /**
     * The controller aborts on an allocation that fails Allocation::Check(). Keeping the budget and
     * the association is up to the optimiser.
     *
     * @param problem built from the controller's estimates; whatever is off has a gain of 0
     * @param previous the last result, which has no powers at the first decision
     */
    virtual Allocation Optimize(const Problem& problem, const Allocation& previous) = 0;

    /**
     * Called before Optimize(), for an optimiser that cares for the queues.
     * @param uplinkBytes what waits at each user
     * @param downlinkBytes what waits for each user at the CPU
     */
    virtual void NotifyQueues(const RealVector& uplinkBytes, const RealVector& downlinkBytes);

    /// Override it if the optimiser has random variables. @return the number of streams used
    virtual int64_t AssignStreams(int64_t stream);
};

} // namespace ns3::cellfree

#endif // CELL_FREE_OPTIMIZER_H

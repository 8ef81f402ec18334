// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_AP_ASSOCIATION_H
#define CELL_FREE_AP_ASSOCIATION_H

#include "ns3/cell-free-plug-in.h"
#include "ns3/cell-free-problem.h"

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * Decides which users each AP may serve. Name a subclass in CellFreeHelper::SetAssociation(). The
 * default, StrongestAssociation, is the paper's Algorithm 1.
 */
class ApAssociation : public PlugIn
{
  public:
    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

    /**
     * @param snapshot the controller's estimates and the pilots; whatever is off has a gain of 0
     * @param usersPerAp the most that an AP may get, L
     * @return the users of each AP, in any order; a pair with no gain is left out afterwards
     */
    virtual ServedUsers Associate(const Snapshot& snapshot, uint32_t usersPerAp) = 0;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_AP_ASSOCIATION_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PILOT_ASSIGNMENT_H
#define CELL_FREE_PILOT_ASSIGNMENT_H

#include "ns3/cell-free-plug-in.h"
#include "ns3/cell-free-types.h"

#include <vector>

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * Gives each user a pilot at each decision. Name a subclass in
 * CellFreeHelper::SetPilotAssignment(). The default, RulePilotAssignment, follows the controller's
 * attribute Pilots.
 */
class PilotAssignment : public PlugIn
{
  public:
    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

    /**
     * @param gains the controller's estimates, linear, APs by users; 0 for whatever is off
     * @param pilotLength the number of pilots
     * @param previous the last result, which is empty at the first decision
     * @return a pilot below pilotLength for each user
     */
    virtual std::vector<uint32_t> Assign(const RealMatrix& gains,
                                         uint32_t pilotLength,
                                         const std::vector<uint32_t>& previous) = 0;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_PILOT_ASSIGNMENT_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PLACEMENT_H
#define CELL_FREE_PLACEMENT_H

#include "cell-free-presence.h"

#include "ns3/node-container.h"
#include "ns3/waypoint.h"

namespace ns3::cellfree
{

/// Where the APs of a packet run stand and how its users move, by the flags that say so.
class Placement
{
  public:
    /// Both arguments must outlive the placement.
    Placement(Flags& flags, SystemFlags& system);
    Placement(const Placement&) = delete;

    /// After parsing, and before SystemFlags::Resolve(): reads the trace and takes its size.
    void Resolve(std::ostream& log);

    /// Whether any user can move.
    bool HasMovement() const;

    /// Gives the nodes their mobility. @return the loss model that goes with it
    Ptr<PropagationLossModel> Install(const NodeContainer& aps, const NodeContainer& users) const;

    /// Notes what cannot be meant in the scenario. Call it after all checks.
    void NoteOddities(Time simTime) const;

    Presence presence;

  private:
    /// Where users walk: the sites' area, widened to hold those from a file.
    Rectangle GetBounds() const;

    Flags& m_flags;
    SystemFlags& m_system;
    std::string m_tracePath;
    std::vector<Journey> m_journeys;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_PLACEMENT_H

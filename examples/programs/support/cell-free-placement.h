// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PLACEMENT_H
#define CELL_FREE_PLACEMENT_H

#include "cell-free-system-flags.h"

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

    /// After parsing, and before SystemFlags::Resolve(): reads the files and takes their sizes.
    void Resolve(std::ostream& log);

    /// Whether any user can move.
    bool HasMovement() const;

    /// Gives the nodes their mobility. @return the loss model that goes with it
    Ptr<PropagationLossModel> Install(const NodeContainer& aps, const NodeContainer& users) const;

  private:
    /// The square of --side; without that flag, the box around APs from a file.
    Rectangle GetArea() const;

    Flags& m_flags;
    SystemFlags& m_system;
    double m_speed{1.5};
    std::string m_tracePath;
    std::string m_positionsPath;
    std::vector<Vector> m_apPositions;
    std::vector<std::vector<Waypoint>> m_paths;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_PLACEMENT_H

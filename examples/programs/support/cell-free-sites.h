// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SITES_H
#define CELL_FREE_SITES_H

#include "../../../helper/files/cell-free-layout-parsers.h"
#include "cell-free-flags.h"
#include "cell-free-random-layout.h"

#include "ns3/rectangle.h"

namespace ns3::cellfree
{

/// The box around positions, widened about its centre where a side is shorter than the least.
Rectangle Enclose(const std::vector<Vector>& positions, double leastSide = 0);

/// Where a run's APs and users are: at the positions in files, or dropped over an area.
class Sites
{
  public:
    /// @param flags must outlive this object
    explicit Sites(Flags& flags);
    Sites(const Sites&) = delete;

    /// Adds --side, --apPositions, --uePositions and --origin.
    void AddFlags();

    /// Before Read(): the users follow a trace with these waypoints.
    void SetTrace(std::vector<Vector> waypoints, std::string path);

    /// After parsing: reads the files, and brings them into one plane.
    void Read(std::ostream& log);

    /// The file's positions, or else those of a drop.
    std::vector<Vector> PlaceAps(uint32_t count,
                                 const RandomLayout& layout = RandomLayout(0)) const;
    std::vector<Vector> PlaceUsers(uint32_t count,
                                   const RandomLayout& layout = RandomLayout(0)) const;

    /// Over which the nodes that no file places are dropped.
    Rectangle GetArea() const;

    /// The side of a drop that wraps around, or 0 if a file gives any position.
    double GetWrapSide() const;

    /// Whether the area is the square of --side.
    bool UsesSquare() const;

    /// A file of positions, which is empty unless its flag was given.
    struct File
    {
        std::string path;
        SiteList list;
        std::optional<TextFile> text; //!< For the columns that only some runs read
    };

    double side{1000};
    File aps;
    File users;
    File trace;                     //!< Its waypoints
    std::vector<std::string> notes; //!< On how the files were read
    std::string projection;         //!< Lines for the run's record, if degrees were projected

  private:
    void ParseOrigin(const std::string& text);

    /// Whether to go by latitude and longitude. Refuses files that have no frame in common.
    bool ChooseFrame();

    void Project(std::ostream& log);

    Flags& m_flags;
    bool m_sideFromTrace{false};
    std::optional<GeoPoint> m_origin;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SITES_H

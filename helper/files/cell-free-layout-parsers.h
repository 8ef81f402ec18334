// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LAYOUT_PARSERS_H
#define CELL_FREE_LAYOUT_PARSERS_H

#include "cell-free-projection.h"
#include "cell-free-text-file.h"

#include "ns3/waypoint.h"

// The files that say where nodes are, and when.

namespace ns3::cellfree
{

/// The rows of a file of positions. It has x and y, or latitude and longitude, or both.
struct SiteList
{
    std::vector<Vector> positions; //!< In m; only z counts unless hasPlane
    std::vector<GeoPoint> places;  //!< Empty without latitude and longitude
    bool hasPlane{true};
    double unitM{1};            //!< The unit in which the file gave x and y
    std::size_t line{0};        //!< Of the header, or else of the first row
    std::string altitudeColumn; //!< One that was not read, since it may count from the sea
};

/// Whose rows to take from a file that lists both, as nodes.csv does.
enum class SiteRole
{
    AP,
    USER
};

SiteList ParseSites(const TextFile& file, SiteRole role);

/// Each AP's heading in degrees, from a file of positions; nothing if it has no such column.
std::vector<double> ParseHeadings(const TextFile& file);

/// A row or a column of x + iy, in the file's unit. @return nothing if no number is complex
std::vector<Vector> ParseComplexPositions(const TextFile& file);

/// Distances by x and y over those by latitude and longitude, if the two disagree.
std::optional<double> FindScaleError(const SiteList& sites);

/// A time in which a user is there. It includes its start, and not its end.
struct Visit
{
    Time start;
    Time end; //!< Time::Max() for one that never ends
};

/// One node of a mobility trace.
struct Journey
{
    std::vector<Waypoint> path; //!< The first is at time 0
    Visit visit;                //!< From its first movement to its last; always if it has none
    bool announced{false};      //!< Its first movement leads to where it is, as SUMO marks an entry
};

std::vector<Journey> ParseJourneys(const TextFile& file);

/// Each node's visits in SUMO's activity file, in order and apart.
std::vector<std::vector<Visit>> ParseActivity(const TextFile& file);

} // namespace ns3::cellfree

#endif // CELL_FREE_LAYOUT_PARSERS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PARSERS_H
#define CELL_FREE_PARSERS_H

#include "cell-free-files.h"
#include "cell-free-text-file.h"

#include "ns3/waypoint.h"

namespace ns3::cellfree
{

constexpr Choices<GainUnit, 4> GAIN_UNITS{{{GainUnit::DB, "db"},
                                           {GainUnit::LOSS_DB, "loss-db"},
                                           {GainUnit::LINEAR, "linear"},
                                           {GainUnit::OVER_NOISE_DB, "over-noise-db"}}};

/// In metres, either way from the origin.
constexpr double MAX_COORDINATE = 1e8;

/// @see ReadGains
RealMatrix ParseGains(const TextFile& file, GainUnit unit);

/// @see ReadPositions
std::vector<Vector> ParsePositions(const TextFile& file);

/// Refuses positions that span under a metre and fit longitude and latitude.
void RefuseDegrees(const TextFile& file, std::size_t line, const std::vector<Vector>& positions);

/// The column `power` of a users.csv.
RealVector ParsePowers(const TextFile& file, uint32_t users);

/// The column `pilot` of a users.csv, or nothing if it has none.
std::vector<uint32_t> ParsePilots(const TextFile& file, uint32_t users);

/// The rows of a links.csv.
std::vector<Link> ParseLinks(const TextFile& file,
                             const std::vector<AdcList>& adcs,
                             uint32_t users);

/// Each node's waypoints in an ns-2 mobility trace, the first at time 0.
std::vector<std::vector<Waypoint>> ParseMobilityTrace(const TextFile& file);

} // namespace ns3::cellfree

#endif // CELL_FREE_PARSERS_H

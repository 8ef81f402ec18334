// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_DIRECTIONS_H
#define CELL_FREE_DIRECTIONS_H

#include "../../../model/base/cell-free-text.h"

namespace ns3::cellfree
{

/// The value of --direction: where traffic flows, or what is validated.
enum class Directions
{
    UPLINK,
    DOWNLINK,
    BOTH
};

constexpr Choices<Directions, 3> DIRECTION_CHOICES{{{Directions::UPLINK, "uplink"},
                                                    {Directions::DOWNLINK, "downlink"},
                                                    {Directions::BOTH, "both"}}};

inline bool
HasUplink(Directions directions)
{
    return directions != Directions::DOWNLINK;
}

inline bool
HasDownlink(Directions directions)
{
    return directions != Directions::UPLINK;
}

} // namespace ns3::cellfree

#endif // CELL_FREE_DIRECTIONS_H

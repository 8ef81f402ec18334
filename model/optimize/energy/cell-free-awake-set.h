// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_AWAKE_SET_H
#define CELL_FREE_AWAKE_SET_H

#include "../../radio/cell-free-maximum-ratio.h"

#include "ns3/cell-free-types.h"

#include <vector>

namespace ns3::cellfree
{

/// An AP that is awake, with the users that it serves. Users are numbered among those with a
/// demand.
struct Site
{
    struct Served
    {
        uint32_t user;
        bool combines{true}; //!< Under equal weights, a link may do more harm than good
    };

    uint32_t ap;
    AlphaSums sums;
    double transmitAntennas;
    std::vector<Served> links;
};

/// A point of the search for the least draw. The first three members decide the others.
struct AwakeSet
{
    std::vector<AntennaSet> on; //!< By AP
    /// A link that brings less than this share of what its user's best link does is not used.
    double leastShare{0};
    RealVector shape; //!< The uplink powers at which all users come equally near; the largest is 1

    std::vector<Site> sites;
    RealVector power;   //!< The shape, or less where transmitters count in the draw
    RealVector urgency; //!< By user, how much the reach depends on it
    double reach{0};    //!< The least ratio of an SINR to its target, in either direction
    double drawW{0};    //!< What the budget covers
    double costW{0};    //!< That, and the downlink's amplifiers
};

} // namespace ns3::cellfree

#endif // CELL_FREE_AWAKE_SET_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CLUSTERS_H
#define CELL_FREE_CLUSTERS_H

#include "cell-free-combining-plan.h"

namespace ns3::cellfree
{

/**
 * One linear system of an MMSE combiner: a set of antennas, and the users U that it works against.
 * All vectors on the same antennas share it.
 */
struct Cluster
{
    /// A vector that is wanted: factor times (H H^H + Z)^-1 times a column of H.
    struct Target
    {
        uint32_t firstTap;
        uint32_t column;
        float factor;
        uint32_t sender;
    };

    uint32_t firstFeed; //!< Those of one target, which give the antennas
    uint32_t endFeed;
    std::vector<uint32_t> pilots;  //!< By column of H
    std::vector<float> amplitudes; //!< By feed, then column: the entry of H over its y
    std::vector<float> floors;     //!< By feed: E over U
    std::vector<Target> targets;

    /// Only where many columns share a pilot: the first column of each pilot, and then the end.
    std::vector<uint32_t> groups;
    std::vector<float> loads; //!< By feed, then group: the sum of its squared amplitudes
};

/**
 * The systems of a plan's kind. Vectors that are 0 are in none.
 * @param mayGroup false leaves all groups and loads empty
 */
std::vector<Cluster> FindClusters(const CombiningPlan& plan, bool mayGroup = true);

/// By AP of the plan, the senders that have an antenna there.
std::vector<std::vector<uint32_t>> ListSendersAtAps(const CombiningPlan& plan);

} // namespace ns3::cellfree

#endif // CELL_FREE_CLUSTERS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_ALLOCATION_H
#define CELL_FREE_ALLOCATION_H

#include "cell-free-snapshot.h"

#include <vector>

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * An AP that serves a user. With no antenna it serves the downlink alone.
 */
struct Link
{
    uint32_t ap{0};      //!< Row of the gain matrix
    uint32_t user{0};    //!< Column of the gain matrix
    AntennaSet antennas; //!< Those that the AP combines for this user, d
    double weight{1};    //!< The CPU's factor on this AP's output for this user, w
};

/**
 * @ingroup cell-free
 * What an optimiser decides.
 */
struct Allocation
{
    RealVector power;        //!< Each user's share of full power, eta, in [0, 1]
    std::vector<Link> links; //!< In any order, at most one for each pair of AP and user
    /**
     * Under correlation, K-factors or ageing, the best weights are complex or change during the
     * block. If this is set, the CPU uses those there, and Link::weight only shows their size.
     */
    bool fitsWeights{false};

    /// Throws unless the allocation fits the snapshot's users, APs and antennas.
    void Check(const Snapshot& snapshot) const;

    /// @return for each of the APs, the antennas that any user has
    std::vector<AntennaSet> GetAntennasOn(uint32_t aps) const;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_ALLOCATION_H

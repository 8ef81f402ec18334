// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_DEMANDS_H
#define CELL_FREE_DEMANDS_H

#include "../cell-free-fronthaul-limit.h"

#include "ns3/cell-free-problem.h"

namespace ns3::cellfree
{

/// The users of a problem that have a least se, with their channel statistics. Only they get links.
struct Demands
{
    /// Leaves out those that no AP may serve, and those so weak that they would drag the others
    /// down.
    explicit Demands(const Problem& source);

    /// Sets the targets to the SINRs of a share of each least se, times a margin.
    void Aim(double share, double margin);

    const Problem& problem;
    FronthaulLimit fronthaul;
    std::vector<uint32_t> users; //!< Their indices in the problem
    RealVector uplinkSe;
    RealVector downlinkSe;
    RealVector uplinkTargets;
    RealVector downlinkTargets;
    bool hasUplink;
    bool hasDownlink;

    RealMatrix snrs;      //!< rho beta, users by APs
    RealMatrix variances; //!< rho gamma, with what ageing leaves of it
    double overlap;       //!< The share of a user's slots in which it meets another
    std::vector<std::vector<uint32_t>> candidates; //!< By AP, whom it may serve
    std::vector<std::vector<uint32_t>> coPilots;   //!< By user
};

} // namespace ns3::cellfree

#endif // CELL_FREE_DEMANDS_H

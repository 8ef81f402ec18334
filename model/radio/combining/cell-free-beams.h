// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_BEAMS_H
#define CELL_FREE_BEAMS_H

#include "cell-free-pilot-draws.h"

namespace ns3::cellfree
{

/// The downlink's beams at given powers. Each sender of a plan has one.
struct Beams
{
    /// The use-and-then-forget SINR, by sender.
    RealVector GetSinr() const;

    RealVector signal;  //!< The power of each beam's mean at its own user, over the noise
    RealMatrix leakage; //!< Receivers by beams: all the other power
    RealVector shares;  //!< By feed, the mean share of its AP's power
    RealVector scales;  //!< By feed, the factor on its vector that gives that share of a power of 1
};

/// The rule in force, which is never BY_PRECODER.
DownlinkPowerRule GetPowerRule(const RadioParameters& radio);

/// Normalises the plan's precoders, and gives them their powers. @param effort no blocks for the
/// usual
Beams FormBeams(const Scene& scene, const CombiningPlan& plan, PilotDraws::Effort effort);

} // namespace ns3::cellfree

#endif // CELL_FREE_BEAMS_H

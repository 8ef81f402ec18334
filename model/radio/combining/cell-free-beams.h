// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_BEAMS_H
#define CELL_FREE_BEAMS_H

#include "cell-free-beam-moments.h"

#include <functional>

namespace ns3::cellfree
{

/// The downlink's beams at given powers. Each sender of a plan has one.
struct Beams
{
    /// The use-and-then-forget SINR that counts, by sender, with a factor on each beam's power.
    RealVector GetSinr(const BlockAges& ages, const RealVector& factors) const;

    /// The SINRs at the beams' own powers, by user of the scene.
    RealVector GetUserSinrs(const Scene& scene) const;

    std::vector<uint32_t> aps;   //!< By feed
    std::vector<uint32_t> users; //!< By sender
    RealVector signal;           //!< The power of each beam's mean at its own user, over the noise
    RealMatrix leakage;          //!< Receivers by beams: all the other power
    RealMatrix stale;  //!< The same for a channel that has aged wholly; empty without ageing
    RealVector shares; //!< By feed, the mean share of its AP's power
    RealVector scales; //!< By feed, the factor on its vector that gives that share of a power of 1
};

/// The rule in force, which is never BY_PRECODER.
DownlinkPowerRule GetPowerRule(const RadioParameters& radio);

/// Normalises a scene's precoders, and gives them their powers.
Beams FormBeams(const Scene& scene,
                const std::function<std::unique_ptr<BeamMoments>(const Scene&)>& findMoments);

} // namespace ns3::cellfree

#endif // CELL_FREE_BEAMS_H

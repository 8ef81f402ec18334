// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_FADING_H
#define CELL_FREE_FADING_H

#include "ns3/cell-free-types.h"

#include <optional>

namespace ns3::cellfree
{

/// The standard deviations of the angles at which a link's scattered paths arrive, in radians.
struct AngularSpread
{
    double azimuth{0};   //!< From 0 to pi
    double elevation{0}; //!< From 0 to pi
};

/**
 * @ingroup cell-free
 * How the channels fade around their gains. The default is the paper's: Rayleigh fading that is
 * independent between antennas, and stands still during a coherence block.
 *
 * An AP's antennas form a line, half a wavelength apart. Each matrix has a row for each AP and a
 * column for each user.
 */
struct Fading
{
    std::optional<AngularSpread> spread; //!< With none, the antennas scatter independently
    RealMatrix kFactors;   //!< Direct over scattered power, linear; empty for Rayleigh fading
    RealMatrix azimuths;   //!< In radians from broadside; a spread or K-factors need them
    RealMatrix elevations; //!< In radians; empty means 0
    /// By user, the Doppler shift in Hz times a block's duration in s; empty for no ageing.
    RealVector dopplerCycles;

    /// Throws unless the values are in range, and fit a network of this size.
    void Check(uint32_t aps, uint32_t users) const;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_FADING_H

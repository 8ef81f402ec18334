// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LOSS_LAWS_H
#define CELL_FREE_LOSS_LAWS_H

#include "cell-free-plane.h"
#include "cell-free-shadow-field.h"

#include <algorithm>
#include <utility>

namespace ns3::cellfree
{

// What the module's two loss models compute, with their attributes read once for many links.

/// @see ThreeSlopeLossModel
struct ThreeSlopeLaw
{
    double Attenuate(double txPowerDbm, const Vector& a, const Vector& b) const
    {
        const double squared = GetSquaredPlaneDistance(a, b, wrapSide);
        if (squared > farDistance * farDistance)
        {
            return txPowerDbm - referenceLoss - 17.5 * M_LOG10E * std::log(squared * 1e-6);
        }
        return txPowerDbm - referenceLoss - 15 * std::log10(farDistance / 1000) -
               20 * std::log10(std::max(std::sqrt(squared), nearDistance) / 1000);
    }

    double referenceLoss; //!< At 1 km, in dB
    double nearDistance;
    double farDistance;
    double wrapSide;
};

/// @see ShadowingLossModel
struct ShadowingLaw
{
    /// One end of a link.
    struct End
    {
        uint64_t number;
        const Vector* position;
    };

    [[gnu::always_inline]] double Shade(double txPowerDbm,
                                        End from,
                                        End to,
                                        ShadowPatch& patch) const
    {
        if (isOff || GetSquaredPlaneDistance(*from.position, *to.position, wrapSide) <=
                         clearDistance * clearDistance)
        {
            return txPowerDbm;
        }
        if (from.number > to.number)
        {
            std::swap(from, to);
        }
        double x = to.position->x - from.position->x;
        double y = to.position->y - from.position->y;
        if (isShared && wrapSide > 0) // Users either side of an edge are neighbours
        {
            x = std::remainder(x, wrapSide);
            y = std::remainder(y, wrapSide);
        }
        const uint64_t key = seed + (from.number << 32 | (isShared ? from : to).number);
        return txPowerDbm +
               sigmaDb *
                   SampleShadowField(key, x / correlationDistance, y / correlationDistance, patch);
    }

    uint64_t seed;
    bool isOff;
    bool isShared;
    double sigmaDb;
    double correlationDistance;
    double clearDistance;
    double wrapSide;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_LOSS_LAWS_H

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-fading.h"

#include "../base/cell-free-require.h"

#include <cmath>

namespace ns3::cellfree
{

namespace
{

void
CheckTable(const RealMatrix& table, const char* name, uint32_t aps, uint32_t users)
{
    Require(table.size() == 0 || (table.rows() == aps && table.cols() == users),
            name,
            " of ",
            table.rows(),
            " by ",
            table.cols(),
            " for a network of ",
            aps,
            " APs and ",
            users,
            " users");
    Require(table.allFinite(), name, " must be finite");
}

} // namespace

void
Fading::Check(uint32_t aps, uint32_t users) const
{
    const AngularSpread given = spread.value_or(AngularSpread());
    for (double deviation : {given.azimuth, given.elevation})
    {
        Require(deviation >= 0 && deviation <= M_PI,
                "an angular spread is 0 to pi radians, not ",
                deviation);
    }
    CheckTable(kFactors, "K-factors", aps, users);
    CheckTable(azimuths, "azimuths", aps, users);
    CheckTable(elevations, "elevations", aps, users);
    Require((kFactors.array() >= 0).all(), "K-factors are linear, and cannot be negative");
    Require(azimuths.size() > 0 || (!spread && kFactors.size() == 0),
            "an angular spread and K-factors need the azimuth of each link");
    Require(dopplerCycles.size() == 0 || dopplerCycles.size() == users,
            dopplerCycles.size(),
            " Doppler shifts for ",
            users,
            " users");
    Require(dopplerCycles.allFinite() && (dopplerCycles.array() >= 0).all(),
            "Doppler shifts must be finite and not negative");
}

} // namespace ns3::cellfree

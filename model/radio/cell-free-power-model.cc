// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-power-model.h"

#include "../base/cell-free-require.h"

#include <cmath>

namespace ns3::cellfree
{

bool
PowerModel::NeedsGainControl(const Adc& adc)
{
    return !adc.IsHigh() && adc.GetBits() >= 2;
}

double
PowerModel::GetApDrawW(const AdcList& adcs, const AntennaSet& on, uint32_t links) const
{
    double draw = links * linkW;
    bool awake = false;
    bool gainControl = false;
    for (std::size_t n = 0; n < adcs.size(); ++n)
    {
        if (on[n])
        {
            draw += rfChainW + (adcs[n].IsHigh() ? highAdcW : adcStepW * (1U << adcs[n].GetBits()));
            awake = true;
            gainControl |= NeedsGainControl(adcs[n]);
        }
    }
    return draw + (awake ? apAwakeW : 0) + (gainControl ? gainControlW : 0);
}

double
PowerModel::GetDrawW(const Snapshot& snapshot, const Allocation& allocation) const
{
    allocation.Check(snapshot);
    const auto on = allocation.GetAntennasOn(snapshot.GetNAps());
    double draw = amplifierEfficiency > 0 ? allocation.power.sum() *
                                                snapshot.GetRadio().dataPowerW / amplifierEfficiency
                                          : 0;
    for (uint32_t m = 0; m < on.size(); ++m)
    {
        draw += GetApDrawW(snapshot.GetAdcs()[m], on[m], 0);
    }
    for (const auto& link : allocation.links)
    {
        draw += link.antennas.any() ? linkW : 0;
    }
    return draw;
}

void
PowerModel::Check() const
{
    Require(amplifierEfficiency >= 0 && amplifierEfficiency <= 1,
            "an amplifier's efficiency is above 0 and at most 1, or 0 to leave it out, not ",
            amplifierEfficiency);
    for (double watts : {adcStepW, highAdcW, gainControlW, rfChainW, apAwakeW, linkW})
    {
        Require(std::isfinite(watts) && watts >= 0,
                "a power draw must be 0 W or more, not ",
                watts);
    }
}

} // namespace ns3::cellfree

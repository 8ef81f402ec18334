// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-radio-parameters.h"

#include "../base/cell-free-require.h"
#include "cell-free-combiner-kinds.h"

#include <cmath>
#include <utility>

namespace ns3::cellfree
{

double
RadioParameters::ComputeNoiseW(double bandwidthHz, double noiseFigureDb)
{
    constexpr double boltzmann = 1.380649e-23;
    return boltzmann * 290 * bandwidthHz * std::pow(10, noiseFigureDb / 10);
}

double
RadioParameters::GetBitRate(double se) const
{
    return bandwidthHz * (1 - static_cast<double>(pilotLength) / coherenceLength) * se;
}

void
RadioParameters::Check() const
{
    Require(downlinkPowerRule != DownlinkPowerRule::ESTIMATE ||
                !IsCentral(GetNearestKind(precoder, ownPrecoder)),
            "the downlink power rule estimate is each AP's own, so it cannot scale a central "
            "precoder; use fractional or max-min");
    Require(pilotLength >= 1 && pilotLength < coherenceLength,
            "a pilot of ",
            pilotLength,
            " samples in a block of ",
            coherenceLength,
            ": the pilot needs a sample, and must be shorter than the block");
    for (const auto& [name, value] : {std::pair{"bandwidth", bandwidthHz},
                                      {"data power", dataPowerW},
                                      {"pilot power", pilotPowerW},
                                      {"downlink power", downlinkPowerW},
                                      {"noise", noiseW}})
    {
        Require(std::isfinite(value) && value > 0, "the ", name, " must be above 0, not ", value);
    }
}

} // namespace ns3::cellfree

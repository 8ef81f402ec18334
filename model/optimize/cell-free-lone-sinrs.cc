// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-lone-sinrs.h"

#include "../radio/cell-free-scene.h"
#include "cell-free-optimal-weights.h"

#include "ns3/cell-free-rate.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

RealVector
BoundMaximumRatio(const Snapshot& snapshot, const ServedUsers& servedUsers)
{
    const double rho = GetDataSnr(snapshot.GetRadio());
    RealVector bounds = RealVector::Zero(snapshot.GetNUsers());
    for (uint32_t m = 0; m < snapshot.GetNAps(); ++m)
    {
        for (uint32_t k : servedUsers[m])
        {
            const double variance = rho * snapshot.GetEstimateVariances()(m, k);
            const MrLoad alone{1 + rho * snapshot.GetGains()(m, k), variance};
            for (const auto& adc : snapshot.GetAdcs()[m])
            {
                const double alpha = adc.GetAlpha();
                bounds[k] += GetMrLinkSinr(variance, alpha, GetMrDisturbance(alone, 1 - alpha));
            }
        }
    }
    return bounds;
}

/// The MMSE family has no closed form, so its rate is asked with all others at a power of 0.
double
RateAlone(const Snapshot& snapshot, const ServedUsers& servedUsers, uint32_t user)
{
    Allocation alone{RealVector::Unit(snapshot.GetNUsers(), user), {}};
    for (uint32_t m = 0; m < snapshot.GetNAps(); ++m)
    {
        if (std::count(servedUsers[m].begin(), servedUsers[m].end(), user) > 0)
        {
            const AntennaSet all = ~AntennaSet() >> (MAX_ANTENNAS - snapshot.GetAdcs()[m].size());
            alone.links.push_back({m, user, all, 1});
        }
    }
    SetMmseWeights(snapshot, alone);
    return ComputeUplinkSinr(snapshot, alone)[user];
}

} // namespace

RealVector
BoundSinrs(const Snapshot& snapshot, const ServedUsers& servedUsers)
{
    RealVector bounds = BoundMaximumRatio(snapshot, servedUsers);
    for (uint32_t k = 0; k < bounds.size() && !UsesMaximumRatio(snapshot.GetRadio()); ++k)
    {
        bounds[k] = bounds[k] > 0 ? RateAlone(snapshot, servedUsers, k) : 0;
    }
    return bounds;
}

RealVector
DropHopelessTargets(const Snapshot& snapshot, const ServedUsers& servedUsers, RealVector targets)
{
    // What maximum ratio can reach, MMSE can too, so few users need the dear rate.
    const RealVector bounds = BoundMaximumRatio(snapshot, servedUsers);
    for (uint32_t k = 0; k < targets.size(); ++k)
    {
        if (targets[k] > bounds[k] && (UsesMaximumRatio(snapshot.GetRadio()) ||
                                       targets[k] > RateAlone(snapshot, servedUsers, k)))
        {
            targets[k] = 0;
        }
    }
    return targets;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-lone-sinrs.h"

#include "../radio/cell-free-scene.h"
#include "cell-free-optimal-weights.h"
#include "shaped/cell-free-link-moments.h"

#include "ns3/cell-free-rate.h"

#include <Eigen/Cholesky>
#include <algorithm>

namespace ns3::cellfree
{

namespace
{

/// Keeps a form definite where noise is negligible, and the antennas fade as one.
constexpr double DIAGONAL_EXCESS = 1e-13;

/// With a weight for each antenna and age, a lone link gives a' inv(Q) a, which no subset passes.
RealVector
BoundWithShapes(const Snapshot& snapshot, const ServedUsers& servedUsers)
{
    const LinkModel model(snapshot, servedUsers);
    LinkMoments moments(model, 0);
    const BlockAges& ages = snapshot.GetShapes()->GetAges();
    RealMatrix sinrs = RealMatrix::Zero(ages.GetCount(), snapshot.GetNUsers());
    RealMatrix form;
    RealVector means;
    RealVector load;
    for (uint32_t l = 0; l < model.GetLinks().size(); ++l)
    {
        const LinkStatistics& link = model.GetLinks()[l];
        LinkMoments::Terms terms = moments.Get(l);
        terms.senders = 1; // The others send only their pilots
        form.resize(terms.antennas, terms.antennas);
        load.resize(terms.lags);
        moments.GetLags(link.ap, link.user, load.data(), 1);
        load[0] += 1;
        for (std::size_t age = 0; age < ages.GetCount(); ++age)
        {
            const double kept = ages.GetKept(link.user, age);
            LinkMoments::FormDisturbance(terms, load.data(), &kept, form.data());
            form.diagonal().array() = form.diagonal().array() * (1 + DIAGONAL_EXCESS) + TINY;
            means = Eigen::Map<const ComplexVector>(terms.means, terms.antennas).real();
            Eigen::LLT<Eigen::Ref<RealMatrix>>(form).matrixL().solveInPlace(means);
            sinrs(age, link.user) += kept * means.squaredNorm();
        }
    }
    RealVector bounds(snapshot.GetNUsers());
    for (uint32_t k = 0; k < bounds.size(); ++k)
    {
        bounds[k] = ages.Average([&](std::size_t age) { return sinrs(age, k); });
    }
    return bounds;
}

RealVector
BoundMaximumRatio(const Snapshot& snapshot, const ServedUsers& servedUsers)
{
    if (snapshot.GetShapes())
    {
        return BoundWithShapes(snapshot, servedUsers);
    }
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
    UseBestWeights(snapshot, alone);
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

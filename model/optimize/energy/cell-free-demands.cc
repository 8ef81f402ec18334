// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-demands.h"

#include "../../radio/cell-free-snr.h"
#include "../../radio/cell-free-turns.h"
#include "../../radio/fading/cell-free-channel-shapes.h"

#include "ns3/cell-free-sinr-terms.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// A user is given up if, even alone, it falls this far behind the share that the median user could
/// get.
constexpr double HOPELESS_SHARE = 0.25;

/// Cuts a least se far past any real rate, so that its SINR is finite.
constexpr double LARGEST_SE = 100;

/// The least se of each user, with 0 for those that are given up. @param powerW of the sender
RealVector
DropHopeless(const Problem& problem, const RealVector& leastSe, double powerW)
{
    // No user gets more than its estimates bring over the noise alone.
    const Snapshot& snapshot = problem.GetSnapshot();
    RealVector bounds = RealVector::Zero(snapshot.GetNUsers());
    for (uint32_t m = 0; m < snapshot.GetNAps(); ++m)
    {
        for (uint32_t k : problem.GetServedUsers()[m])
        {
            bounds[k] += snapshot.GetAdcs()[m].size() * snapshot.GetEstimateVariances()(m, k) *
                         powerW / snapshot.GetRadio().noiseW;
        }
    }
    const RealVector shares =
        (bounds.unaryExpr(&ToSpectralEfficiency).array() / leastSe.array()).min(1);
    std::vector<double> ranked;
    for (Eigen::Index k = 0; k < bounds.size(); ++k)
    {
        if (leastSe[k] > 0 && bounds[k] > 0)
        {
            ranked.push_back(shares[k]);
        }
    }
    std::sort(ranked.begin(), ranked.end());
    const double least = ranked.empty() ? 1 : HOPELESS_SHARE * ranked[ranked.size() / 2];
    return (leastSe.array() > 0 && bounds.array() > 0 && shares.array() >= least)
        .select(leastSe.cwiseMin(LARGEST_SE), 0);
}

} // namespace

Demands::Demands(const Problem& source)
    : problem(source),
      fronthaul(source.GetSnapshot().GetRadio(), source.GetSettings()),
      candidates(source.GetSnapshot().GetNAps())
{
    const Snapshot& snapshot = problem.GetSnapshot();
    const ProblemSettings& settings = problem.GetSettings();
    const RealVector up = DropHopeless(problem, settings.leastSe, snapshot.GetRadio().dataPowerW);
    const RealVector down =
        DropHopeless(problem, settings.leastDownlinkSe, snapshot.GetRadio().downlinkPowerW);
    std::vector<uint32_t> places(snapshot.GetNUsers());
    for (uint32_t k = 0; k < snapshot.GetNUsers(); ++k)
    {
        places[k] = users.size();
        if (up[k] + down[k] > 0)
        {
            users.push_back(k);
        }
    }
    uplinkSe = up(users);
    downlinkSe = down(users);
    hasUplink = up.maxCoeff() > 0;
    hasDownlink = down.maxCoeff() > 0;
    overlap = settings.usersPerSlot > 0 ? Turns(snapshot, settings.usersPerSlot).GetOverlap() : 1;

    const double rho = GetDataSnr(snapshot.GetRadio());
    snrs = rho * snapshot.GetGains()(Eigen::all, users).transpose();
    variances = rho * snapshot.GetEstimateVariances()(Eigen::all, users).transpose();
    const BlockAges& ages = GetAges(snapshot.GetShapes().get());
    coPilots.resize(users.size());
    for (uint32_t k = 0; k < users.size(); ++k)
    {
        variances.row(k) *=
            ages.Average([&](std::size_t age) { return ages.GetKept(users[k], age); });
        for (uint32_t i = 0; i < users.size(); ++i)
        {
            if (i != k && snapshot.GetPilots()[users[i]] == snapshot.GetPilots()[users[k]])
            {
                coPilots[k].push_back(i);
            }
        }
    }
    for (uint32_t m = 0; m < snapshot.GetNAps() && fronthaul.GetMostLinks() > 0; ++m)
    {
        for (uint32_t k : problem.GetServedUsers()[m])
        {
            if (up[k] + down[k] > 0)
            {
                candidates[m].push_back(places[k]);
            }
        }
    }
}

void
Demands::Aim(double share, double margin)
{
    uplinkTargets = margin * (share * M_LN2 * uplinkSe).array().expm1();
    downlinkTargets = margin * (share * M_LN2 * downlinkSe).array().expm1();
}

} // namespace ns3::cellfree

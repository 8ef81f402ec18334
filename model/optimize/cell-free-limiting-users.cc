// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-limiting-users.h"

#include "cell-free-lone-sinrs.h"
#include "cell-free-power-control.h"
#include "mmse/cell-free-mmse-joint.h"
#include "shaped/cell-free-shaped-rates.h"

#include "ns3/cell-free-rate.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

/// A user limits the others if its se alone is under this share of their common se.
constexpr double LIMITING_SHARE = 0.25;

/// The common se is only compared with a wide margin, so a rough power step is enough.
constexpr double POWER_TOLERANCE = 1e-3;

/// The se that power control gives all users but these, with every antenna on.
double
FindCommonSe(const Problem& problem, const std::vector<uint32_t>& without)
{
    const LinkModel model(problem.GetSnapshot(), problem.GetServedUsers());
    IndexedAllocation allocation = model.GetFullAllocation();
    ObjectiveFunction objective(problem.GetSnapshot(),
                                problem.GetSettings(),
                                problem.GetServedUsers());
    objective.DropTargets();
    for (uint32_t k : without)
    {
        objective.LeaveOut(k);
        allocation.power[k] = 0;
    }
    if (!UsesMaximumRatio(problem.GetSnapshot().GetRadio()))
    {
        FitMmsePowers(model, objective, allocation);
        const RealVector sinr = ComputeUplinkSinr(problem.GetSnapshot(), model.Export(allocation));
        return objective.Rate(sinr, 1).value;
    }
    if (problem.GetSnapshot().GetShapes())
    {
        const auto step = [&](const Coupling& coupling, RealVector& power) {
            PowerControl(objective).Improve(coupling, POWER_TOLERANCE, power);
        };
        ShapedRates rates(model, false, 0);
        return objective.Rate(rates.FollowPowers(objective, step, POWER_TOLERANCE, allocation), 1)
            .value;
    }
    Coupling coupling;
    model.GetCoupling(allocation, coupling);
    PowerControl(objective).Improve(coupling, POWER_TOLERANCE, allocation.power);
    return objective.Rate(coupling.GetSinr(allocation.power), 1).value;
}

} // namespace

std::vector<uint32_t>
FindLimitingUsers(const Problem& problem)
{
    if (problem.GetSettings().objective != Objective::MAX_MIN)
    {
        return {};
    }
    const RealVector loneSe = BoundSinrs(problem.GetSnapshot(), problem.GetServedUsers())
                                  .unaryExpr(&ToSpectralEfficiency);
    std::vector<uint32_t> ranked;
    for (uint32_t k = 0; k < loneSe.size(); ++k)
    {
        if (loneSe[k] > 0)
        {
            ranked.push_back(k);
        }
    }
    std::stable_sort(ranked.begin(), ranked.end(), [&](uint32_t a, uint32_t b) {
        return loneSe[a] < loneSe[b];
    });

    // The rest get at most their weakest one's lone se, so only a few splits need the power step:
    // those at a wide gap, and the one that sets apart the users far below the median.
    for (std::size_t split = ranked.size(); split-- > 1;)
    {
        const double below = loneSe[ranked[split - 1]];
        const double above = loneSe[ranked[split]];
        const double farBelow = LIMITING_SHARE * loneSe[ranked[ranked.size() / 2]];
        if (below < LIMITING_SHARE * above || (below < farBelow && farBelow <= above))
        {
            std::vector<uint32_t> weak(ranked.begin(), ranked.begin() + split);
            const double limit = LIMITING_SHARE * FindCommonSe(problem, weak);
            while (!weak.empty() && loneSe[weak.back()] >= limit)
            {
                weak.pop_back();
            }
            if (!weak.empty())
            {
                std::sort(weak.begin(), weak.end());
                return weak;
            }
        }
    }
    return {};
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-goal.h"

#include "ns3/cell-free-rate.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::cellfree
{

namespace
{

/// Keeps the logarithm of a rate finite for a user with no antenna.
constexpr double RATE_FLOOR = 1e-15;

} // namespace

RealVector
BoundSinrs(const Problem& problem)
{
    const Snapshot& snapshot = problem.GetSnapshot();
    const double rho = snapshot.GetRadio().dataPowerW / snapshot.GetRadio().noiseW;
    RealVector bounds = RealVector::Zero(snapshot.GetNUsers());
    for (uint32_t m = 0; m < snapshot.GetNAps(); ++m)
    {
        for (uint32_t k : problem.GetServedUsers()[m])
        {
            const double variance = rho * snapshot.GetEstimateVariances()(m, k);
            for (const auto& adc : snapshot.GetAdcs()[m])
            {
                bounds[k] +=
                    variance * adc.GetAlpha() /
                    (1 + rho * snapshot.GetGains()(m, k) + (1 - adc.GetAlpha()) * variance);
            }
        }
    }
    return bounds;
}

bool
Score::Beats(const Score& other, double tolerance) const
{
    if (reach != other.reach)
    {
        return reach > other.reach && (reach == 1 || reach > other.reach * (1 + tolerance));
    }
    return value > other.value * (1 + tolerance);
}

Goal::Goal(const Problem& problem)
    : objective(problem.GetSettings().objective),
      weights(RealVector::Zero(problem.GetSnapshot().GetNUsers())),
      targets(weights)
{
    for (const auto& users : problem.GetServedUsers())
    {
        for (uint32_t k : users)
        {
            weights[k] = problem.GetSettings().userWeights[k];
            // The margin keeps a met target met after rounding.
            targets[k] = problem.GetSettings().leastSe[k] * M_LN2 * (1 + 1e-9);
        }
    }
    targets = targets.array().min(100).expm1();
    hasTargets = targets.maxCoeff() > 0;
    if (hasTargets)
    {
        // A user out of coverage must not drag the others down to its level.
        const RealVector possible =
            (targets.array() <= BoundSinrs(problem).array()).select(targets, 0);
        targets = possible.maxCoeff() > 0 || (targets.array() == 0 && weights.array() > 0).any()
                      ? possible
                      : targets;
        hasTargets = targets.maxCoeff() > 0;
    }
}

Score
Goal::Rate(const RealVector& sinr, double drawW) const
{
    Score score{1, 0};
    double smallest = std::numeric_limits<double>::infinity();
    for (uint32_t k = 0; k < sinr.size(); ++k)
    {
        if (sinr[k] < targets[k])
        {
            score.reach = std::min(score.reach, sinr[k] / targets[k]);
        }
        if (weights[k] > 0)
        {
            score.value += GetUtility(k, sinr[k]);
            smallest = std::min(smallest, sinr[k]);
        }
    }
    if (std::isinf(smallest))
    {
        return score;
    }
    switch (objective)
    {
    case Objective::SUM_SE:
        break;
    case Objective::PROPORTIONAL_FAIR:
        score.value = std::exp(score.value / weights.sum());
        break;
    case Objective::MAX_MIN:
        score.value = ToSpectralEfficiency(smallest);
        break;
    case Objective::ENERGY_EFFICIENCY:
        score.value = drawW > 0 ? score.value / drawW : 0;
        break;
    }
    return score;
}

double
Goal::GetUtility(uint32_t user, double sinr) const
{
    if (objective == Objective::MAX_MIN)
    {
        return 0;
    }
    if (objective == Objective::PROPORTIONAL_FAIR)
    {
        return weights[user] * std::log(ToSpectralEfficiency(sinr) + RATE_FLOOR);
    }
    // log is several times faster than log1p, and as exact unless the SINR is tiny.
    return weights[user] * M_LOG2E * (sinr > 1e-4 ? std::log(1 + sinr) : std::log1p(sinr));
}

double
Goal::GetSlope(uint32_t user, double sinr) const
{
    const double slope = weights[user] * M_LOG2E * sinr / (1 + sinr);
    return objective == Objective::PROPORTIONAL_FAIR
               ? slope / (ToSpectralEfficiency(sinr) + RATE_FLOOR)
               : slope;
}

} // namespace ns3::cellfree

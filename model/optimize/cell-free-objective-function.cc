// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-objective-function.h"

#include "cell-free-lone-sinrs.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::cellfree
{

namespace
{

/// A target is raised by this share, so that one that is met stays met after rounding.
constexpr double TARGET_MARGIN = 1e-9;

/// A least se is cut to this many nats, far past any real rate, so that its SINR is finite.
constexpr double LARGEST_TARGET_NATS = 100;

} // namespace

bool
Score::Beats(const Score& other, double tolerance) const
{
    if (reach != other.reach)
    {
        return reach > other.reach && (reach == 1 || reach > other.reach * (1 + tolerance));
    }
    return value > other.value * (1 + tolerance);
}

ObjectiveFunction::ObjectiveFunction(const Snapshot& snapshot,
                                     const ProblemSettings& settings,
                                     const ServedUsers& servedUsers)
    : m_kind(settings.objective),
      m_weights(RealVector::Zero(snapshot.GetNUsers())),
      m_targets(m_weights)
{
    for (const auto& users : servedUsers)
    {
        for (uint32_t k : users)
        {
            m_weights[k] = settings.userWeights[k];
            m_targets[k] = settings.leastSe[k] * M_LN2 * (1 + TARGET_MARGIN);
        }
    }
    m_targets = m_targets.array().min(LARGEST_TARGET_NATS).expm1();
    m_hasTargets = m_targets.maxCoeff() > 0;
    if (m_hasTargets)
    {
        // A user out of coverage must not drag the others down to its level.
        const RealVector possible = DropHopelessTargets(snapshot, servedUsers, m_targets);
        m_targets =
            possible.maxCoeff() > 0 || (m_targets.array() == 0 && m_weights.array() > 0).any()
                ? possible
                : m_targets;
        m_hasTargets = m_targets.maxCoeff() > 0;
    }
}

void
ObjectiveFunction::DropTargets()
{
    m_targets.setZero();
    m_hasTargets = false;
}

void
ObjectiveFunction::LeaveOut(uint32_t user)
{
    m_weights[user] = 0;
}

Score
ObjectiveFunction::Rate(const RealVector& sinr, double drawW) const
{
    Score score{1, 0};
    double smallest = std::numeric_limits<double>::infinity();
    for (uint32_t k = 0; k < sinr.size(); ++k)
    {
        if (sinr[k] < m_targets[k])
        {
            score.reach = std::min(score.reach, sinr[k] / m_targets[k]);
        }
        if (m_weights[k] > 0)
        {
            score.value += GetUtility(k, sinr[k]);
            smallest = std::min(smallest, sinr[k]);
        }
    }
    if (std::isinf(smallest))
    {
        return score;
    }
    switch (m_kind)
    {
    case Objective::SUM_SE:
        break;
    case Objective::PROPORTIONAL_FAIR:
        score.value = std::exp(score.value / m_weights.sum());
        break;
    case Objective::MAX_MIN:
        score.value = ToSpectralEfficiency(smallest);
        break;
    case Objective::LEAST_ENERGY:
        score.value = drawW;
        break;
    case Objective::ENERGY_EFFICIENCY:
        score.value = drawW > 0 ? score.value / drawW : 0;
        break;
    }
    return score;
}

double
ObjectiveFunction::GetSlope(uint32_t user, double sinr) const
{
    const double slope = m_weights[user] * M_LOG2E * sinr / (1 + sinr);
    return m_kind == Objective::PROPORTIONAL_FAIR
               ? slope / (ToSpectralEfficiency(sinr) + RATE_FLOOR)
               : slope;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sinr-worth.h"

namespace ns3::cellfree
{

namespace
{

/// The SINR around which a user is valued while it has none.
constexpr double NOMINAL_SINR = 1e-3;

/// Added to a ratio of SINRs, so that losing the last antenna has a large but finite cost.
constexpr double LEAST_SINR_RATIO = 1e-6;

/// The barrier against needing more than full power: its height at full power for a stiffness of 1,
/// and the exponent that keeps it low for a quiet user.
constexpr double BARRIER_HEIGHT = 0.02;
constexpr int BARRIER_EXPONENT = 4;

} // namespace

SinrWorth::SinrWorth(const ObjectiveFunction& objective)
    : m_objective(objective)
{
}

void
SinrWorth::Anchor(const RealVector& power,
                  const RealVector& sinr,
                  const RealVector& multipliers,
                  const Score& score,
                  double stiffness)
{
    // A user that counts but has no antenna is valued as if it sent, or it would never get one.
    m_power = power;
    for (uint32_t k = 0; k < power.size(); ++k)
    {
        const bool counts =
            multipliers[k] > 0 || m_objective.GetKind() == Objective::PROPORTIONAL_FAIR;
        m_power[k] = power[k] == 0 && counts ? 1 : power[k];
    }
    m_sinr = (sinr.array() > 0).select(sinr, NOMINAL_SINR);
    m_multipliers = multipliers;
    m_meetsTargets = score.reach == 1;
    m_equalizes = !m_meetsTargets || m_objective.GetKind() == Objective::MAX_MIN;
    m_hasPenalties = m_equalizes || m_objective.HasTargets() || multipliers.maxCoeff() > 0;
    m_stiffness = stiffness * m_objective.GetWeights().mean();
    m_barrier = BARRIER_HEIGHT * stiffness;
    m_price =
        m_meetsTargets && m_objective.GetKind() == Objective::ENERGY_EFFICIENCY ? score.value : 0;
}

double
SinrWorth::Penalize(uint32_t user, double sinr) const
{
    double worth = m_meetsTargets ? m_objective.GetUtility(user, sinr) : 0;
    if (m_multipliers[user] > 0)
    {
        // To hold its SINR the user needs power in inverse proportion to its merit.
        worth -= m_multipliers[user] / (sinr / m_sinr[user] + LEAST_SINR_RATIO);
    }
    if (m_equalizes)
    {
        // A quiet user looks cheap to serve, but only until it would need more than full power.
        const double needed = m_power[user] / (sinr / m_sinr[user] + LEAST_SINR_RATIO);
        worth -= m_barrier * std::pow(needed, BARRIER_EXPONENT);
    }
    if (m_meetsTargets && sinr < m_objective.GetTargets()[user])
    {
        const double lack = 1 / (sinr / m_objective.GetTargets()[user] + LEAST_SINR_RATIO) - 1;
        worth -= m_stiffness * lack * lack;
    }
    return worth;
}

double
SinrWorth::GetPrice() const
{
    return m_price;
}

} // namespace ns3::cellfree

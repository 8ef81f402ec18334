// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-valuation.h"

namespace ns3::cellfree
{

Valuation::Valuation(const Goal& goal)
    : m_goal(goal)
{
}

void
Valuation::Anchor(const RealVector& power,
                  const RealVector& sinr,
                  const RealVector& multipliers,
                  const Score& score,
                  double stiffness)
{
    // A user that counts but has no antenna is valued as if it sent, or it would never get one.
    m_power = power;
    for (uint32_t k = 0; k < power.size(); ++k)
    {
        const bool counts = multipliers[k] > 0 || m_goal.objective == Objective::PROPORTIONAL_FAIR;
        m_power[k] = power[k] == 0 && counts ? 1 : power[k];
    }
    m_sinr = (sinr.array() > 0).select(sinr, 1e-3);
    m_multipliers = multipliers;
    m_meetsTargets = score.reach == 1;
    m_equalizes = !m_meetsTargets || m_goal.objective == Objective::MAX_MIN;
    m_stiffness = stiffness * m_goal.weights.mean();
    m_barrier = 0.02 * stiffness;
    m_price = m_meetsTargets && m_goal.objective == Objective::ENERGY_EFFICIENCY ? score.value : 0;
}

double
Valuation::GetWorth(uint32_t user, double merit) const
{
    const double sinr = m_power[user] * merit;
    double worth = m_meetsTargets ? m_goal.GetUtility(user, sinr) : 0;
    if (m_multipliers[user] > 0)
    {
        // To hold its SINR the user needs power in inverse proportion to its merit.
        worth -= m_multipliers[user] / (sinr / m_sinr[user] + 1e-6);
    }
    if (m_equalizes)
    {
        // A quiet user looks cheap to serve, but only until it would need more than full power.
        const double needed = m_power[user] / (sinr / m_sinr[user] + 1e-6);
        worth -= m_barrier * std::pow(needed, 4);
    }
    if (m_meetsTargets && sinr < m_goal.targets[user])
    {
        const double lack = 1 / (sinr / m_goal.targets[user] + 1e-6) - 1;
        worth -= m_stiffness * lack * lack;
    }
    return worth;
}

double
Valuation::GetPrice() const
{
    return m_price;
}

} // namespace ns3::cellfree

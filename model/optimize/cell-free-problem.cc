// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-problem.h"

#include "../base/cell-free-require.h"
#include "cell-free-association.h"
#include "cell-free-goal.h"

#include "ns3/cell-free-rate.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

void
FillPerUser(RealVector& values, uint32_t users, double fallback, const char* name)
{
    if (values.size() == 0)
    {
        values.setConstant(users, fallback);
    }
    Require(values.size() == users, values.size(), " ", name, " for ", users, " users");
    Require(values.allFinite() && values.minCoeff() >= 0, name, " must be finite and not negative");
}

} // namespace

Problem::Problem(Snapshot snapshot, ProblemSettings settings)
    : m_snapshot(std::move(snapshot)),
      m_settings(std::move(settings))
{
    const uint32_t users = m_snapshot.GetNUsers();
    Require(m_settings.energyBudget > 0 && m_settings.energyBudget <= 1,
            "the energy budget is a share above 0 and at most 1, not ",
            m_settings.energyBudget);
    m_settings.powerModel.Check();
    FillPerUser(m_settings.userWeights, users, 1, "user weights");
    FillPerUser(m_settings.leastSe, users, 0, "least se values");
    Require(m_settings.userWeights.maxCoeff() > 0, "at least one user weight must be above 0");
    Require(m_settings.objective != Objective::MAX_MIN || m_settings.userWeights.isOnes(),
            "the objective max-min takes no user weights");
    m_servedUsers = Associate(m_snapshot.GetEstimateVariances(), m_settings.usersPerAp);

    double fullDrawW = 0;
    for (const auto& adcs : m_snapshot.GetAdcs())
    {
        fullDrawW += m_settings.powerModel.GetApDrawW(adcs,
                                                      ~AntennaSet(),
                                                      std::min(m_settings.usersPerAp, users));
    }
    Require(m_settings.objective != Objective::ENERGY_EFFICIENCY || fullDrawW > 0,
            "the objective energy-efficiency needs a power model that draws something");
    m_budgetW = m_settings.energyBudget * fullDrawW;
}

const Snapshot&
Problem::GetSnapshot() const
{
    return m_snapshot;
}

const ProblemSettings&
Problem::GetSettings() const
{
    return m_settings;
}

const std::vector<std::vector<uint32_t>>&
Problem::GetServedUsers() const
{
    return m_servedUsers;
}

double
Problem::GetBudgetW() const
{
    return m_budgetW;
}

Allocation
Problem::GetFullAllocation() const
{
    Allocation allocation{RealVector::Ones(m_snapshot.GetNUsers()), {}};
    for (uint32_t m = 0; m < m_servedUsers.size(); ++m)
    {
        const AntennaSet all = ~AntennaSet() >> (MAX_ANTENNAS - m_snapshot.GetAdcs()[m].size());
        for (uint32_t k : m_servedUsers[m])
        {
            allocation.links.push_back({m, k, all, 1});
        }
    }
    return allocation;
}

double
Problem::Evaluate(const Allocation& allocation) const
{
    const auto terms = ComputeUplinkTerms(m_snapshot, allocation);
    RealVector sinr(terms.size());
    std::transform(terms.begin(), terms.end(), sinr.data(), std::mem_fn(&SinrTerms::GetSinr));
    return Goal(*this).Rate(sinr, m_settings.powerModel.GetDrawW(m_snapshot, allocation)).value;
}

} // namespace ns3::cellfree

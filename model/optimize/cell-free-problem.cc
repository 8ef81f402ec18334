// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-problem.h"

#include "../base/cell-free-require.h"
#include "../radio/cell-free-turn-rates.h"
#include "cell-free-association-rules.h"
#include "cell-free-objective-function.h"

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

/// Checks the settings, and fills in those that are left empty.
ProblemSettings
CompleteSettings(ProblemSettings settings, uint32_t users)
{
    Require(settings.energyBudget > 0 && settings.energyBudget <= 1,
            "the energy budget is a share above 0 and at most 1, not ",
            settings.energyBudget);
    settings.powerModel.Check();
    FillPerUser(settings.userWeights, users, 1, "user weights");
    FillPerUser(settings.leastSe, users, 0, "least se values");
    FillPerUser(settings.leastDownlinkSe, users, 0, "least downlink se values");
    Require(settings.objective == Objective::LEAST_ENERGY ||
                settings.leastDownlinkSe.maxCoeff() == 0,
            "only the objective least-energy can keep a least downlink se");
    Require(std::isfinite(settings.fronthaulBps) && settings.fronthaulBps >= 0 &&
                settings.fronthaulSampleBits > 0,
            "a fronthaul's rate cannot be negative, and its samples need bits");
    Require(settings.userWeights.maxCoeff() > 0, "at least one user weight must be above 0");
    Require(settings.objective != Objective::MAX_MIN || settings.userWeights.isOnes(),
            "the objective max-min takes no user weights");
    return settings;
}

/// Checks the sets, sorts them, and drops the pairs with no gain.
ServedUsers
CleanServedUsers(ServedUsers served, const Snapshot& snapshot, const ProblemSettings& settings)
{
    const uint32_t usersPerAp = settings.usersPerAp;
    Require(served.size() == snapshot.GetNAps(),
            served.size(),
            " serving sets for ",
            snapshot.GetNAps(),
            " APs");
    for (uint32_t m = 0; m < served.size(); ++m)
    {
        auto& users = served[m];
        std::sort(users.begin(), users.end());
        for (std::size_t i = 0; i < users.size(); ++i)
        {
            Require(users[i] < snapshot.GetNUsers(),
                    "AP ",
                    m,
                    " serves user ",
                    users[i],
                    "; users run from 0 to ",
                    snapshot.GetNUsers() - 1);
            Require(i == 0 || users[i] != users[i - 1],
                    "AP ",
                    m,
                    " serves user ",
                    users[i],
                    " twice");
        }
        Require(users.size() <= usersPerAp || settings.association == AssociationRule::JOINT,
                "AP ",
                m,
                " serves ",
                users.size(),
                " users, and the limit of users for each AP is ",
                usersPerAp);
        const auto isUnheard = [&](uint32_t k) {
            return snapshot.GetEstimateVariances()(m, k) == 0;
        };
        users.erase(std::remove_if(users.begin(), users.end(), isUnheard), users.end());
    }
    return served;
}

double
ComputeBudgetW(const Snapshot& snapshot, const ProblemSettings& settings)
{
    const uint32_t links = std::min(settings.usersPerAp, snapshot.GetNUsers());
    const double efficiency = settings.powerModel.amplifierEfficiency;
    double fullDrawW =
        efficiency > 0 ? snapshot.GetNUsers() * snapshot.GetRadio().dataPowerW / efficiency : 0;
    for (const auto& adcs : snapshot.GetAdcs())
    {
        fullDrawW += settings.powerModel.GetApDrawW(adcs, ~AntennaSet(), links);
    }
    Require(settings.objective != Objective::ENERGY_EFFICIENCY || fullDrawW > 0,
            "the objective energy-efficiency needs a power model that draws something");
    return settings.energyBudget * fullDrawW;
}

} // namespace

Problem::Problem(Snapshot snapshot, ProblemSettings settings)
    : m_snapshot(std::move(snapshot)),
      m_settings(CompleteSettings(std::move(settings), m_snapshot.GetNUsers())),
      m_servedUsers(AssociateByRule(m_snapshot, m_settings)),
      m_budgetW(ComputeBudgetW(m_snapshot, m_settings))
{
}

Problem::Problem(Snapshot snapshot, ProblemSettings settings, ServedUsers servedUsers)
    : m_snapshot(std::move(snapshot)),
      m_settings(CompleteSettings(std::move(settings), m_snapshot.GetNUsers())),
      m_servedUsers(CleanServedUsers(std::move(servedUsers), m_snapshot, m_settings)),
      m_budgetW(ComputeBudgetW(m_snapshot, m_settings))
{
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

const ServedUsers&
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
    const ServedUsers served = NarrowSets(m_snapshot, m_servedUsers, m_settings.usersPerAp);
    for (uint32_t m = 0; m < served.size(); ++m)
    {
        const AntennaSet all = ~AntennaSet() >> (MAX_ANTENNAS - m_snapshot.GetAdcs()[m].size());
        for (uint32_t k : served[m])
        {
            allocation.links.push_back({m, k, all, 1});
        }
    }
    return allocation;
}

double
Problem::Evaluate(const Allocation& allocation) const
{
    const RealVector sinr = ComputeSlotSinr(m_snapshot, allocation, m_settings.usersPerSlot);
    return ObjectiveFunction(m_snapshot, m_settings, m_servedUsers)
        .Rate(sinr, m_settings.powerModel.GetDrawW(m_snapshot, allocation))
        .value;
}

} // namespace ns3::cellfree

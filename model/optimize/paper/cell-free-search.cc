// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-search.h"

#include "../cell-free-optimal-weights.h"

namespace ns3::cellfree
{

namespace
{

/// A guard on the turns of powers and weights, which the tolerance normally ends.
constexpr int MAX_ROUNDS = 100;

/// The moments of more links than fit in here, as the cf schemes can have, are not stored.
constexpr std::size_t MOST_STORED_BYTES = 48 << 20;

} // namespace

Search::Search(const Problem& problem, const ServedUsers& servedUsers, uint64_t seed)
    : m_problem(problem),
      m_model(problem.GetSnapshot(), servedUsers, problem.GetSettings().usersPerSlot),
      m_objective(problem.GetSnapshot(), problem.GetSettings(), problem.GetServedUsers()),
      m_random(seed),
      m_powerControl(m_objective)
{
    if (problem.GetSnapshot().GetShapes())
    {
        m_shapedRates.emplace(m_model, problem.GetSettings().optimalWeights, MOST_STORED_BYTES);
    }
}

void
Search::DrawAntennas(IndexedAllocation& allocation)
{
    for (uint32_t l = 0; l < m_model.GetLinks().size(); ++l)
    {
        for (std::size_t n = 0;
             n < m_model.GetSnapshot().GetAdcs()[m_model.GetLinks()[l].ap].size();
             ++n)
        {
            allocation.antennas[l][n] = m_random.Uniform() < 0.5;
        }
    }
    FitBudget(allocation);
}

void
Search::FitBudget(IndexedAllocation& allocation)
{
    const PowerModel& powerModel = m_problem.GetSettings().powerModel;
    double draw = m_model.GetDrawW(allocation, powerModel);
    std::vector<std::pair<uint32_t, uint32_t>> antennas;
    for (uint32_t m = 0; m < m_model.GetNAps() && !IsWithinBudget(draw, m_problem.GetBudgetW());
         ++m)
    {
        for (uint32_t n = 0; n < m_model.GetSnapshot().GetAdcs()[m].size(); ++n)
        {
            antennas.emplace_back(m, n);
        }
    }
    while (!IsWithinBudget(draw, m_problem.GetBudgetW()) && !antennas.empty())
    {
        std::swap(antennas[m_random.Below(antennas.size())], antennas.back());
        const auto [m, n] = antennas.back();
        antennas.pop_back();
        draw -= m_model.GetApDrawW(allocation, powerModel, m);
        for (uint32_t l : m_model.GetLinksOfAp(m))
        {
            allocation.antennas[l][n] = false;
        }
        draw += m_model.GetApDrawW(allocation, powerModel, m);
    }
}

Score
Search::DrawPowers(IndexedAllocation& allocation)
{
    for (uint32_t k = 0; k < m_model.GetNUsers(); ++k)
    {
        allocation.power[k] = m_random.Uniform();
    }
    return KeepPowers(allocation);
}

Score
Search::KeepPowers(IndexedAllocation& allocation)
{
    if (m_shapedRates)
    {
        m_shapedRates->Touch(allocation, m_coupling);
    }
    else
    {
        if (m_problem.GetSettings().optimalWeights)
        {
            SetOptimalWeights(m_model, allocation);
        }
        m_model.GetCoupling(allocation, m_coupling);
    }
    return m_objective.Rate(m_coupling.GetSinr(allocation.power), GetDrawIfRated(allocation));
}

void
Search::StepPowers(const Coupling& coupling,
                   double tolerance,
                   RealVector& power,
                   std::vector<double>* sums)
{
    const bool isSum = m_objective.GetKind() == Objective::SUM_SE ||
                       m_objective.GetKind() == Objective::ENERGY_EFFICIENCY;
    if (!isSum || m_objective.HasTargets())
    {
        m_powerControl.Improve(coupling, tolerance, power);
        return;
    }
    const auto& all = m_sca.Run(coupling, m_objective.GetWeights(), tolerance, power);
    if (sums && all.size() > 2)
    {
        sums->assign(all.begin() + 1, all.end() - 1);
    }
    m_powerControl.SilenceWeakUsers(coupling, power);
}

Score
Search::FollowPowers(IndexedAllocation& allocation, double tolerance, std::vector<double>* history)
{
    const double draw = GetDrawIfRated(allocation);
    const double first = history ? KeepPowers(allocation).value : 0;
    const auto step = [&](const Coupling& coupling, RealVector& power) {
        StepPowers(coupling, tolerance, power, nullptr);
    };
    std::vector<double> values;
    const RealVector sinr =
        m_shapedRates->FollowPowers(m_objective, step, tolerance, allocation, &values);
    if (history)
    {
        *history = {first};
        for (double value : values)
        {
            history->push_back(draw > 0 ? value / draw : 0);
        }
    }
    return m_objective.Rate(sinr, draw);
}

Score
Search::TunePowers(IndexedAllocation& allocation, double tolerance, std::vector<double>* history)
{
    if (GetAges(m_problem.GetSnapshot().GetShapes().get()).IsAgeing())
    {
        return FollowPowers(allocation, tolerance, history);
    }
    const double draw = GetDrawIfRated(allocation);
    Score score = KeepPowers(allocation);
    std::vector<double> values{score.value};
    for (int round = 0; round < MAX_ROUNDS; ++round)
    {
        std::vector<double> sums;
        StepPowers(m_coupling, tolerance, allocation.power, history && draw > 0 ? &sums : nullptr);
        for (double sum : sums)
        {
            values.push_back(sum / draw);
        }
        const Score previous = score;
        const bool alternates = m_problem.GetSettings().optimalWeights;
        score = alternates ? KeepPowers(allocation)
                           : m_objective.Rate(m_coupling.GetSinr(allocation.power), draw);
        values.push_back(score.value);
        if (!alternates || !score.Beats(previous, tolerance))
        {
            break;
        }
    }
    if (history)
    {
        *history = values;
    }
    return score;
}

double
Search::GetDrawIfRated(const IndexedAllocation& allocation) const
{
    return m_objective.GetKind() == Objective::ENERGY_EFFICIENCY
               ? m_model.GetDrawW(allocation, m_problem.GetSettings().powerModel)
               : 1;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-search.h"

#include "cell-free-optimal-weights.h"

namespace ns3::cellfree
{

Search::Search(const Problem& posed,
               const std::vector<std::vector<uint32_t>>& servedUsers,
               uint64_t seed)
    : problem(posed),
      model(posed.GetSnapshot(), servedUsers),
      goal(posed),
      random(seed),
      m_powerControl(goal)
{
}

void
Search::DrawAntennas(Candidate& candidate)
{
    for (uint32_t l = 0; l < model.links.size(); ++l)
    {
        for (std::size_t n = 0; n < model.snapshot.GetAdcs()[model.links[l].ap].size(); ++n)
        {
            candidate.antennas[l][n] = random.Uniform() < 0.5;
        }
    }
    FitBudget(candidate);
}

void
Search::FitBudget(Candidate& candidate)
{
    const PowerModel& powerModel = problem.GetSettings().powerModel;
    double draw = model.GetDrawW(candidate, powerModel);
    std::vector<std::pair<uint32_t, uint32_t>> antennas;
    for (uint32_t m = 0; m < model.aps && !IsWithinBudget(draw, problem.GetBudgetW()); ++m)
    {
        for (uint32_t n = 0; n < model.snapshot.GetAdcs()[m].size(); ++n)
        {
            antennas.emplace_back(m, n);
        }
    }
    while (!IsWithinBudget(draw, problem.GetBudgetW()) && !antennas.empty())
    {
        std::swap(antennas[random.Below(antennas.size())], antennas.back());
        const auto [m, n] = antennas.back();
        antennas.pop_back();
        draw -= model.GetApDrawW(candidate, powerModel, m);
        for (uint32_t l : model.linksOfAp[m])
        {
            candidate.antennas[l][n] = false;
        }
        draw += model.GetApDrawW(candidate, powerModel, m);
    }
}

Score
Search::DrawPowers(Candidate& candidate)
{
    for (uint32_t k = 0; k < model.users; ++k)
    {
        candidate.power[k] = random.Uniform();
    }
    return KeepPowers(candidate);
}

Score
Search::KeepPowers(Candidate& candidate)
{
    if (problem.GetSettings().optimalWeights)
    {
        SetOptimalWeights(model, candidate);
    }
    model.GetCoupling(candidate, m_coupling);
    return goal.Rate(m_coupling.GetSinr(candidate.power), GetDrawIfRated(candidate));
}

Score
Search::TunePowers(Candidate& candidate, double tolerance, std::vector<double>* history)
{
    constexpr int maxRounds = 100;
    const bool isSum =
        goal.objective == Objective::SUM_SE || goal.objective == Objective::ENERGY_EFFICIENCY;
    const double draw = GetDrawIfRated(candidate);
    Score score = KeepPowers(candidate);
    std::vector<double> values{score.value};
    for (int round = 0; round < maxRounds; ++round)
    {
        if (isSum && !goal.hasTargets)
        {
            const auto& sums = m_sca.Run(m_coupling, goal.weights, tolerance, candidate.power);
            for (std::size_t i = 1; history && draw > 0 && i + 1 < sums.size(); ++i)
            {
                values.push_back(sums[i] / draw);
            }
            m_powerControl.SilenceWeakUsers(m_coupling, candidate.power);
        }
        else
        {
            m_powerControl.Improve(m_coupling, tolerance, candidate.power);
        }
        const Score previous = score;
        const bool alternates = problem.GetSettings().optimalWeights;
        score = alternates ? KeepPowers(candidate)
                           : goal.Rate(m_coupling.GetSinr(candidate.power), draw);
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
Search::GetDrawIfRated(const Candidate& candidate) const
{
    return goal.objective == Objective::ENERGY_EFFICIENCY
               ? model.GetDrawW(candidate, problem.GetSettings().powerModel)
               : 1;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sleep-search.h"

#include "../../base/cell-free-random.h"
#include "../../radio/cell-free-combiner-kinds.h"
#include "../../radio/cell-free-turn-rates.h"
#include "../cell-free-association-rules.h"
#include "../joint/cell-free-joint.h"
#include "../mmse/cell-free-mmse-joint.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::cellfree
{

namespace
{

/// The work for each unit of effort, in links solved. A warm decision does this share of it.
constexpr double WORK_PER_EFFORT = 900;
constexpr double WARM_SHARE = 0.02;

/// What a solve costs beside its links, what a proposal costs, and the users that double a link's
/// cost.
constexpr double SOLVE_WORK = 10;
constexpr double PROPOSAL_WORK = 0.25;
constexpr double DOUBLING_USERS = 30;

/// Each cooling starts by accepting losses of about this share of one AP's part of the objective.
constexpr double TEMPERATURE = 0.25;
constexpr int COOLINGS = 3;

/// The shares of the moves that only wake an AP, and that only drop one. The rest swap.
constexpr double WAKE_SHARE = 0.15;
constexpr double DROP_SHARE = 0.1;

/// So many of the best sets get restarts at the end.
constexpr std::size_t FINALISTS = 4;

using ApSet = std::vector<uint32_t>;

class SleepSearch
{
  public:
    explicit SleepSearch(const Problem& problem)
        : m_problem(problem),
          m_objective(problem.GetSnapshot(), problem.GetSettings(), problem.GetServedUsers()),
          m_apsOfUser(problem.GetSnapshot().GetNUsers()),
          m_random(SplitMix::HashBits(problem.GetSnapshot().GetGains().sum()))
    {
        for (uint32_t m = 0; m < problem.GetServedUsers().size(); ++m)
        {
            for (uint32_t k : problem.GetServedUsers()[m])
            {
                m_apsOfUser[k].push_back(m);
            }
        }
        const RealMatrix& gains = problem.GetSnapshot().GetGains();
        for (uint32_t k = 0; k < m_apsOfUser.size(); ++k)
        {
            std::stable_sort(m_apsOfUser[k].begin(),
                             m_apsOfUser[k].end(),
                             [&](uint32_t a, uint32_t b) { return gains(a, k) > gains(b, k); });
        }
    }

    Allocation Run(const ApSet& start, uint32_t effort, bool isWarm)
    {
        const double work = WORK_PER_EFFORT * effort * (isWarm ? WARM_SHARE : 1) / COOLINGS;
        Point best = Visit(start);
        for (int cooling = 0; cooling < COOLINGS; ++cooling)
        {
            Point point = best;
            for (m_work = 0; m_work < work; m_work += PROPOSAL_WORK)
            {
                const Point& trial = Visit(Propose(point.awake));
                const double slack = TEMPERATURE * (1 - m_work / work) *
                                     -std::log(1 - m_random.Uniform()) /
                                     std::max<std::size_t>(point.awake.size(), 1);
                best = trial.score.Beats(best.score) ? trial : best;
                if (!point.score.Beats(trial.score, slack))
                {
                    point = trial;
                }
            }
        }
        std::vector<std::pair<Score, ApSet>> ranked;
        for (const auto& [aps, point] : m_seen)
        {
            ranked.emplace_back(point.score, aps);
        }
        std::stable_sort(ranked.begin(), ranked.end(), [](const auto& a, const auto& b) {
            return std::pair(a.first.reach, a.first.value) >
                   std::pair(b.first.reach, b.first.value);
        });
        for (std::size_t i = 0; !isWarm && i < std::min(FINALISTS, ranked.size()); ++i)
        {
            const Point trial = SolveOn(ranked[i].second, effort / 2);
            best = trial.score.Beats(best.score) ? trial : best;
        }
        return best.allocation;
    }

  private:
    struct Point
    {
        ApSet awake;
        Allocation allocation;
        Score score;
    };

    ApSet Propose(ApSet aps)
    {
        const double move = m_random.Uniform();
        if (move >= WAKE_SHARE && !aps.empty())
        {
            aps.erase(aps.begin() + m_random.Below(aps.size()));
        }
        const ApSet& near = m_apsOfUser[m_random.Below(m_apsOfUser.size())];
        if (move < 1 - DROP_SHARE && !near.empty())
        {
            // A user's best APs are the likeliest, and each has a chance.
            const auto rank =
                static_cast<std::size_t>(std::pow(near.size() + 1.0, m_random.Uniform())) - 1;
            const uint32_t ap = near[std::min(rank, near.size() - 1)];
            if (!std::binary_search(aps.begin(), aps.end(), ap))
            {
                aps.insert(std::lower_bound(aps.begin(), aps.end(), ap), ap);
            }
        }
        return aps;
    }

    const Point& Visit(const ApSet& aps)
    {
        const auto seen = m_seen.find(aps);
        return seen != m_seen.end() ? seen->second : m_seen[aps] = SolveOn(aps, 0);
    }

    Point SolveOn(const ApSet& aps, uint32_t effort)
    {
        if (aps.empty())
        {
            return {};
        }
        const Snapshot& whole = m_problem.GetSnapshot();
        const ProblemSettings& settings = m_problem.GetSettings();
        RealMatrix gains(aps.size(), whole.GetNUsers());
        std::vector<AdcList> adcs;
        ServedUsers served;
        for (std::size_t i = 0; i < aps.size(); ++i)
        {
            gains.row(i) = whole.GetGains().row(aps[i]);
            adcs.push_back(whole.GetAdcs()[aps[i]]);
            served.push_back(m_problem.GetServedUsers()[aps[i]]);
        }
        const Snapshot part(gains, adcs, whole.GetPilots(), whole.GetRadio());
        SolverOptions options;
        options.effort = effort;
        Point point;
        point.allocation =
            SolveJointly(PoseWithBudget(part,
                                        settings,
                                        NarrowSets(part, served, settings.usersPerAp),
                                        m_problem.GetBudgetW()),
                         options)
                .allocation;
        point.score =
            m_objective.Rate(ComputeSlotSinr(part, point.allocation, settings.usersPerSlot),
                             settings.powerModel.GetDrawW(part, point.allocation));
        const auto on = point.allocation.GetAntennasOn(aps.size());
        for (std::size_t i = 0; i < aps.size(); ++i)
        {
            if (on[i].any())
            {
                point.awake.push_back(aps[i]);
            }
        }
        for (auto& link : point.allocation.links)
        {
            link.ap = aps[link.ap];
        }
        m_work +=
            (SOLVE_WORK + point.allocation.links.size()) * (1 + whole.GetNUsers() / DOUBLING_USERS);
        return point;
    }

    const Problem& m_problem;
    const ObjectiveFunction m_objective;
    std::vector<ApSet> m_apsOfUser; //!< The strongest first
    SplitMix m_random;
    std::map<ApSet, Point> m_seen;
    double m_work{0};
};

} // namespace

std::optional<Allocation>
SearchAwakeAps(const Problem& problem, const SolverOptions& options, const Allocation& found)
{
    const PowerModel& model = problem.GetSettings().powerModel;
    if ((model.apAwakeW == 0 && model.rfChainW == 0) || options.effort == 0)
    {
        return std::nullopt;
    }
    const auto on = found.GetAntennasOn(problem.GetSnapshot().GetNAps());
    ApSet awake;
    for (uint32_t m = 0; m < on.size(); ++m)
    {
        if (on[m].any())
        {
            awake.push_back(m);
        }
    }
    if (awake.empty() || 2 * awake.size() > on.size())
    {
        return std::nullopt;
    }
    const Problem plain = WithPapersFading(
        UsesMaximumRatio(problem.GetSnapshot().GetRadio()) ? problem : WithMaximumRatio(problem));
    return SleepSearch(plain).Run(awake, options.effort, options.start.power.size() > 0);
}

} // namespace ns3::cellfree

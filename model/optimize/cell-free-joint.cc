// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-joint.h"

#include "cell-free-knapsack.h"
#include "cell-free-optimal-weights.h"
#include "cell-free-power-control.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace ns3::cellfree
{

namespace
{

/// The relative gains at which the alternation, its power step, and the last power step stop.
constexpr double ROUND_TOLERANCE = 3e-4;
constexpr double POWER_TOLERANCE = 5e-5;
constexpr double FINAL_TOLERANCE = 1e-9;

class JointSearch
{
  public:
    explicit JointSearch(const Problem& problem)
        : m_problem(problem),
          m_model(problem.GetSnapshot(), problem.GetServedUsers()),
          m_order(Selection::OrderAntennas(problem.GetSnapshot())),
          m_allOn(m_model, m_order, m_model.GetFullCandidate()),
          m_goal(problem),
          m_valuation(m_goal),
          m_powerControl(m_goal),
          m_knapsack(problem, m_model, m_valuation)
    {
    }

    /// @param hint another start to try, unless it has no powers
    Solution Run(const SolverOptions& options, const Allocation& hint)
    {
        Point best{m_allOn, {}, 0};
        if (options.start.power.size() == 0 || !Resume(best, options.start))
        {
            Begin(best, RealVector::Ones(m_model.users));
        }
        Converge(best, {});
        Point trial = best;
        const auto keepIfBetter = [&] {
            if (trial.score.Beats(best.score) && IsAffordable(trial))
            {
                best = trial;
            }
        };
        if (hint.power.size() > 0 && Resume(trial, hint))
        {
            keepIfBetter();
            Converge(trial, best.score);
            keepIfBetter();
        }
        if (options.start.power.size() > 0 && options.start.power.minCoeff() == 0)
        {
            // The weights may have come to favour a silent user, which small steps would not find.
            Begin(trial, m_goal.weights / std::max(m_goal.weights.maxCoeff(), 1e-300));
            if (IsPromising(trial, best))
            {
                Converge(trial, best.score);
                keepIfBetter();
            }
        }
        Solution solution;
        solution.history.push_back(best.score.value);

        // The same problem gets the same restarts, and the controller's next one gets others.
        SplitMix random(std::hash<double>()(m_model.snr.sum()));
        for (uint32_t restart = 0; restart < options.effort; ++restart)
        {
            if (Perturb(best, trial, random))
            {
                Converge(trial, best.score);
                keepIfBetter();
            }
            solution.history.push_back(best.score.value);
        }
        solution.history.back() = Finish(best.selection).value;
        solution.allocation = m_model.Export(best.selection.candidate);
        return solution;
    }

  private:
    struct Point
    {
        Selection selection;
        Score score;
        double unbudgeted; //!< The objective before the budget came in, or 0 if it is not known
    };

    bool IsAffordable(const Point& point) const
    {
        return IsWithinBudget(
            m_model.GetDrawW(point.selection.candidate, m_problem.GetSettings().powerModel),
            m_problem.GetBudgetW());
    }

    /// Starts from everything on, and lets users and powers settle a little without the budget.
    void Begin(Point& point, const RealVector& power)
    {
        constexpr int rounds = 2;
        point.selection = m_allOn;
        point.selection.candidate.power = power;
        for (int round = 0; round < rounds; ++round)
        {
            Prepare(point.selection);
            SelectAntennas(point.selection);
            point.score = SetPowers(point.selection, POWER_TOLERANCE);
        }
        point.unbudgeted = point.score.value;
    }

    /// @return false if the start leaves a user with no antenna, which no step would then mend
    bool Resume(Point& point, const Allocation& start)
    {
        Candidate candidate = m_allOn.candidate;
        std::fill(candidate.antennas.begin(), candidate.antennas.end(), AntennaSet());
        m_model.Import(start, candidate);
        if (!m_problem.GetSettings().optimalWeights)
        {
            candidate.weights = m_allOn.candidate.weights;
        }
        point.selection = {m_model, m_order, std::move(candidate)};
        if (m_problem.GetSettings().powerModel.linkW > 0)
        {
            CloseUnusedLinks(point.selection);
        }
        Prepare(point.selection);
        SelectAntennas(point.selection);
        for (uint32_t k = 0; k < m_model.users; ++k)
        {
            if (m_goal.weights[k] > 0 && point.selection.GetMerit(k) == 0)
            {
                return false;
            }
        }
        point.score = SetPowers(point.selection, POWER_TOLERANCE);
        return true;
    }

    /// A start has paid only for the links in use. A user with none keeps all to choose from.
    void CloseUnusedLinks(Selection& selection) const
    {
        const auto& antennas = selection.candidate.antennas;
        for (uint32_t k = 0; k < m_model.users; ++k)
        {
            const uint32_t first = m_model.firstLink[k];
            const uint32_t last = m_model.firstLink[k + 1];
            const bool hasNone = std::none_of(antennas.begin() + first,
                                              antennas.begin() + last,
                                              std::mem_fn(&AntennaSet::any));
            for (uint32_t l = first; l < last; ++l)
            {
                selection.open[l] = hasNone || antennas[l].any() ? 1 : 0;
            }
        }
    }

    /// Makes a new start near the best point. @return whether it is worth following
    bool Perturb(const Point& best, Point& trial, SplitMix& random)
    {
        // Few restarts shake the antennas, which helps where the budget binds. The rest draw new
        // powers.
        const double shakeShare = m_goal.objective == Objective::MAX_MIN ? 0.4 : 0.06;
        m_stiffness = std::exp(8 * random.Uniform() - 2);
        if (random.Uniform() < shakeShare)
        {
            trial = best;
            SetPowers(trial.selection, POWER_TOLERANCE);
            Prepare(trial.selection);
            m_knapsack.Shake(trial.selection, 1 + random.Below(3), random);
            SelectAntennas(trial.selection);
            SetPowers(trial.selection, POWER_TOLERANCE);
            return true;
        }

        // Local optima differ in which users send loudly and lean on their nearest APs. A selection
        // pulls the powers back to where it was made, so new powers need all antennas back too.
        const double redrawnShare = std::clamp(5.0 / m_model.users, 0.35, 0.6);
        RealVector power = best.selection.candidate.power;
        for (uint32_t k = 0; k < m_model.users; ++k)
        {
            if (random.Uniform() < redrawnShare)
            {
                power[k] = random.Uniform() < 0.4 ? 1 : std::exp(-5 * random.Uniform());
            }
        }
        Begin(trial, power);
        return IsPromising(trial, best);
    }

    /// The knapsack is the dear step. It is skipped if the budget would have to cost a start much
    /// less than it cost the best point.
    bool IsPromising(const Point& trial, const Point& best) const
    {
        const double budgetCost = std::max(best.unbudgeted - best.score.value, 0.0);
        const double worthwhile = 0.016 * best.score.value / std::max(m_model.users, 8U);
        return m_goal.objective == Objective::ENERGY_EFFICIENCY || best.score.reach < 1 ||
               trial.unbudgeted - 0.7 * budgetCost > best.score.value + worthwhile;
    }

    /// Alternates the steps until they gain little, or until the rival is out of reach.
    void Converge(Point& point, const Score& rival)
    {
        constexpr int maxRounds = 30;
        Selection selection = point.selection;
        point.score = {};
        bool exchanges = false;
        for (int round = 0; round < maxRounds; ++round)
        {
            Prepare(selection);
            SelectAntennas(selection);
            m_knapsack.Fit(selection);
            if (exchanges)
            {
                m_knapsack.Exchange(selection);
            }
            const Score score = SetPowers(selection, POWER_TOLERANCE);
            const Score previous = point.score;
            if (score.Beats(previous))
            {
                point.selection = selection;
                point.score = score;
            }
            else if (score.reach < 1 && previous.reach == 1 && m_stiffness < 1e6)
            {
                // The step went past what the powers could make good: take a shorter one.
                m_stiffness *= 8;
                selection = point.selection;
                SetPowers(selection, POWER_TOLERANCE);
                continue;
            }
            const Score hoped{score.reach, score.value + 2 * (score.value - previous.value)};
            if (round > 0 && (!score.Beats(previous, ROUND_TOLERANCE) ||
                              (score.reach == 1 && rival.Beats(hoped))))
            {
                if (exchanges || rival.Beats(point.score, 1e-3))
                {
                    return;
                }
                exchanges = true;
            }
        }
    }

    /// Brings the weights and the running sums up to the powers.
    void Prepare(Selection& selection) const
    {
        if (m_problem.GetSettings().optimalWeights)
        {
            SetOptimalWeights(m_model, selection.candidate);
        }
        selection.Refresh();
    }

    void SelectAntennas(Selection& selection) const
    {
        for (uint32_t k = 0; k < m_model.users; ++k)
        {
            selection.ImproveUser(k);
        }
    }

    Score Rate(const Candidate& candidate, const RealVector& sinr) const
    {
        const bool needsDraw = m_goal.objective == Objective::ENERGY_EFFICIENCY;
        return m_goal.Rate(
            sinr,
            needsDraw ? m_model.GetDrawW(candidate, m_problem.GetSettings().powerModel) : 1);
    }

    /// The power step, which also tells the knapsack what the users are worth.
    Score SetPowers(Selection& selection, double tolerance)
    {
        Candidate& candidate = selection.candidate;
        selection.GetCoupling(m_coupling);
        m_powerControl.Improve(m_coupling, tolerance, candidate.power);
        const RealVector sinr = m_coupling.GetSinr(candidate.power);
        const Score score = Rate(candidate, sinr);
        m_valuation.Anchor(candidate.power,
                           sinr,
                           m_powerControl.GetMultipliers(),
                           score,
                           m_stiffness);
        return score;
    }

    /// Settles the powers and weights finely, and frees the antennas of silent users.
    Score Finish(Selection& selection)
    {
        Candidate& candidate = selection.candidate;
        SetPowers(selection, FINAL_TOLERANCE);
        for (uint32_t l = 0; l < m_model.links.size(); ++l)
        {
            if (candidate.power[m_model.links[l].user] == 0)
            {
                candidate.antennas[l].reset();
            }
        }
        if (m_problem.GetSettings().optimalWeights)
        {
            SetOptimalWeights(m_model, candidate);
            m_model.GetCoupling(candidate, m_coupling);
        }
        return Rate(candidate, m_coupling.GetSinr(candidate.power));
    }

    const Problem& m_problem;
    const LinkModel m_model;
    const Selection::AntennaOrder m_order;
    const Selection m_allOn;
    const Goal m_goal;
    Valuation m_valuation;
    PowerControl m_powerControl;
    Knapsack m_knapsack;
    Coupling m_coupling;
    double m_stiffness{1}; //!< @see Valuation::Anchor
};

} // namespace

Solution
SolveJointly(const Problem& problem, const SolverOptions& options)
{
    // Under a tight budget, equal SINRs and the selection can lock each other in. The smooth
    // proportional-fair optimum is free of that, and lies near.
    Allocation hint;
    ProblemSettings settings = problem.GetSettings();
    if (settings.objective == Objective::MAX_MIN || settings.leastSe.maxCoeff() > 0)
    {
        settings.objective = Objective::PROPORTIONAL_FAIR;
        settings.userWeights.setOnes();
        settings.leastSe.setZero();
        const Problem smooth(problem.GetSnapshot(), settings, problem.GetServedUsers());
        hint = SolveJointly(smooth, options).allocation;
    }
    return JointSearch(problem).Run(options, hint);
}

} // namespace ns3::cellfree

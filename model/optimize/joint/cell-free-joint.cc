// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-joint.h"

#include "../cell-free-optimal-weights.h"
#include "../cell-free-power-control.h"
#include "../shaped/cell-free-shaped-selection.h"
#include "cell-free-knapsack.h"
#include "cell-free-selection.h"
#include "cell-free-stiffness.h"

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

/// Rounds of antennas and powers that a start gets before the budget comes in.
constexpr int FREE_ROUNDS = 2;

/// A guard on the rounds of one alternation, which a tolerance normally ends.
constexpr int MAX_ROUNDS = 30;

/// The share of restarts that shake the antennas, which helps where the budget binds. The rest draw
/// new powers, which helps less under max-min, where the selection fixes the powers.
constexpr double SHAKE_SHARE = 0.06;
constexpr double SHAKE_SHARE_MAX_MIN = 0.4;

/// A shake throws from one to this many switches.
constexpr uint32_t MOST_SHAKEN = 3;

/// A restart redraws the powers of about this many users, within these shares of all users.
constexpr double REDRAWN_USERS = 5.0;
constexpr double LEAST_REDRAWN_SHARE = 0.35;
constexpr double MOST_REDRAWN_SHARE = 0.6;

/// A redrawn power is full with this probability. Otherwise its logarithm is uniform over this span
/// below full power, which is 22 dB.
constexpr double FULL_POWER_SHARE = 0.4;
constexpr double LOG_POWER_SPAN = 5;

/// A start is expected to lose at least this share of what the budget cost the best point.
constexpr double HOPED_BUDGET_COST = 0.7;

/// A start must promise this share of one user's part of the objective. A small network counts as
/// having this many users, so that it does not skip too much.
constexpr double WORTHWHILE_GAIN = 0.016;
constexpr uint32_t FEWEST_USERS_COUNTED = 8;

/// All later rounds together are hoped to gain this many times what the last one did.
constexpr double HOPED_GAIN_FACTOR = 2;

/// Exchanges gain little, so only a point within this share of its rival gets them.
constexpr double EXCHANGE_MARGIN = 1e-3;

template <typename AnySelection>
class JointSearch
{
  public:
    /// @param allOn a selection on the model
    JointSearch(const Problem& problem, const LinkModel& model, AnySelection allOn)
        : m_problem(problem),
          m_model(model),
          m_allOn(std::move(allOn)),
          m_objective(problem.GetSnapshot(), problem.GetSettings(), problem.GetServedUsers()),
          m_sinrWorth(m_objective),
          m_powerControl(m_objective),
          m_knapsack(problem, m_model, m_sinrWorth)
    {
    }

    /// @param hints other starts to try
    Solution Run(const SolverOptions& options, const std::vector<Allocation>& hints)
    {
        Point best{m_allOn, {}, 0};
        if (options.start.power.size() == 0 || !Resume(best, options.start))
        {
            Begin(best, RealVector::Ones(m_model.GetNUsers()));
        }
        Converge(best, {});
        Point trial = best;
        const auto keepIfBetter = [&] {
            if (trial.score.Beats(best.score) && IsAffordable(trial))
            {
                best = trial;
            }
        };
        for (const Allocation& hint : hints)
        {
            if (Resume(trial, hint))
            {
                keepIfBetter();
                Converge(trial, best.score);
                keepIfBetter();
            }
        }
        if (options.start.power.size() > 0 && options.start.power.minCoeff() == 0)
        {
            // The weights may have come to favour a silent user, which small steps would not find.
            Begin(trial,
                  m_objective.GetWeights() / std::max(m_objective.GetWeights().maxCoeff(), TINY));
            if (IsPromising(trial, best))
            {
                Converge(trial, best.score);
                keepIfBetter();
            }
        }
        Solution solution;
        solution.history.push_back(best.score.value);

        // The same problem gets the same restarts, and the controller's next one gets others.
        SplitMix random(SplitMix::HashBits(m_model.GetSnrs().sum()));
        for (uint32_t restart = 0; restart < options.effort; ++restart)
        {
            if (Perturb(best, trial, random))
            {
                Converge(trial, best.score);
                keepIfBetter();
            }
            solution.history.push_back(best.score.value);
        }
        Finish(best.selection, solution);
        return solution;
    }

  private:
    static constexpr bool IS_SHAPED = std::is_same_v<AnySelection, ShapedSelection>;

    struct Point
    {
        AnySelection selection;
        Score score;
        double unbudgeted; //!< The objective before the budget came in, or 0 if it is not known
    };

    bool IsAffordable(const Point& point) const
    {
        return IsWithinBudget(
            m_model.GetDrawW(point.selection.GetAllocation(), m_problem.GetSettings().powerModel),
            m_problem.GetBudgetW());
    }

    /// Starts from everything on, and lets users and powers settle a little without the budget.
    void Begin(Point& point, const RealVector& power)
    {
        point.selection = m_allOn;
        point.selection.SetPowers(power);
        for (int round = 0; round < FREE_ROUNDS; ++round)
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
        IndexedAllocation allocation = m_allOn.GetAllocation();
        std::fill(allocation.antennas.begin(), allocation.antennas.end(), AntennaSet());
        m_model.Import(start, allocation);
        if (!m_problem.GetSettings().optimalWeights)
        {
            allocation.weights = m_allOn.GetAllocation().weights;
        }
        point.selection = m_allOn.With(std::move(allocation));
        if (m_problem.GetSettings().powerModel.linkW > 0)
        {
            CloseUnusedLinks(point.selection);
        }
        Prepare(point.selection);
        SelectAntennas(point.selection);
        for (uint32_t k = 0; k < m_model.GetNUsers(); ++k)
        {
            if (m_objective.GetWeights()[k] > 0 && point.selection.GetMerit(k) == 0)
            {
                return false;
            }
        }
        point.score = SetPowers(point.selection, POWER_TOLERANCE);
        return true;
    }

    /// A start has paid only for the links in use. A user with none keeps all to choose from.
    void CloseUnusedLinks(AnySelection& selection) const
    {
        const auto& antennas = selection.GetAllocation().antennas;
        for (uint32_t k = 0; k < m_model.GetNUsers(); ++k)
        {
            const uint32_t first = m_model.GetFirstLink(k);
            const uint32_t last = m_model.GetFirstLink(k + 1);
            const bool hasNone = std::none_of(antennas.begin() + first,
                                              antennas.begin() + last,
                                              std::mem_fn(&AntennaSet::any));
            for (uint32_t l = first; l < last; ++l)
            {
                selection.SetOpen(l, hasNone || antennas[l].any());
            }
        }
    }

    /// Makes a new start near the best point. @return whether it is worth following
    bool Perturb(const Point& best, Point& trial, SplitMix& random)
    {
        const double shakeShare =
            m_objective.GetKind() == Objective::MAX_MIN ? SHAKE_SHARE_MAX_MIN : SHAKE_SHARE;
        m_stiffness.Draw(random);
        if (random.Uniform() < shakeShare)
        {
            trial = best;
            SetPowers(trial.selection, POWER_TOLERANCE);
            Prepare(trial.selection);
            m_knapsack.Shake(trial.selection, 1 + random.Below(MOST_SHAKEN), random);
            SelectAntennas(trial.selection);
            SetPowers(trial.selection, POWER_TOLERANCE);
            return true;
        }

        // Local optima differ in which users send loudly and lean on their nearest APs. A selection
        // pulls the powers back to where it was made, so new powers need all antennas back too.
        const double redrawnShare = std::clamp(REDRAWN_USERS / m_model.GetNUsers(),
                                               LEAST_REDRAWN_SHARE,
                                               MOST_REDRAWN_SHARE);
        RealVector power = best.selection.GetAllocation().power;
        for (uint32_t k = 0; k < m_model.GetNUsers(); ++k)
        {
            if (random.Uniform() < redrawnShare)
            {
                power[k] = random.Uniform() < FULL_POWER_SHARE
                               ? 1
                               : std::exp(-LOG_POWER_SPAN * random.Uniform());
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
        const double worthwhile = WORTHWHILE_GAIN * best.score.value /
                                  std::max(m_model.GetNUsers(), FEWEST_USERS_COUNTED);
        return m_objective.GetKind() == Objective::ENERGY_EFFICIENCY || best.score.reach < 1 ||
               trial.unbudgeted - HOPED_BUDGET_COST * budgetCost > best.score.value + worthwhile;
    }

    /// Alternates the steps until they gain little, or until the rival is out of reach.
    void Converge(Point& point, const Score& rival)
    {
        AnySelection selection = point.selection;
        point.score = {};
        bool exchanges = false;
        for (int round = 0; round < MAX_ROUNDS; ++round)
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
            else if (score.reach < 1 && previous.reach == 1 && m_stiffness.Raise())
            {
                // The step went past what the powers could make good: take a shorter one.
                selection = point.selection;
                SetPowers(selection, POWER_TOLERANCE);
                continue;
            }
            const Score hoped{score.reach,
                              score.value + HOPED_GAIN_FACTOR * (score.value - previous.value)};
            if (round > 0 && (!score.Beats(previous, ROUND_TOLERANCE) ||
                              (score.reach == 1 && rival.Beats(hoped))))
            {
                if (exchanges || rival.Beats(point.score, EXCHANGE_MARGIN))
                {
                    return;
                }
                exchanges = true;
            }
        }
    }

    /// Brings the weights and the running sums up to the powers.
    void Prepare(AnySelection& selection) const
    {
        if constexpr (!IS_SHAPED)
        {
            if (m_problem.GetSettings().optimalWeights)
            {
                selection.OptimizeWeights();
            }
        }
        selection.Refresh();
    }

    void SelectAntennas(AnySelection& selection) const
    {
        for (uint32_t k = 0; k < m_model.GetNUsers(); ++k)
        {
            selection.ImproveUser(k);
        }
    }

    Score Rate(const IndexedAllocation& allocation, const RealVector& sinr) const
    {
        const bool needsDraw = m_objective.GetKind() == Objective::ENERGY_EFFICIENCY;
        return m_objective.Rate(
            sinr,
            needsDraw ? m_model.GetDrawW(allocation, m_problem.GetSettings().powerModel) : 1);
    }

    /// @return the SINRs at the new powers
    RealVector StepPowers(Selection& selection, double tolerance)
    {
        selection.GetCoupling(m_coupling);
        m_power = selection.GetAllocation().power;
        m_powerControl.Improve(m_coupling, tolerance, m_power);
        selection.SetPowers(m_power);
        return m_coupling.GetSinr(m_power);
    }

    RealVector StepPowers(ShapedSelection& selection, double tolerance)
    {
        const auto step = [&](const Coupling& coupling, RealVector& power) {
            m_powerControl.Improve(coupling, tolerance, power);
        };
        return selection.FollowPowers(m_objective, step, tolerance);
    }

    /// The power step, which also tells the knapsack what the users are worth.
    Score SetPowers(AnySelection& selection, double tolerance)
    {
        const RealVector sinr = StepPowers(selection, tolerance);
        const IndexedAllocation& allocation = selection.GetAllocation();
        const Score score = Rate(allocation, sinr);
        m_sinrWorth.Anchor(allocation.power,
                           sinr,
                           m_powerControl.GetMultipliers(),
                           score,
                           m_stiffness.Get());
        return score;
    }

    /// Settles the powers and weights finely, and frees the antennas of silent users.
    void Finish(AnySelection& selection, Solution& solution)
    {
        RealVector sinr = StepPowers(selection, FINAL_TOLERANCE);
        IndexedAllocation allocation = selection.GetAllocation();
        for (uint32_t l = 0; l < m_model.GetLinks().size(); ++l)
        {
            if (allocation.power[m_model.GetLinks()[l].user] == 0)
            {
                allocation.antennas[l].reset();
            }
        }
        if (m_problem.GetSettings().optimalWeights && !IS_SHAPED)
        {
            SetOptimalWeights(m_model, allocation);
            m_model.GetCoupling(allocation, m_coupling);
            sinr = m_coupling.GetSinr(allocation.power);
        }
        solution.history.back() = Rate(allocation, sinr).value;
        solution.allocation = m_model.Export(allocation);
    }

    const Problem& m_problem;
    const LinkModel& m_model;
    const AnySelection m_allOn;
    const ObjectiveFunction m_objective;
    SinrWorth m_sinrWorth;
    PowerControl m_powerControl;
    Knapsack<AnySelection> m_knapsack;
    Coupling m_coupling;
    RealVector m_power; //!< Work space of the power step
    Stiffness m_stiffness;
};

} // namespace

std::optional<Problem>
MakeSmoothProblem(const Problem& problem)
{
    ProblemSettings settings = problem.GetSettings();
    if (settings.objective != Objective::MAX_MIN && settings.leastSe.maxCoeff() == 0)
    {
        return std::nullopt;
    }
    settings.objective = Objective::PROPORTIONAL_FAIR;
    settings.userWeights.setOnes();
    settings.leastSe.setZero();
    return Problem(problem.GetSnapshot(), settings, problem.GetServedUsers());
}

Problem
WithPapersFading(const Problem& problem)
{
    return {problem.GetSnapshot().WithFading({}), problem.GetSettings(), problem.GetServedUsers()};
}

Solution
SolveJointly(const Problem& problem, const SolverOptions& options)
{
    const Snapshot& snapshot = problem.GetSnapshot();
    if (snapshot.GetShapes() && problem.GetSettings().usersPerSlot > 0)
    {
        return SolveJointly(WithPapersFading(problem), options);
    }
    std::vector<Allocation> hints;
    if (const auto smooth = MakeSmoothProblem(problem))
    {
        hints.push_back(SolveJointly(*smooth, options).allocation);
    }
    if (snapshot.GetShapes() && options.start.power.size() == 0)
    {
        // It costs little, and where the shapes hardly matter it keeps chance from losing to it.
        hints.push_back(SolveJointly(WithPapersFading(problem), options).allocation);
    }
    const LinkModel model(snapshot, problem.GetServedUsers(), problem.GetSettings().usersPerSlot);
    if (snapshot.GetShapes())
    {
        ShapedRates rates(model, problem.GetSettings().optimalWeights, SIZE_MAX);
        return JointSearch(problem, model, ShapedSelection(rates)).Run(options, hints);
    }
    const auto order = AntennaOrder::Make(snapshot.GetAdcs());
    return JointSearch(problem, model, Selection(model, order, model.GetFullAllocation()))
        .Run(options, hints);
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-mmse-joint.h"

#include "../../radio/cell-free-combiner-kinds.h"
#include "../../radio/cell-free-turn-rates.h"
#include "../cell-free-optimal-weights.h"
#include "../cell-free-power-control.h"
#include "../joint/cell-free-joint.h"
#include "../joint/cell-free-knapsack.h"
#include "../joint/cell-free-stiffness.h"
#include "cell-free-central-selection.h"
#include "cell-free-local-selection.h"
#include "cell-free-mmse-starts.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// The relative gains at which the alternation and one power step on a fixed coupling stop.
constexpr double ROUND_TOLERANCE = 1e-3;
constexpr double POWER_TOLERANCE = 5e-5;

/// A guard on the rounds of one alternation, which a tolerance normally ends.
constexpr int MAX_ROUNDS = 20;

/// How closely the powers follow a rate whose coupling moves with them.
struct Accuracy
{
    double tolerance; //!< The relative gain at which to stop
    int steps;        //!< The most couplings to take
};

/// On the deterministic equivalent, in the search and between two real rates.
constexpr Accuracy SEARCHING{1e-3, 4};
constexpr Accuracy FOLLOWING{2e-4, 8};

/// On the real rate: in a later decision, which the next soon replaces; for a point of a first
/// decision that may be the best; and for its result.
constexpr Accuracy TRACKING{1e-2, 8};
constexpr Accuracy JUDGING{5e-3, 8};
constexpr Accuracy FINISHING{1e-4, 20};

/// The powers aim this many tolerances above a target.
constexpr double MARGIN_FACTOR = 3;

/// A target counts as met in the search if a new coupling leaves this share of it.
constexpr double NEARLY_MET = 0.98;

/// A point whose real rate misses a target gets this many corrected alternations.
constexpr int MAX_CORRECTIONS = 3;

/// A slope holds only nearby, so a start comes down to the budget by this factor at a time, in at
/// most so many steps.
constexpr double BUDGET_STEP = 0.6;
constexpr int MAX_BUDGET_STEPS = 8;

/// The share of restarts that draw new powers. A central combiner's powers have few local optima.
constexpr double REDRAW_SHARE_CENTRAL = 0.1;
constexpr double REDRAW_SHARE_LOCAL = 0.4;

/// Such a restart draws about this many powers, with logarithms uniform over this span below full.
constexpr double REDRAWN_USERS = 3;
constexpr double LOG_POWER_SPAN = 4;

/// The others throw from one to this many switches.
constexpr uint32_t MOST_SHAKEN = 3;

/// A restart is followed if it begins within this share of one user's part of the best objective.
constexpr double PROMISING_LOSS = 0.02;

/// A restart must promise this share of the real rate's tolerance to be worth one.
constexpr double WORTHWHILE_SHARE = 0.1;

bool
UsesCentralCombiner(const Snapshot& snapshot)
{
    return IsCentral(GetNearestKind(snapshot.GetRadio().combiner, snapshot.GetRadio().ownCombiner));
}

/// Takes power steps, each on the coupling at the last powers. @return the score for a draw of 1 W
template <typename AnySelection>
Score
FollowPowers(const ObjectiveFunction& objective,
             PowerControl& control,
             Accuracy accuracy,
             AnySelection& selection,
             Coupling& coupling)
{
    RealVector power = selection.GetAllocation().power;
    Score promised;
    for (int step = 0;; ++step)
    {
        selection.Linearize(coupling);
        Score score = objective.Rate(coupling.GetSinr(power), 1);
        if (step == accuracy.steps)
        {
            score.reach = promised.reach == 1 && score.reach > NEARLY_MET ? 1 : score.reach;
            return score;
        }
        control.Improve(coupling, POWER_TOLERANCE, power);
        selection.SetPowers(power);
        promised = objective.Rate(coupling.GetSinr(power), 1);
        if (promised.reach <= score.reach * (1 + accuracy.tolerance) &&
            std::abs(promised.value - score.value) <= accuracy.tolerance * score.value)
        {
            return promised;
        }
    }
}

template <typename AnySelection>
class MmseSearch
{
  public:
    /// @param allOn a selection on the model
    MmseSearch(const Problem& problem, const LinkModel& model, const AnySelection& allOn)
        : m_problem(problem),
          m_model(model),
          m_objective(problem.GetSnapshot(), problem.GetSettings(), problem.GetServedUsers()),
          m_sinrWorth(m_objective),
          m_powerControl(m_objective),
          m_knapsack(problem, model, m_sinrWorth),
          m_best{allOn, {}}
    {
    }

    /// Searches from everything on.
    void StartAfresh()
    {
        Point point = m_best;
        point.selection.Reset();
        Descend(point);
        Converge(point, {});
        Judge(point);
    }

    /// Searches from the last decision. @return false if that leaves a user that counts with no
    /// antenna
    bool Resume(const Allocation& start)
    {
        Point point = m_best;
        point.selection.Adopt(start, GetPowerModel().linkW > 0);
        point.selection.Linearize(m_coupling);
        if (Starves(m_coupling.signal))
        {
            return false;
        }
        m_judging = TRACKING;
        if (NeedsExactSinrs())
        {
            // The start is near the end, so a correction here saves some later.
            const RealVector sinr = Measure(m_model.Export(point.selection.GetAllocation())).second;
            Correct(point.selection, sinr, MARGIN_FACTOR * m_judging.tolerance);
        }
        point.score = SetPowers(point.selection, SEARCHING);
        Converge(point, {});
        Judge(point);
        return true;
    }

    /// Searches from another allocation too.
    void StartFrom(const Allocation& start)
    {
        Point point = m_best;
        point.selection.Adopt(start, GetPowerModel().linkW > 0);
        point.score = SetPowers(point.selection, SEARCHING);
        Converge(point, {});
        JudgeIfPromising(point);
    }

    /// Keeps an allocation as it is, if it is the best by the real rate.
    void Consider(Allocation allocation)
    {
        Measure(std::move(allocation));
    }

    /// Whether the result misses a target, or leaves a user with nothing where all must have a
    /// rate.
    bool FallsShort() const
    {
        const bool isFair = m_objective.GetKind() == Objective::MAX_MIN ||
                            m_objective.GetKind() == Objective::PROPORTIONAL_FAIR;
        return m_resultScore.reach < 1 || (isFair && m_resultStarves);
    }

    Solution Restart(uint32_t effort, bool finish)
    {
        Solution solution;
        solution.history.push_back(m_resultScore.value);
        SplitMix random(SplitMix::HashBits(m_model.GetSnrs().sum()));
        for (uint32_t restart = 0; restart < effort; ++restart)
        {
            Point trial = m_best;
            if (Perturb(trial, random))
            {
                Converge(trial, m_best.score);
                JudgeIfPromising(trial);
            }
            solution.history.push_back(m_resultScore.value);
        }
        if (finish && NeedsExactSinrs())
        {
            m_best.selection.Adopt(m_result, GetPowerModel().linkW > 0);
            Settle(m_best, m_result.links, FINISHING);
            solution.history.back() = m_resultScore.value;
        }
        solution.allocation = m_result;
        return solution;
    }

  private:
    struct Point
    {
        AnySelection selection;
        Score score; //!< By the deterministic equivalent
    };

    const PowerModel& GetPowerModel() const
    {
        return m_problem.GetSettings().powerModel;
    }

    /// Whether a user that counts has a value of 0.
    bool Starves(const RealVector& values) const
    {
        return (m_objective.GetWeights().array() > 0 && values.array() == 0).any();
    }

    bool NeedsExactSinrs() const
    {
        return m_objective.HasTargets() || m_objective.GetKind() == Objective::MAX_MIN;
    }

    /// The power step, which also tells the knapsack what the users are worth.
    Score SetPowers(AnySelection& selection, Accuracy accuracy)
    {
        Score score = FollowPowers(m_objective, m_powerControl, accuracy, selection, m_coupling);
        const IndexedAllocation& allocation = selection.GetAllocation();
        if (m_objective.GetKind() == Objective::ENERGY_EFFICIENCY)
        {
            const double drawW = m_model.GetDrawW(allocation, GetPowerModel());
            score.value = drawW > 0 ? score.value / drawW : 0;
        }
        m_sinrWorth.Anchor(allocation.power,
                           m_coupling.GetSinr(allocation.power),
                           m_powerControl.GetMultipliers(),
                           score,
                           m_stiffness.Get());
        return score;
    }

    /// Brings a point with everything on near the budget.
    void Descend(Point& point)
    {
        SetPowers(point.selection, SEARCHING);
        point.selection.ChooseLinks(m_sinrWorth, true);
        point.score = SetPowers(point.selection, SEARCHING);
        double budgetW = m_model.GetDrawW(point.selection.GetAllocation(), GetPowerModel());
        const double factor = std::min(
            BUDGET_STEP,
            std::pow(m_problem.GetBudgetW() / std::max(budgetW, TINY), 1.0 / MAX_BUDGET_STEPS));
        for (budgetW *= factor; budgetW > m_problem.GetBudgetW(); budgetW *= factor)
        {
            m_knapsack.SetBudgetW(budgetW);
            m_knapsack.Fit(point.selection);
            point.score = SetPowers(point.selection, SEARCHING);
        }
        m_knapsack.SetBudgetW(m_problem.GetBudgetW());
    }

    /// Moves a copy of the best point. @return whether it is worth following
    bool Perturb(Point& trial, SplitMix& random)
    {
        m_stiffness.Draw(random);
        const bool isCentral = std::is_same_v<AnySelection, CentralSelection>;
        if (random.Uniform() < (isCentral ? REDRAW_SHARE_CENTRAL : REDRAW_SHARE_LOCAL))
        {
            RealVector power = trial.selection.GetAllocation().power;
            for (uint32_t k = 0; k < power.size(); ++k)
            {
                if (random.Uniform() * power.size() < REDRAWN_USERS)
                {
                    power[k] =
                        random.Below(2) == 0 ? 1 : std::exp(-LOG_POWER_SPAN * random.Uniform());
                }
            }
            trial.selection.SetPowers(power);
            trial.selection.Linearize(m_coupling);
            trial.selection.ChooseLinks(m_sinrWorth, true);
            SetPowers(trial.selection, SEARCHING);
            trial.selection.ChooseLinks(m_sinrWorth, false);
        }
        else
        {
            SetPowers(trial.selection, SEARCHING);
            m_knapsack.Shake(trial.selection, 1 + random.Below(MOST_SHAKEN), random);
        }
        trial.score = SetPowers(trial.selection, SEARCHING);
        const double users = m_objective.GetKind() == Objective::MAX_MIN ? 1 : m_model.GetNUsers();
        return trial.score.reach < 1 || !m_best.score.Beats(trial.score, PROMISING_LOSS / users);
    }

    /**
     * Alternates antennas and powers until they gain little, or until the rival is out of reach.
     * The point must be the one of the last SetPowers().
     */
    void Converge(Point& point, const Score& rival)
    {
        AnySelection selection = point.selection;
        if (!IsWithinBudget(m_model.GetDrawW(selection.GetAllocation(), GetPowerModel()),
                            m_problem.GetBudgetW()))
        {
            point.score = {};
        }
        for (int round = 0; round < MAX_ROUNDS; ++round)
        {
            selection.ChooseLinks(m_sinrWorth, false);
            m_knapsack.Fit(selection);
            m_knapsack.Exchange(selection);
            const Score score = SetPowers(selection, SEARCHING);
            const Score previous = point.score;
            if (score.Beats(previous))
            {
                point = {selection, score};
            }
            else if (score.reach < 1 && previous.reach == 1 && m_stiffness.Raise())
            {
                // The step went past what the powers could make good: take a shorter one.
                selection = point.selection;
                SetPowers(selection, SEARCHING);
                continue;
            }
            const Score hoped{score.reach, score.value + 2 * (score.value - previous.value)};
            if (!score.Beats(previous, ROUND_TOLERANCE) ||
                (previous.reach == 1 && rival.Beats(hoped)))
            {
                return;
            }
        }
    }

    /// Rates an allocation by the real rate, and keeps it if it is the best so far.
    std::pair<Score, RealVector> Measure(Allocation allocation)
    {
        const Snapshot& snapshot = m_problem.GetSnapshot();
        for (auto& link : allocation.links)
        {
            link.antennas = allocation.power[link.user] > 0 ? link.antennas : AntennaSet();
        }
        if (m_problem.GetSettings().optimalWeights)
        {
            FitMmseWeights(m_problem, allocation);
        }
        const RealVector sinr =
            ComputeSlotSinr(snapshot, allocation, m_problem.GetSettings().usersPerSlot);
        const double drawW = GetPowerModel().GetDrawW(snapshot, allocation);
        const Score score = m_objective.Rate(sinr, drawW);
        if (score.Beats(m_resultScore) && IsWithinBudget(drawW, m_problem.GetBudgetW()))
        {
            m_result = std::move(allocation);
            m_resultScore = score;
            m_resultStarves = Starves(sinr);
        }
        return {score, sinr};
    }

    /// Aiming a margin above the targets ends the steps on the right side of them.
    void Correct(AnySelection& selection, const RealVector& sinr, double margin)
    {
        selection.Linearize(m_coupling);
        selection.Calibrate(
            m_coupling.GetSinr(selection.GetAllocation().power),
            (m_objective.GetTargets().array() > 0).select(sinr / (1 + margin), sinr));
    }

    /**
     * Corrects the point by the real rate. Where single SINRs matter, the powers follow until the
     * two agree.
     * @param links the point's, or those of an allocation that it has adopted
     * @return the best real score on the way
     */
    Score Settle(Point& point, std::vector<Link> links, Accuracy accuracy)
    {
        AnySelection& selection = point.selection;
        Score best;
        double margin = MARGIN_FACTOR * accuracy.tolerance;
        for (int step = 0; step < accuracy.steps; ++step)
        {
            const auto [score, sinr] = Measure({selection.GetAllocation().power, links});
            best = score.Beats(best) ? score : best;
            margin *= step > 1 && score.reach < 1 && point.score.reach == 1 ? 2 : 1;
            Correct(selection, sinr, margin);
            if (!NeedsExactSinrs())
            {
                point.score = score;
                break;
            }
            point.score = SetPowers(selection, FOLLOWING);
            const Score unbiased{std::min(point.score.reach * (1 + margin), 1.0),
                                 point.score.value};
            if (!unbiased.Beats(score, accuracy.tolerance))
            {
                break;
            }
        }
        return best;
    }

    /// Makes the point the best one, if the real rate agrees.
    void Judge(Point& point)
    {
        for (int correction = 0;; ++correction)
        {
            const double promised = point.score.reach;
            const Score real =
                Settle(point, m_model.Export(point.selection.GetAllocation()).links, m_judging);
            if (real.Beats(m_bestReal))
            {
                m_best = point;
                m_bestReal = real;
            }
            if (real.reach == 1 || promised < 1 || correction == MAX_CORRECTIONS)
            {
                return;
            }
            Converge(point, {});
        }
    }

    void JudgeIfPromising(Point& point)
    {
        if (point.score.Beats(m_best.score, WORTHWHILE_SHARE * m_judging.tolerance))
        {
            Judge(point);
        }
    }

    const Problem& m_problem;
    const LinkModel& m_model;
    const ObjectiveFunction m_objective;
    SinrWorth m_sinrWorth;
    PowerControl m_powerControl;
    Knapsack<AnySelection> m_knapsack;
    Coupling m_coupling;
    Stiffness m_stiffness;
    Point m_best; //!< Where restarts begin
    Score m_bestReal;
    Accuracy m_judging{JUDGING};
    Allocation m_result; //!< The best of all that were measured
    Score m_resultScore;
    bool m_resultStarves{false};
};

template <typename AnySelection>
Solution
RunSearch(const Problem& problem,
          const SolverOptions& options,
          const LinkModel& model,
          const AnySelection& allOn)
{
    MmseSearch<AnySelection> search(problem, model, allOn);
    const bool isCold = options.start.power.size() == 0 || !search.Resume(options.start);
    if (isCold || search.FallsShort())
    {
        search.StartAfresh();
        if (const auto smooth = MakeSmoothProblem(problem))
        {
            MmseSearch<AnySelection> hint(*smooth, model, allOn);
            hint.StartAfresh();
            search.StartFrom(hint.Restart(0, false).allocation);
        }
        if (problem.GetSettings().objective == Objective::ENERGY_EFFICIENCY)
        {
            // From above, a dear ADC on which one user has come to lean is never given up.
            search.StartFrom(MakeFrugalAllocation(problem));
        }
        for (const Allocation& lone : ListLoneUsers(problem))
        {
            search.Consider(lone);
            search.StartFrom(lone);
        }
        const Allocation forMaximumRatio =
            SolveJointly(WithMaximumRatio(problem), options).allocation;
        search.Consider(forMaximumRatio);
        search.StartFrom(forMaximumRatio);
    }
    if (isCold && problem.GetSnapshot().GetShapes())
    {
        // The equivalents see no angles, so only this makes sure that knowing the shapes never
        // loses.
        const Allocation forPapersFading =
            SolveJointlyForMmse(WithPapersFading(problem), options).allocation;
        search.Consider(forPapersFading);
        search.StartFrom(forPapersFading);
    }
    return search.Restart(options.effort, isCold);
}

} // namespace

Solution
SolveJointlyForMmse(const Problem& problem, const SolverOptions& options)
{
    const LinkModel model(problem.GetSnapshot(),
                          problem.GetServedUsers(),
                          problem.GetSettings().usersPerSlot);
    return UsesCentralCombiner(problem.GetSnapshot())
               ? RunSearch(problem, options, model, CentralSelection(model))
               : RunSearch(problem,
                           options,
                           model,
                           LocalSelection(model, problem.GetSettings().optimalWeights));
}

void
FitMmsePowers(const LinkModel& model,
              const ObjectiveFunction& objective,
              IndexedAllocation& allocation)
{
    const auto fit = [&](auto selection) {
        PowerControl control(objective);
        Coupling coupling;
        selection.SetPowers(allocation.power);
        FollowPowers(objective, control, FOLLOWING, selection, coupling);
        allocation.power = selection.GetAllocation().power;
    };
    if (UsesCentralCombiner(model.GetSnapshot()))
    {
        fit(CentralSelection(model));
    }
    else
    {
        fit(LocalSelection(model, false));
    }
}

void
FitMmseWeights(const Problem& problem, Allocation& allocation)
{
    const Snapshot& snapshot = problem.GetSnapshot();
    const uint32_t usersPerSlot = problem.GetSettings().usersPerSlot;
    if (usersPerSlot == 0 || UsesCentralCombiner(snapshot))
    {
        UseBestWeights(snapshot, allocation);
        return;
    }

    // The real moments hold for one set of senders, and the weights must serve for all sets.
    const LinkModel model(snapshot, ListServedUsers(snapshot, allocation), usersPerSlot);
    LocalSelection selection(model, true);
    selection.Adopt(allocation, false);
    Coupling coupling;
    selection.Linearize(coupling);
    IndexedAllocation weighted = model.GetFullAllocation();
    model.Import(allocation, weighted);
    weighted.weights = selection.GetAllocation().weights;
    allocation = model.Export(weighted);
}

Problem
WithMaximumRatio(const Problem& problem)
{
    const Snapshot& snapshot = problem.GetSnapshot();
    RadioParameters radio = snapshot.GetRadio();
    ProblemSettings settings = problem.GetSettings();
    settings.optimalWeights &= !UsesCentralCombiner(snapshot); // Which takes no weights
    radio.combiner = CombinerKind::MR;
    radio.ownCombiner = nullptr;
    return {Snapshot(snapshot.GetGains(),
                     snapshot.GetAdcs(),
                     snapshot.GetPilots(),
                     radio,
                     snapshot.GetShapes()),
            settings,
            problem.GetServedUsers()};
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-joint.h"

#include "cell-free-knapsack.h"
#include "cell-free-optimal-weights.h"
#include "cell-free-power-control.h"

#include <cmath>

namespace ns3::cellfree
{

namespace
{

double
P(const char* n, double d)
{
    const char* v = getenv(n);
    return v ? atof(v) : d;
}

class JointSearch
{
  public:
    explicit JointSearch(const Problem& problem)
        : m_problem(problem),
          m_model(problem.GetSnapshot(), problem.GetServedUsers()),
          m_order(Selection::OrderAntennas(problem.GetSnapshot())),
          m_goal(problem),
          m_valuation(m_goal),
          m_powerControl(m_goal),
          m_knapsack(problem, m_model, m_valuation)
    {
    }

    Solution Run(const SolverOptions& options)
    {
        Solution solution;
        Point best = options.start.power.size() > 0 ? Resume(options.start)
                                                    : Begin(RealVector::Ones(m_model.users));
        Converge(best, {});
        solution.history.push_back(best.score.value);
        Point trial = best;
        for (uint32_t restart = 0; restart < options.effort; ++restart)
        {
            trial = best;
            Perturb(trial);
            Converge(trial, best.score);
            if (trial.score.Beats(best.score))
            {
                std::swap(best, trial);
            }
            solution.history.push_back(best.score.value);
        }
        solution.history.back() = Finish(best).value;
        solution.allocation = m_model.Export(best.selection.candidate);
        return solution;
    }

  private:
    struct Point
    {
        Selection selection;
        Score score;
    };

    /// A start from everything on. The budget comes in once users and powers have settled a little.
    Point Begin(const RealVector& power)
    {
        Point point{{m_model, m_order, m_model.GetFullCandidate()}, {}};
        point.selection.candidate.power = power;
        for (int round = 0; round < 2; ++round)
        {
            Prepare(point.selection);
            SelectAntennas(point.selection);
            SetPowers(point.selection, POWER_TOLERANCE);
        }
        Prepare(point.selection);
        return point;
    }

    Point Resume(const Allocation& start)
    {
        Candidate candidate = m_model.GetFullCandidate();
        std::fill(candidate.antennas.begin(), candidate.antennas.end(), AntennaSet());
        m_model.Import(start, candidate);
        if (!m_problem.GetSettings().optimalWeights)
        {
            std::fill(candidate.weights.begin(), candidate.weights.end(), 1);
        }
        Point point{{m_model, m_order, std::move(candidate)}, {}};
        Selection& selection = point.selection;
        Prepare(selection);
        SelectAntennas(selection);
        // No step would give a user without antennas any power, or a user without power antennas.
        for (uint32_t k = 0; k < m_model.users; ++k)
        {
            if (m_goal.weights[k] > 0 && selection.GetMerit(k) == 0)
            {
                return Begin(RealVector::Ones(m_model.users));
            }
        }
        SetPowers(selection, POWER_TOLERANCE);
        Prepare(selection);
        return point;
    }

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
        m_model.GetCoupling(candidate, m_coupling);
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

    /// Alternates the steps until they gain little, or until the rival is out of reach.
    void Converge(Point& point, const Score& rival)
    {
        constexpr int maxRounds = 30;
        static const double tolerance = P("TOL", 1e-4);
        static const double hope = P("HOPE", 3);
        Selection selection = point.selection;
        point.score = {};
        bool exchanges = rival.reach < 0;
        for (int round = 0; round < maxRounds; ++round)
        {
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
                point = {selection, score};
            }
            else if (score.reach < 1 && previous.reach == 1 && m_stiffness < 1e6)
            {
                // The step went past what the powers could make good: take a shorter one.
                m_stiffness *= 8;
                selection = point.selection;
                SetPowers(selection, POWER_TOLERANCE);
                Prepare(selection);
                continue;
            }
            const Score hoped{score.reach, score.value + hope * (score.value - previous.value)};
            if (round > 0 &&
                (!score.Beats(previous, tolerance) || (score.reach == 1 && rival.Beats(hoped))))
            {
                if (exchanges || rival.Beats(point.score, P("NEAR", 1e-3)))
                {
                    return;
                }
                exchanges = true;
            }
            Prepare(selection);
        }
    }

    void Perturb(Point& point)
    {
        static const double pFresh = P("FRESH", 0.15);
        static const double pShake = P("SHAKE", 0.3);
        static const double span = P("SPAN", 3);
        static const double share = P("SHARE", 0.15);
        Selection& selection = point.selection;
        m_stiffness = std::exp(8 * m_random.Uniform() - 2);
        const double kind = m_random.Uniform();
        if (kind < pFresh)
        {
            RealVector power(m_model.users);
            for (uint32_t k = 0; k < m_model.users; ++k)
            {
                power[k] = std::exp(-span * m_random.Uniform());
            }
            point = Begin(power);
            return;
        }
        if (kind < pFresh + pShake)
        {
            SetPowers(selection, POWER_TOLERANCE);
            Prepare(selection);
            m_knapsack.Shake(selection, 1 + m_random.Below(3), m_random);
            SelectAntennas(selection);
        }
        else
        {
            for (uint32_t i = 1 + m_random.Below(1 + share * m_model.users); i > 0; --i)
            {
                double& power = selection.candidate.power[m_random.Below(m_model.users)];
                const double draw = m_random.Uniform();
                power = power < 0.5 && draw < 0.6
                            ? 1
                            : power * std::exp(-1 - span * m_random.Uniform());
            }
            Prepare(selection);
            SelectAntennas(selection);
        }
        SetPowers(selection, POWER_TOLERANCE);
        Prepare(selection);
    }

    /// Settles the powers and weights finely, and frees the antennas of silent users.
    Score Finish(Point& point)
    {
        Candidate& candidate = point.selection.candidate;
        SetPowers(point.selection, 1e-9);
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

    const double POWER_TOLERANCE = P("PTOL", 2e-5);

    const Problem& m_problem;
    const LinkModel m_model;
    const Selection::AntennaOrder m_order;
    const Goal m_goal;
    Valuation m_valuation;
    PowerControl m_powerControl;
    Knapsack m_knapsack;
    Coupling m_coupling;
    SplitMix m_random{static_cast<uint64_t>(
        P("SEED", 1))}; //!< A fixed sequence, so that the scheme is deterministic
    double m_stiffness{1};
};

} // namespace

Solution
SolveJointly(const Problem& problem, const SolverOptions& options)
{
    return JointSearch(problem).Run(options);
}

} // namespace ns3::cellfree

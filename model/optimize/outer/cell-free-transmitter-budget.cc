// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-transmitter-budget.h"

#include "../cell-free-fit-weights.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

/// The first ceiling lets the users draw at most this share of the budget, and none lets them draw
/// more than the second.
constexpr double FIRST_USERS_SHARE = 0.5;
constexpr double MOST_USERS_SHARE = 0.9;

class BudgetSplit
{
  public:
    BudgetSplit(const Problem& problem, const SolverOptions& options, const InnerSolver& solve)
        : m_problem(problem),
          m_options(options),
          m_solve(solve),
          m_settings(problem.GetSettings()),
          m_userW(problem.GetSnapshot().GetRadio().dataPowerW /
                  m_settings.powerModel.amplifierEfficiency),
          m_allUsersW(m_userW * problem.GetSnapshot().GetNUsers()),
          m_best(problem)
    {
        m_settings.powerModel.amplifierEfficiency = 0;
    }

    Solution Run(bool searches)
    {
        const double budgetW = m_problem.GetBudgetW();
        const double highest = std::min(1.0, MOST_USERS_SHARE * budgetW / m_allUsersW);
        const double first = std::min(1.0, FIRST_USERS_SHARE * budgetW / m_allUsersW);
        const RealVector& start = m_options.start.power;
        std::vector<double> ceilings{first};
        if (searches && start.size() > 0 && start.maxCoeff() > 0)
        {
            ceilings = {std::min(highest, 1.5 * start.maxCoeff()),
                        std::min(highest, start.maxCoeff() / 1.5)};
        }
        else if (searches)
        {
            ceilings = {highest, first / 1.5, first / 3, first / 8, first / 25};
        }
        for (double ceiling : ceilings)
        {
            Try(ceiling, budgetW - ceiling * m_allUsersW);
        }
        const Allocation found = m_best.Get().allocation;
        if (!searches || found.power.maxCoeff() == 0)
        {
            return m_best.Get();
        }
        // Most users stay below the ceiling, which leaves watts for the APs.
        const double leftW = budgetW - m_userW * found.power.sum();
        if (m_settings.objective != Objective::ENERGY_EFFICIENCY)
        {
            Try(found.power.maxCoeff(), leftW);
            return m_best.Get();
        }
        // The users' draw makes more hardware pay than the inner solver can know.
        m_settings.objective = Objective::SUM_SE;
        for (double usersShare : {0.25, 1.0, 3.0})
        {
            Try(found.power.maxCoeff(),
                std::min(leftW, GetApsW(found) + usersShare * (budgetW - leftW)));
        }
        return m_best.Get();
    }

  private:
    double GetApsW(const Allocation& allocation) const
    {
        return m_settings.powerModel.GetDrawW(m_problem.GetSnapshot(), allocation);
    }

    void Try(double ceiling, double apsW)
    {
        if (apsW <= 0)
        {
            return;
        }
        const Snapshot& snapshot = m_problem.GetSnapshot();
        RadioParameters radio = snapshot.GetRadio();
        radio.dataPowerW *= ceiling;
        const Snapshot quieter =
            Snapshot(snapshot.GetGains(), snapshot.GetAdcs(), snapshot.GetPilots(), radio)
                .WithFading(snapshot.GetFading());
        SolverOptions options = m_options;
        options.start.power = (options.start.power / ceiling).cwiseMin(1);
        Solution solution =
            m_solve(PoseWithBudget(quieter, m_settings, m_problem.GetServedUsers(), apsW), options);
        const RealVector shares = solution.allocation.power;
        double affordable = 1;
        if (shares.maxCoeff() > 0)
        {
            const double leftW =
                std::max(m_problem.GetBudgetW() - GetApsW(solution.allocation), 0.0);
            affordable = std::min(1 / shares.maxCoeff(), leftW / (m_userW * shares.sum()));
        }
        // Raising all powers alike raises every SINR.
        for (double scale : {affordable, std::min(ceiling, affordable)})
        {
            solution.allocation.power = (scale * shares).cwiseMin(1);
            FitWeights(m_problem, solution.allocation);
            m_best.Offer(solution);
        }
    }

    const Problem& m_problem;
    const SolverOptions& m_options;
    const InnerSolver& m_solve;
    ProblemSettings m_settings; //!< Of the inner problems
    double m_userW;             //!< One user's draw at full power
    double m_allUsersW;
    BestSolution m_best;
};

} // namespace

Solution
SolveWithTransmitters(const Problem& problem,
                      const SolverOptions& options,
                      bool searches,
                      const InnerSolver& solve)
{
    return BudgetSplit(problem, options, solve).Run(searches);
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/optimize/cell-free-schemes.h"
#include "../cell-free-test-support.h"

#include "ns3/cell-free-rate.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-serving-sets");

/// AP m hears user m best, and AP 2 does not hear user 0.
Snapshot
MakeSnapshot()
{
    const RealMatrix gains{{9e-11, 2e-11, 1e-11}, {1e-11, 8e-11, 3e-11}, {0, 2e-11, 7e-11}};
    return {gains, ParseAdcList("2,high"), {0, 1, 0}};
}

ServedUsers
ListLinks(const Allocation& allocation)
{
    ServedUsers served(3);
    for (const auto& link : allocation.links)
    {
        served[link.ap].push_back(link.user);
    }
    return served;
}

CELL_FREE_TEST(SetsAreSortedAndChecked)
{
    ProblemSettings settings;
    settings.usersPerAp = 2;
    const auto pose = [&](const ServedUsers& served) {
        return Problem(MakeSnapshot(), settings, served);
    };
    const Problem problem = pose({{2, 1}, {}, {1, 0}});
    NS_TEST_EXPECT_MSG_EQ((problem.GetServedUsers() == ServedUsers{{1, 2}, {}, {1}}),
                          true,
                          "sorted, and without the pair that has no gain");
    NS_TEST_EXPECT_MSG_EQ(problem.GetBudgetW(),
                          Problem(MakeSnapshot(), settings).GetBudgetW(),
                          "the budget");
    EXPECT_REFUSAL(pose({{0}, {1}}), "2 serving sets for 3 APs");
    EXPECT_REFUSAL(pose({{0}, {3}, {2}}), "AP 1 serves user 3; users run from 0 to 2");
    EXPECT_REFUSAL(pose({{0}, {1}, {2, 2}}), "AP 2 serves user 2 twice");
    EXPECT_REFUSAL(pose({{0, 1, 2}, {1}, {2}}), "AP 0 serves 3 users");
}

CELL_FREE_TEST(EverySchemeObeysTheSets)
{
    const ServedUsers all{{0, 1, 2}, {0, 1, 2}, {1, 2}};
    for (const auto& served : {ServedUsers{{2}, {0}, {1}}, {{1}, {}, {2}}, {{}, {}, {}}})
    {
        for (uint32_t trial = 0; trial < 2 * OBJECTIVES.size(); ++trial)
        {
            ProblemSettings settings;
            settings.usersPerAp = 1;
            settings.objective = OBJECTIVES[trial / 2].first;
            settings.leastSe = RealVector::Constant(3, 0.05 * (trial % 2));
            const Problem problem(MakeSnapshot(), settings, served);
            for (const auto& [scheme, name] : SCHEMES)
            {
                if (!CanPursue(scheme, settings.objective))
                {
                    continue;
                }
                SolverOptions options;
                options.iterations = 4;
                const Solution solution = Solve(problem, scheme, options);
                const std::string label = Concat(name, ", trial ", trial);
                // An AP has one place, and least-energy leaves it empty if the link is of no use.
                ServedUsers links = ListLinks(solution.allocation);
                for (std::size_t m = 0; m < links.size(); ++m)
                {
                    const bool isLeftOut =
                        settings.objective == Objective::LEAST_ENERGY && links[m].empty();
                    NS_TEST_EXPECT_MSG_EQ(
                        (isLeftOut || links[m] == (ServesAll(scheme) ? all : served)[m]),
                        true,
                        label);
                }
                const double expected =
                    ServesAll(scheme)
                        ? Solve(Problem(MakeSnapshot(), settings), scheme, options).history.back()
                        : problem.Evaluate(solution.allocation);
                EXPECT_CLOSE(solution.history.back(), expected, 1e-8, label);
            }
        }
    }
}

CELL_FREE_TEST(JointKeepsTheSetsForItsSecondProblem)
{
    // The built-in association would refuse three users for one place.
    ProblemSettings settings;
    settings.usersPerAp = 1;
    settings.objective = Objective::MAX_MIN;
    const Snapshot snapshot(RealMatrix{{9e-11, 2e-11, 1e-11}}, ParseAdcList("2,high"), {0, 1, 2});
    const RealVector se =
        ComputeUplinkSe(snapshot, Solve(Problem(snapshot, settings, {{2}})).allocation);
    NS_TEST_EXPECT_MSG_EQ(se[0] + se[1], 0, "the users left out");
    NS_TEST_EXPECT_MSG_GT(se[2], 0, "the user that is served");
}

} // namespace

} // namespace ns3::cellfree

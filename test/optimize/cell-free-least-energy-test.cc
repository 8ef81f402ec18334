// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/optimize/cell-free-fronthaul-limit.h"
#include "../../model/optimize/cell-free-schemes.h"
#include "../radio/cell-free-test-combiners.h"

#include "ns3/cell-free-rate.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-least-energy");

ProblemSettings
MakeSettings(uint32_t users, double uplinkSe, double downlinkSe = 0)
{
    ProblemSettings settings;
    settings.objective = Objective::LEAST_ENERGY;
    settings.usersPerAp = users;
    settings.energyBudget = 1;
    settings.optimalWeights = true;
    settings.powerModel.apAwakeW = 0.825;
    settings.powerModel.rfChainW = 0.2;
    settings.leastSe.setConstant(users, uplinkSe);
    settings.leastDownlinkSe.setConstant(users, downlinkSe);
    return settings;
}

double
GetDrawW(const Problem& problem, const Allocation& allocation)
{
    return problem.GetSettings().powerModel.GetDrawW(problem.GetSnapshot(), allocation);
}

/// The se that all users can have at once on these links, by steps on the public rate.
double
FindCommonSe(const Snapshot& snapshot, Allocation allocation)
{
    RealVector sinr;
    for (int step = 0; step < 30; ++step)
    {
        sinr = ComputeUplinkSinr(snapshot, WithOptimalWeights(snapshot, allocation));
        if (sinr.minCoeff() == 0)
        {
            break;
        }
        allocation.power = allocation.power.cwiseQuotient(sinr);
        allocation.power /= allocation.power.maxCoeff();
    }
    return ToSpectralEfficiency(sinr.minCoeff());
}

CELL_FREE_TEST(ToyNetworksReachTheOptimumOfBruteForce)
{
    SplitMix random(1);
    for (int trial = 0; trial < 8; ++trial)
    {
        const Snapshot snapshot = MakeRandomSnapshot(random, 3, 3, 2 + trial % 2, "1,3");
        const Allocation full = Problem(snapshot).GetFullAllocation();
        const double leastSe = (0.2 + 0.08 * trial) * FindCommonSe(snapshot, full);
        const Problem problem(snapshot, MakeSettings(3, leastSe));
        double leastW = INFINITY;
        for (uint32_t code = 1; code < 64; ++code)
        {
            Allocation allocation = full;
            for (auto& link : allocation.links)
            {
                link.antennas = (code >> (2 * link.ap)) & 3;
            }
            // The search keeps a margin, so a set that barely does is not asked of it.
            if (GetDrawW(problem, allocation) < leastW &&
                FindCommonSe(snapshot, allocation) >= 1.04 * leastSe)
            {
                leastW = GetDrawW(problem, allocation);
            }
        }
        const Allocation found = Solve(problem).allocation;
        NS_TEST_EXPECT_MSG_GT_OR_EQ(ComputeUplinkSe(snapshot, found).minCoeff(),
                                    leastSe,
                                    "trial " << trial);
        NS_TEST_EXPECT_MSG_LT(GetDrawW(problem, found), 1.003 * leastW, "trial " << trial);
        NS_TEST_EXPECT_MSG_EQ(problem.Evaluate(found),
                              GetDrawW(problem, found),
                              "the objective is the draw");
    }
}

CELL_FREE_TEST(EveryCombinerAndPrecoderMeetsBothDirectionsOnFewAps)
{
    SplitMix random(2);
    for (uint32_t trial = 0; trial < 20; ++trial)
    {
        const auto& [kind, name] = COMBINERS[trial % 5];
        const auto rule =
            trial % 3 == 0 ? DownlinkPowerRule::MAX_MIN : DownlinkPowerRule::BY_PRECODER;
        const Snapshot snapshot = WithKind(
            WithRandomFading(random, MakeDrop(trial, 50, 6), trial % 4 == 3 ? ALL_EFFECTS : 0),
            kind,
            rule);
        ProblemSettings settings =
            MakeSettings(6, trial % 7 == 0 ? 0 : 0.2, trial % 4 == 1 && trial % 7 != 0 ? 0 : 0.2);
        settings.optimalWeights = trial % 2 == 0;
        settings.usersPerAp = 3 + random.Below(4);
        settings.association = ASSOCIATION_RULES[random.Below(4)].first;
        settings.powerModel.amplifierEfficiency = 0.4 * random.Below(2);
        settings.powerModel.linkW = 0.05 * random.Below(2);
        settings.fronthaulBps = 700e6 * random.Below(2);
        const Problem problem(snapshot, settings);
        const Solution solution = Solve(problem);
        const Allocation& found = solution.allocation;
        const RealVector down = ComputeDownlinkSinr(snapshot, found, settings.powerModel)
                                    .unaryExpr(&ToSpectralEfficiency);
        NS_TEST_EXPECT_MSG_GT_OR_EQ(ComputeUplinkSe(snapshot, found).minCoeff(),
                                    settings.leastSe[0],
                                    "trial " << trial);
        NS_TEST_EXPECT_MSG_GT_OR_EQ(down.minCoeff(),
                                    settings.leastDownlinkSe[0],
                                    "trial " << trial);
        NS_TEST_EXPECT_MSG_EQ(solution.usersBelowLeast.size(), 0, "trial " << trial);
        NS_TEST_EXPECT_MSG_LT(GetDrawW(problem, found),
                              0.15 * problem.GetBudgetW(),
                              "trial " << trial);

        const FronthaulLimit limit(snapshot.GetRadio(), settings);
        std::vector<uint32_t> links(50);
        for (const auto& link : found.links)
        {
            NS_TEST_EXPECT_MSG_LT_OR_EQ(++links[link.ap], limit.GetMostLinks(), "trial " << trial);
            NS_TEST_EXPECT_MSG_EQ(limit.Allows(snapshot.GetAdcs()[link.ap], link.antennas),
                                  true,
                                  "trial " << trial);
        }
    }
}

CELL_FREE_TEST(AShortfallIsSharedInProportion)
{
    const Snapshot snapshot = MakeDrop(1, 30, 4);
    for (const auto& [budget, scale] : {std::pair(0.08, 1.0), {1.0, 20.0}})
    {
        ProblemSettings settings = MakeSettings(4, 0);
        settings.leastSe << scale, 2 * scale, scale, 3 * scale;
        settings.energyBudget = budget;
        const Problem problem(snapshot, settings);
        const Solution solution = Solve(problem);
        const RealVector shares =
            ComputeUplinkSe(snapshot, solution.allocation).cwiseQuotient(settings.leastSe);
        NS_TEST_EXPECT_MSG_EQ(solution.usersBelowLeast.size(), 4, "all fall short");
        EXPECT_CLOSE(shares.minCoeff(), shares.maxCoeff(), 0.05, "budget " << budget);
        NS_TEST_EXPECT_MSG_LT_OR_EQ(GetDrawW(problem, solution.allocation),
                                    problem.GetBudgetW(),
                                    "the budget");
        settings.leastSe *= 1.15 * shares.maxCoeff();
        NS_TEST_EXPECT_MSG_EQ(Solve(Problem(snapshot, settings)).usersBelowLeast.empty(),
                              false,
                              "not much more is possible");
    }
}

CELL_FREE_TEST(UsersWithoutHopeOrDemandCostNothing)
{
    const Snapshot drop = MakeDrop(2, 30, 4);
    RealMatrix gains = drop.GetGains();
    gains.col(1) *= 1e-5;
    gains.col(2).setZero();
    ProblemSettings settings = MakeSettings(4, 0.5);
    settings.leastSe[3] = 0;
    const Problem problem({gains, drop.GetAdcs(), drop.GetPilots()}, settings);
    const Solution solution = Solve(problem);
    NS_TEST_EXPECT_MSG_EQ((solution.usersBelowLeast == std::vector<uint32_t>{1, 2}),
                          true,
                          "who falls short");
    NS_TEST_EXPECT_MSG_LT(GetDrawW(problem, solution.allocation),
                          2,
                          "one AP serves the one that is left");
    const Problem idle(drop, MakeSettings(4, 0));
    NS_TEST_EXPECT_MSG_EQ(GetDrawW(idle, Solve(idle).allocation), 0, "no demand");
}

CELL_FREE_TEST(TransmittersThatCountSendNoLouderThanNeeded)
{
    const Snapshot snapshot(RealMatrix::Constant(1, 1, 1e-9), ParseAdcList("high"), {0});
    ProblemSettings settings = MakeSettings(1, 0.5);
    settings.powerModel.amplifierEfficiency = 0.4;
    const double se = ComputeUplinkSe(snapshot, Solve(Problem(snapshot, settings)).allocation)[0];
    NS_TEST_EXPECT_MSG_EQ_TOL(se, 0.51, 0.01, "nearly 1 bit/s/Hz at full power");
}

CELL_FREE_TEST(ALaterDecisionFollowsTheDemandBothWays)
{
    const Snapshot snapshot = MakeDrop(3, 50, 8);
    SolverOptions warm;
    warm.effort = 2;
    for (double leastSe : {0.1, 1.5, 0.1})
    {
        const Problem problem(snapshot, MakeSettings(8, leastSe));
        warm.start = Solve(problem, Scheme::UC_JOINT, warm).allocation;
        NS_TEST_EXPECT_MSG_GT_OR_EQ(ComputeUplinkSe(snapshot, warm.start).minCoeff(),
                                    leastSe,
                                    "met");
        NS_TEST_EXPECT_MSG_LT(GetDrawW(problem, warm.start),
                              1.1 + 1.2 * GetDrawW(problem, Solve(problem).allocation),
                              "near a first decision");
    }
}

CELL_FREE_TEST(UnfitPairsAreRefused)
{
    const Snapshot snapshot = MakeDrop(1, 3, 2);
    ProblemSettings settings = MakeSettings(2, 1, 1);
    EXPECT_REFUSAL(Solve(Problem(snapshot, settings), Scheme::UC_BPSO_SCA),
                   "does not search for the least draw");
    settings.objective = Objective::SUM_SE;
    EXPECT_REFUSAL(Problem(snapshot, settings), "only the objective least-energy");
}

} // namespace

} // namespace ns3::cellfree

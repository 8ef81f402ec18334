// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/optimize/cell-free-limiting-users.h"
#include "../../model/optimize/cell-free-schemes.h"
#include "../cell-free-test-support.h"

#include "ns3/cell-free-pilots.h"
#include "ns3/cell-free-rate.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-objectives");

RealVector
SolveForSe(const Snapshot& snapshot, const ProblemSettings& settings)
{
    return ComputeUplinkSe(snapshot, Solve(Problem(snapshot, settings)).allocation);
}

CELL_FREE_TEST(PowerStepReachesThePeersFigures)
{
    Arguments flags = GetCaseFlags("peers/ngo-m20-k8", GetPath("out"), false);
    flags.emplace_back("--scheme=cf-sca");
    const Solved sum = SolveWithFlags(flags);
    NS_TEST_EXPECT_MSG_GT(sum.problem.Evaluate(sum.solution.allocation),
                          5.00421 - 5e-6,
                          "the best known sum se");
    flags.emplace_back("--objective=max-min");
    const Solved fair = SolveWithFlags(flags);
    for (const auto& terms :
         ComputeUplinkTerms(fair.problem.GetSnapshot(), fair.solution.allocation))
    {
        EXPECT_CLOSE(terms.GetSinr(), 0.0533012962, 1e-8, "max-min");
    }
}

CELL_FREE_TEST(OptimalWeightsNeverLowerASinr)
{
    SplitMix random(1);
    for (int trial = 0; trial < 30; ++trial)
    {
        const Snapshot snapshot = MakeRandomSnapshot(random, 8, 6, 1 + trial % 6, "1,2,high");
        const Allocation start = MakeRandomAllocation(random, snapshot, trial % 2 == 0);
        const Allocation best = WithOptimalWeights(snapshot, start);
        Allocation nudged = best;
        for (auto& link : nudged.links)
        {
            link.weight *= 1 + 0.02 * (random.Uniform() - 0.5);
        }
        for (const Allocation& other : {start, nudged})
        {
            NS_TEST_EXPECT_MSG_GT(
                (ComputeUplinkSe(snapshot, best) - ComputeUplinkSe(snapshot, other)).minCoeff(),
                -1e-12,
                "trial " << trial);
        }
    }
    ProblemSettings settings;
    const double equal = SolveForSe(MakeDrop(0, 30, 14), settings).sum();
    settings.optimalWeights = true;
    NS_TEST_EXPECT_MSG_GT(SolveForSe(MakeDrop(0, 30, 14), settings).sum(),
                          equal,
                          "inside the alternation");
}

CELL_FREE_TEST(EachObjectiveWinsByItsOwnMeasure)
{
    for (uint32_t drop = 0; drop < 16; ++drop)
    {
        const Snapshot snapshot =
            drop < 6 ? MakeDrop(drop, 30, drop % 2 == 0 ? 8 : 14) : MakeDrop(drop, 20, 3);
        ProblemSettings settings;
        settings.energyBudget = drop < 4 ? 0.75 : drop % 3 == 0 || drop < 6 ? 0.1 : 0.003;
        settings.powerModel.apAwakeW = drop % 3 == 0 ? 0.1 : 0;
        std::array<std::array<double, 4>, 4> measures{}; // Of those that are maximised
        for (std::size_t i = 0; i < measures.size(); ++i)
        {
            settings.objective = OBJECTIVES[i].first;
            const Allocation allocation = Solve(Problem(snapshot, settings)).allocation;
            const RealVector se = ComputeUplinkSe(snapshot, allocation);
            measures[i] = {se.sum(),
                           std::exp(se.array().log().mean()),
                           se.minCoeff(),
                           se.sum() / settings.powerModel.GetDrawW(snapshot, allocation)};
        }
        for (std::size_t i = 0; i < measures.size(); ++i)
        {
            for (const auto& other : measures)
            {
                NS_TEST_EXPECT_MSG_GT(measures[i][i],
                                      0.998 * other[i],
                                      OBJECTIVES[i].second << ", drop " << drop);
            }
        }
    }
}

CELL_FREE_TEST(JointMatchesExhaustiveUnderEveryObjective)
{
    SplitMix random(2);
    for (uint32_t trial = 0; trial < 48; ++trial)
    {
        const bool dearLinks = trial >= 16;
        ProblemSettings settings;
        settings.objective = OBJECTIVES[trial % 4].first;
        settings.energyBudget = 0.6;
        settings.powerModel.apAwakeW = trial < 8 ? 0 : 0.2;
        settings.powerModel.linkW = trial < 8 ? 0 : dearLinks ? 0.3 : 0.03;
        const Problem problem(MakeRandomSnapshot(random, 3, 2, 1 + trial / 4 % 2, "2,high"),
                              settings);
        const Allocation joint = Solve(problem).allocation;
        const Allocation best = Solve(problem, Scheme::EXHAUSTIVE).allocation;

        // Three APs, each with its two ADCs, gain control and two links.
        const double budgetW =
            0.6 * 3 *
            (4 * 3e-5 + 0.1229 + 0.002 + (trial < 8 ? 0 : 0.2 + 2 * settings.powerModel.linkW));
        for (const Allocation& allocation : {joint, best})
        {
            NS_TEST_EXPECT_MSG_LT(settings.powerModel.GetDrawW(problem.GetSnapshot(), allocation),
                                  budgetW * (1 + 1e-9),
                                  "trial " << trial);
        }
        const double share = problem.Evaluate(joint) / problem.Evaluate(best);
        NS_TEST_EXPECT_MSG_LT(share, 1.01, "nothing beats every selection, trial " << trial);
        // With dear links the budget buys only a few, and one wrong choice costs several percent.
        NS_TEST_EXPECT_MSG_GT(share, (dearLinks ? 0.95 : 0.99), "trial " << trial);
    }
}

CELL_FREE_TEST(DearLinksKeepTheBudget)
{
    const Snapshot snapshot = MakeDrop(0, 50, 8);
    const double budgetW = 0.1 * 50 * (14 * 3e-5 + 0.1229 + 0.002 + 5 * 0.2);
    for (bool maxMin : {true, false})
    {
        ProblemSettings settings;
        settings.energyBudget = 0.1;
        settings.powerModel.linkW = 0.2;
        settings.objective = maxMin ? Objective::MAX_MIN : Objective::SUM_SE;
        settings.leastSe = RealVector::Constant(8, maxMin ? 0 : 0.5);
        const Allocation allocation = Solve(Problem(snapshot, settings)).allocation;
        NS_TEST_EXPECT_MSG_LT(settings.powerModel.GetDrawW(snapshot, allocation),
                              budgetW,
                              "max-min: " << maxMin);
        NS_TEST_EXPECT_MSG_GT_OR_EQ(ComputeUplinkSe(snapshot, allocation).minCoeff(),
                                    0.5,
                                    "max-min: " << maxMin);
    }
}

CELL_FREE_TEST(NamesTheUsersThatHoldMaxMinDown)
{
    using Users = std::vector<uint32_t>;
    const auto name = [](const RealMatrix& gains, Objective objective = Objective::MAX_MIN) {
        ProblemSettings settings;
        settings.objective = objective;
        return FindLimitingUsers(
            Problem({gains, ParseAdcList("1,2,3,high"), AssignPilots("round-robin", gains, 10)},
                    settings));
    };
    for (uint32_t drop = 0; drop < 40; ++drop)
    {
        RealMatrix gains = MakeDrop(drop, drop % 2 == 0 ? 50 : 30, 4 + drop % 13).GetGains();
        NS_TEST_EXPECT_MSG_EQ(name(gains).size(), 0, "ordinary drop " << drop);
        gains.col(0).setZero();
        NS_TEST_EXPECT_MSG_EQ(name(gains).size(), 0, "no link holds nobody down, drop " << drop);
        gains.col(3).setConstant(1e-14);
        NS_TEST_EXPECT_MSG_EQ((name(gains) == Users{3}), true, "drop " << drop);
        gains.col(1).setConstant(1e-17);
        NS_TEST_EXPECT_MSG_EQ((name(gains) == Users{1, 3}), true, "drop " << drop);
        NS_TEST_EXPECT_MSG_EQ(name(gains, Objective::SUM_SE).size(), 0, "drop " << drop);
    }
}

CELL_FREE_TEST(AWeightRaisesItsUser)
{
    const Snapshot snapshot = MakeDrop(3, 30, 8);
    ProblemSettings settings;
    const RealVector plain = SolveForSe(snapshot, settings);
    uint32_t weakest = 0;
    plain.minCoeff(&weakest);
    settings.userWeights = RealVector::Ones(8);
    settings.userWeights[weakest] = 10;
    const RealVector weighted = SolveForSe(snapshot, settings);
    NS_TEST_EXPECT_MSG_GT(weighted[weakest], 1.05 * plain[weakest], "its own rate");
    NS_TEST_EXPECT_MSG_GT(weighted.dot(settings.userWeights),
                          plain.dot(settings.userWeights),
                          "the weighted sum");
}

CELL_FREE_TEST(LeastSeIsMetOrReported)
{
    for (uint32_t drop = 0; drop < 3; ++drop)
    {
        const Snapshot snapshot = MakeDrop(drop, 30, 8);
        ProblemSettings settings;
        settings.objective = Objective::MAX_MIN;
        const Allocation fairest = Solve(Problem(snapshot, settings)).allocation;
        const double reachable = ComputeUplinkSe(snapshot, fairest).minCoeff();
        for (const auto& [objective, name] : OBJECTIVES)
        {
            settings.objective = objective;
            settings.leastSe = RealVector::Constant(8, 0.8 * reachable);
            const Problem problem(snapshot, settings);
            const Solution met = Solve(problem);
            NS_TEST_EXPECT_MSG_EQ(met.usersBelowLeast.size(), 0, name);
            NS_TEST_EXPECT_MSG_GT_OR_EQ(ComputeUplinkSe(snapshot, met.allocation).minCoeff(),
                                        0.8 * reachable,
                                        name);
            const double ratio = problem.Evaluate(met.allocation) / problem.Evaluate(fairest);
            const bool savesEnergy = objective == Objective::LEAST_ENERGY;
            NS_TEST_EXPECT_MSG_GT((savesEnergy ? 1 / ratio : ratio), 0.98, name);

            settings.leastSe.setConstant(20);
            const Solution missed = Solve(Problem(snapshot, settings));
            NS_TEST_EXPECT_MSG_EQ(missed.usersBelowLeast.size(), 8, name);
            NS_TEST_EXPECT_MSG_GT(ComputeUplinkSe(snapshot, missed.allocation).minCoeff(),
                                  (savesEnergy ? 0.9 : 0.98) * reachable,
                                  name << ": the best effort");
        }
    }
}

CELL_FREE_TEST(HopelessUserDoesNotDragTheOthersDown)
{
    RealMatrix gains = MakeDrop(0, 30, 4).GetGains();
    gains.col(2) *= 1e-6;
    const Snapshot snapshot(gains, ParseAdcList("1,2,3,high"), {0, 1, 2, 3});
    ProblemSettings settings;
    const double unconstrained = SolveForSe(snapshot, settings).sum();
    settings.leastSe = RealVector::Constant(4, 0.5);
    const Problem problem(snapshot, settings);
    const Solution solution = Solve(problem);
    NS_TEST_EXPECT_MSG_EQ((solution.usersBelowLeast == std::vector<uint32_t>{2}),
                          true,
                          "only the far user is reported");
    EXPECT_CLOSE(problem.Evaluate(solution.allocation),
                 unconstrained,
                 0.01,
                 "the others keep their rates");
}

CELL_FREE_TEST(ApsSleepWhenThatPays)
{
    // An AP costs over 10 W awake, so the budget pays for at most 9 of 30.
    ProblemSettings settings;
    settings.powerModel.apAwakeW = 10;
    settings.energyBudget = 0.3;
    const Problem problem(MakeDrop(4, 30, 6), settings);
    const Allocation allocation = Solve(problem).allocation;
    const auto on = allocation.GetAntennasOn(30);
    NS_TEST_EXPECT_MSG_EQ(std::count_if(on.begin(), on.end(), std::mem_fn(&AntennaSet::any)),
                          9,
                          "APs awake");
    NS_TEST_EXPECT_MSG_GT(problem.Evaluate(allocation),
                          problem.Evaluate(Solve(problem, Scheme::UC_BPSO_SCA).allocation),
                          "the right ones");
}

CELL_FREE_TEST(RefusesWhatMakesNoSense)
{
    ProblemSettings settings;
    settings.objective = Objective::MAX_MIN;
    EXPECT_REFUSAL(Solve(Problem(MakeDrop(0, 4, 2), settings), Scheme::CF_RPC),
                   "cf-rpc optimises nothing, so it cannot pursue the objective max-min");
    settings.userWeights = RealVector::LinSpaced(2, 1, 2);
    EXPECT_REFUSAL(Problem(MakeDrop(0, 4, 2), settings), "no user weights");
    EXPECT_REFUSAL(Problem(MakeDrop(0, 4, 3), settings), "2 user weights for 3 users");
    settings.energyBudget = 75;
    EXPECT_REFUSAL(Problem(MakeDrop(0, 4, 2), settings), "at most 1");
}

CELL_FREE_TEST(UsersWithoutALinkAreLeftOut)
{
    RealMatrix gains = MakeDrop(5, 10, 4).GetGains();
    gains.col(1).setZero();
    gains.row(2).setZero();
    for (const auto& [objective, name] : OBJECTIVES)
    {
        ProblemSettings settings;
        settings.objective = objective;
        settings.optimalWeights = true;
        settings.leastSe = RealVector::Constant(4, objective == Objective::LEAST_ENERGY ? 0.01 : 0);
        const RealVector se = SolveForSe({gains, ParseAdcList("1,high"), {0, 0, 1, 2}}, settings);
        NS_TEST_EXPECT_MSG_EQ((se.allFinite() && se[1] == 0 && se.sum() > 0), true, name);
        NS_TEST_EXPECT_MSG_EQ(
            SolveForSe({0 * gains, ParseAdcList("1,high"), {0, 0, 1, 2}}, settings).sum(),
            0,
            name << ", no link at all");
    }
}

} // namespace

} // namespace ns3::cellfree

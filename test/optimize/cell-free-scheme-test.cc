// SPDX-License-Identifier: GPL-2.0-only

#include "../../helper/files/cell-free-cells.h"
#include "../../helper/files/cell-free-text-file.h"
#include "../../model/optimize/cell-free-association.h"
#include "../../model/optimize/cell-free-schemes.h"
#include "../../model/optimize/paper/cell-free-search.h"
#include "../cell-free-test-support.h"

#include "ns3/cell-free-rate.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-schemes");

/// The flags of a row of the optimum cases, and its best known sum se.
std::vector<std::pair<Arguments, double>>
ListOptimumCases(const std::string& out)
{
    std::vector<std::pair<Arguments, double>> cases;
    const TextFile file = TextFile::Load(GetCasePath("optimum/best.csv"));
    for (std::size_t i = 1; i < file.lines.size(); ++i)
    {
        const Cells row = SplitCells(file.lines[i], ',');
        cases.emplace_back(Arguments{"--gains=" + GetCasePath("optimum/" + row[0]),
                                     "--adcBits=" + row[1],
                                     "--pilotLength=" + row[2],
                                     "--usersPerAp=" + row[3],
                                     "--energyBudget=" + row[4],
                                     "--pilots=round-robin",
                                     "--out=" + out},
                           std::stod(row[5]));
    }
    return cases;
}

CELL_FREE_TEST(AssociationServesEveryUser)
{
    // Users 1 and 2 are both left over and both hear AP 0 best: the paper's loop would never end.
    RealMatrix variances(3, 3);
    variances << 9, 8, 7, 6, 2, 3, 5, 1, 0.5;
    using Served = std::vector<std::vector<uint32_t>>;
    NS_TEST_EXPECT_MSG_EQ((Associate(variances, 1) == Served{{1}, {2}, {0}}), true, "by hand");
    NS_TEST_EXPECT_MSG_EQ((Associate(variances, 2) == Served{{0, 1}, {0, 2}, {0, 1}}),
                          true,
                          "the strongest two");
    EXPECT_REFUSAL(Associate(variances.topRows(2), 1), "cannot serve 3 users");
    for (uint32_t drop = 0; drop < 5; ++drop)
    {
        std::vector<bool> served(40);
        for (const auto& users : Associate(MakeDrop(drop, 40, 40).GetEstimateVariances(), 1))
        {
            served[users.at(0)] = true;
        }
        NS_TEST_EXPECT_MSG_EQ(std::count(served.begin(), served.end(), true),
                              40,
                              "no place to spare");
    }
}

CELL_FREE_TEST(AssociationMovesOthersAlong)
{
    // The last user hears only AP 0, and each of the others can move on by one AP.
    for (uint32_t size : {3, 7})
    {
        RealMatrix variances = RealMatrix::Zero(size, size);
        for (uint32_t k = 0; k + 1 < size; ++k)
        {
            variances(k, k) = 3;
            variances(k + 1, k) = 2;
        }
        variances(0, size - 1) = 1;
        const auto served = Associate(variances, 1);
        for (uint32_t m = 0; m < size; ++m)
        {
            NS_TEST_EXPECT_MSG_EQ(served[m].at(0),
                                  (m + size - 1) % size,
                                  "AP " << m << " of " << size);
        }
    }
}

CELL_FREE_TEST(AssociationRanksByTheEstimateNotTheGain)
{
    // AP 0 hears user 2 least, but the others share a pilot, which nearly halves their gamma.
    const RealMatrix gains{{10e-10, 9e-10, 8e-10}, {1e-9, 0, 0}, {0, 1e-9, 0}, {0, 0, 1e-9}};
    ProblemSettings settings;
    settings.usersPerAp = 1;
    const Problem problem({gains, ParseAdcList("high"), {0, 0, 1}}, settings);
    NS_TEST_EXPECT_MSG_EQ(problem.GetServedUsers()[0].at(0), 2, "AP 0");
}

CELL_FREE_TEST(GeometricProgramIsSolvedToOptimality)
{
    SplitMix random(1);
    for (int trial = 0; trial < 20; ++trial)
    {
        const Problem problem(MakeRandomSnapshot(random, 8, 5, 3, "1,high"));
        Search search(problem, problem.GetServedUsers(), 1);
        Coupling coupling;
        search.GetModel().GetCoupling(search.GetModel().GetFullAllocation(), coupling);
        RealVector exponents(5);
        std::generate_n(exponents.data(), 5, [&random] { return 0.01 + 1.5 * random.Uniform(); });
        const auto cost = [&](const RealVector& power) {
            return (1 + (coupling.leakage.transpose() * power).array()).log().sum() -
                   exponents.dot(power.array().log().matrix());
        };
        RealVector power = RealVector::Ones(5);
        Sca().SolveGp(coupling, RealVector::Ones(5), exponents, power);

        // The program is convex, so a point that no nearby one beats is the optimum.
        for (int probe = 0; probe < 100; ++probe)
        {
            RealVector near = power;
            for (uint32_t k = 0; k < 5; ++k)
            {
                near[k] = std::min(near[k] * std::exp(2e-3 * (random.Uniform() - 0.5)), 1.0);
            }
            NS_TEST_EXPECT_MSG_GT(cost(near), cost(power) - 1e-10, "trial " << trial);
        }
    }
}

CELL_FREE_TEST(EverySchemeIsFeasibleAndNeverGoesDown)
{
    SplitMix random(2);
    const std::array<const char*, 4> profiles{"1,2,3,high", "high", "1,1", "2,5,high,high,8"};
    for (uint32_t trial = 0; trial < 48; ++trial)
    {
        const uint32_t aps = 1 + random.Below(10);
        const uint32_t users = 1 + random.Below(7);
        ProblemSettings settings;
        settings.usersPerAp = (users + aps - 1) / aps + random.Below(3);
        settings.energyBudget = trial % 6 == 0 ? 1 : std::pow(1e-3, random.Uniform());
        settings.optimalWeights = trial % 3 == 0;
        settings.objective = OBJECTIVES[trial < 24 ? 0 : random.Below(4)].first;
        settings.powerModel.rfChainW = trial % 5 == 0 ? 0.01 : 0;
        settings.powerModel.apAwakeW = trial % 5 < 2 ? 0.05 : 0;
        settings.powerModel.linkW = trial % 7 < 2 ? 0.02 : 0;
        const Problem problem(
            MakeRandomSnapshot(random, aps, users, 1 + random.Below(5), profiles[trial % 4]),
            settings);
        for (const auto& [scheme, name] : SCHEMES)
        {
            const uint32_t bits = aps * std::min(users, settings.usersPerAp) *
                                  problem.GetSnapshot().GetAdcs()[0].size();
            if (!CanPursue(scheme, settings.objective) ||
                (scheme == Scheme::EXHAUSTIVE && bits > 10))
            {
                continue;
            }
            SolverOptions options;
            options.iterations = 8;
            const Solution solution = Solve(problem, scheme, options);
            const Allocation& allocation = solution.allocation;
            const std::string label = Concat(name, ", trial ", trial);
            NS_TEST_EXPECT_MSG_EQ(
                (allocation.power.minCoeff() >= 0 && allocation.power.maxCoeff() <= 1),
                true,
                label);
            if (!ServesAll(scheme) && scheme != Scheme::UC_FULL)
            {
                NS_TEST_EXPECT_MSG_LT(
                    settings.powerModel.GetDrawW(problem.GetSnapshot(), allocation),
                    problem.GetBudgetW() * (1 + 1e-9),
                    label);
            }
            std::vector<uint32_t> load(aps);
            for (const auto& link : allocation.links)
            {
                const auto& served = problem.GetServedUsers()[link.ap];
                const bool allowed = std::count(served.begin(), served.end(), link.user) == 1 &&
                                     ++load[link.ap] <= settings.usersPerAp;
                NS_TEST_EXPECT_MSG_EQ((allowed || ServesAll(scheme)), true, label);
            }
            for (std::size_t i = 1; i < solution.history.size(); ++i)
            {
                NS_TEST_EXPECT_MSG_GT_OR_EQ(solution.history[i],
                                            solution.history[i - 1] * (1 - 1e-9),
                                            label << ", iteration " << i);
            }
            EXPECT_CLOSE(solution.history.back(), problem.Evaluate(allocation), 1e-8, label);
        }
    }
}

CELL_FREE_TEST(JointReachesTheBestKnown)
{
    const auto cases = ListOptimumCases(GetPath("out"));
    double sum = 0;
    for (const auto& [flags, best] : cases)
    {
        const auto [problem, solution] = SolveWithFlags(flags);
        const double share =
            ComputeUplinkSe(problem.GetSnapshot(), solution.allocation).sum() / best;
        NS_TEST_EXPECT_MSG_GT(share, 0.99, flags.front());
        sum += share;
    }
    NS_TEST_EXPECT_MSG_GT(sum / cases.size(), 0.997, "on average");
}

CELL_FREE_TEST(ExhaustiveFindsTheProvenOptimum)
{
    auto [flags, best] = ListOptimumCases(GetPath("out")).front();
    flags.emplace_back("--scheme=exhaustive");
    const auto [problem, solution] = SolveWithFlags(flags);
    NS_TEST_EXPECT_MSG_EQ(solution.selectionsVisited, 169 * 512, "feasible selections");
    NS_TEST_EXPECT_MSG_EQ_TOL(problem.Evaluate(solution.allocation), best, 1e-4, "the optimum");
    EXPECT_REFUSAL(Solve(Problem(MakeDrop(0, 50, 8)), Scheme::EXHAUSTIVE), "2^1000");
}

CELL_FREE_TEST(JointIsNeverUnderTheSwarm)
{
    uint32_t drop = 0;
    for (const auto& [aps, users] :
         {std::pair(20, 8), {32, 8}, {50, 4}, {50, 8}, {50, 16}, {64, 8}})
    {
        for (double budget : {0.75, 1.0})
        {
            ProblemSettings settings;
            settings.energyBudget = budget;
            const Problem problem(MakeDrop(drop++, aps, users), settings);
            NS_TEST_EXPECT_MSG_GT(problem.Evaluate(Solve(problem).allocation),
                                  problem.Evaluate(Solve(problem, Scheme::UC_BPSO_SCA).allocation),
                                  "drop " << drop);
        }
    }
}

CELL_FREE_TEST(JointIsDeterministicAndStartsWarm)
{
    const Problem problem(MakeDrop(1, 30, 12));
    SolverOptions options;
    const Solution first = Solve(problem, Scheme::UC_JOINT, options);
    options.seed = 99;
    NS_TEST_EXPECT_MSG_EQ(Solve(problem, Scheme::UC_JOINT, options).history.back(),
                          first.history.back(),
                          "the seed is not used");
    options.effort = 0;
    const double cold = Solve(problem, Scheme::UC_JOINT, options).history.back();
    NS_TEST_EXPECT_MSG_LT(cold, first.history.back(), "restarts pay");
    options.start = first.allocation;
    NS_TEST_EXPECT_MSG_GT(Solve(problem, Scheme::UC_JOINT, options).history.back(),
                          first.history.back() * (1 - 1e-5),
                          "a warm start keeps them");
}

CELL_FREE_TEST(SwarmBeatsAsManyRandomSelections)
{
    SolverOptions blind;
    blind.particles = 500;
    blind.iterations = 1;
    double gain = 0;
    for (uint32_t drop = 0; drop < 4; ++drop)
    {
        const Problem problem(MakeDrop(drop, 10, 4));
        gain += Solve(problem, Scheme::UC_BPSO_SCA).history.back() /
                Solve(problem, Scheme::UC_BPSO_SCA, blind).history.back() / 4;
    }
    NS_TEST_EXPECT_MSG_GT(gain, 1.03, "from following the best selections");
}

CELL_FREE_TEST(RandomSchemesDrawEvenly)
{
    // 4,000 antenna bits and 200 powers. The tolerances are four deviations.
    ProblemSettings settings;
    settings.energyBudget = 1;
    const Allocation drawn =
        Solve(Problem(MakeDrop(0, 200, 200), settings), Scheme::UC_RAS_RPC).allocation;
    double share = 0;
    for (const auto& link : drawn.links)
    {
        share += link.antennas.count() / 4000.0;
    }
    NS_TEST_EXPECT_MSG_EQ_TOL(share, 0.5, 0.032, "antennas");
    NS_TEST_EXPECT_MSG_EQ_TOL(drawn.power.mean(), 0.5, 0.082, "powers");
    NS_TEST_EXPECT_MSG_EQ_TOL(drawn.power.squaredNorm() / 200, 1.0 / 3, 0.085, "their squares");
}

CELL_FREE_TEST(TunedPowersAndWeightsAreALocalOptimum)
{
    for (Scheme scheme :
         {Scheme::UC_JOINT, Scheme::UC_BPSO_SCA, Scheme::UC_RAS_SCA, Scheme::CF_SCA})
    {
        ProblemSettings settings;
        settings.userWeights = RealVector::LinSpaced(8, 1, 4);
        SolverOptions options;
        options.iterations = 3;
        const Problem problem(MakeDrop(3, 20, 8), settings);
        const Allocation tuned = Solve(problem, scheme, options).allocation;
        for (uint32_t probe = 0; probe < 16; ++probe)
        {
            Allocation near = tuned;
            double& power = near.power[probe / 2];
            power = std::min(power * (probe % 2 == 0 ? 0.999 : 1.001), 1.0);
            NS_TEST_EXPECT_MSG_LT(problem.Evaluate(near),
                                  problem.Evaluate(tuned) * (1 + 1e-8),
                                  ToString(scheme) << ", the power of user " << probe / 2);
        }

        settings.optimalWeights = true;
        const Problem weighted(problem.GetSnapshot(), settings);
        const Allocation best = Solve(weighted, scheme, options).allocation;
        EXPECT_CLOSE(weighted.Evaluate(best),
                     weighted.Evaluate(WithOptimalWeights(problem.GetSnapshot(), best)),
                     1e-8,
                     ToString(scheme) << ", the weights");
    }
}

CELL_FREE_TEST(SwarmRunsAllIterationsUnlessImpatient)
{
    const Problem problem(MakeDrop(2, 10, 4));
    SolverOptions options;
    NS_TEST_EXPECT_MSG_EQ(Solve(problem, Scheme::UC_BPSO_RPC, options).history.size(),
                          50,
                          "by default");
    options.patience = 2;
    const auto history = Solve(problem, Scheme::UC_BPSO_RPC, options).history;
    NS_TEST_ASSERT_MSG_LT(history.size(), 50, "with patience");
    NS_TEST_EXPECT_MSG_EQ(history.back(),
                          history[history.size() - 3],
                          "two iterations without gain");
}

} // namespace

} // namespace ns3::cellfree

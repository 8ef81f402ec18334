// SPDX-License-Identifier: GPL-2.0-only

// The optimisers under the MMSE combiners.

#include "../../model/optimize/cell-free-limiting-users.h"
#include "../../model/optimize/cell-free-lone-sinrs.h"
#include "../../model/optimize/cell-free-schemes.h"
#include "../../model/optimize/mmse/cell-free-central-selection.h"
#include "../../model/optimize/mmse/cell-free-local-selection.h"
#include "../../model/optimize/mmse/cell-free-mmse-joint.h"
#include "../cell-free-test-support.h"

#include "ns3/cell-free-receiver.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-mmse-optimizer");

constexpr std::array KINDS{CombinerKind::L_MMSE,
                           CombinerKind::LP_MMSE,
                           CombinerKind::MMSE,
                           CombinerKind::P_MMSE};

/// The default ADCs, and round-robin pilots.
Snapshot
MakeSnapshot(const RealMatrix& gains, CombinerKind kind, uint32_t pilotLength = 10)
{
    RadioParameters radio;
    radio.combiner = kind;
    radio.pilotLength = pilotLength;
    std::vector<uint32_t> pilots;
    for (uint32_t k = 0; k < gains.cols(); ++k)
    {
        pilots.push_back(k % pilotLength);
    }
    return {gains, ParseAdcList("1,2,3,high"), pilots, radio};
}

CELL_FREE_TEST(ReachesTheBestKnownSumOnSamples)
{
    const std::string table = GetCasePath("optimum-mmse/best.csv");
    const RealVector budgets = ReadColumn(table, "energy_budget");
    const RealVector best = ReadColumn(table, "best_known_sum_se");
    NS_TEST_ASSERT_MSG_EQ(best.size(), 3, "cases");
    for (uint32_t i = 0; i < best.size(); ++i)
    {
        const Solved plain =
            SolveWithFlags({"--gains=" + GetCasePath(Concat("optimum-mmse/", i, "-m50-k8.csv")),
                            "--scheme=uc-full",
                            "--out=" + GetPath("out")});
        ProblemSettings settings;
        settings.usersPerAp = 8;
        settings.energyBudget = budgets[i];
        const Problem problem(
            MakeSnapshot(plain.problem.GetSnapshot().GetGains(), CombinerKind::MMSE),
            settings);
        ReceiverOptions options;
        options.blocks = 2000;
        double sum = 0;
        for (const auto& user :
             SimulateUplink(problem.GetSnapshot(), Solve(problem).allocation, options))
        {
            sum += user.se;
        }
        NS_TEST_EXPECT_MSG_GT(sum, 0.98 * best[i], "case " << i);
    }
}

CELL_FREE_TEST(TheEquivalentsFollowTheRealRate)
{
    // The search would hide a fault in them, since it falls back on the real rate.
    for (CombinerKind kind : KINDS)
    {
        for (uint32_t pilots : {4, 16})
        {
            const Problem problem(MakeSnapshot(MakeDrop(1, 40, 16).GetGains(), kind, pilots));
            const LinkModel model(problem.GetSnapshot(), problem.GetServedUsers());
            Allocation allocation = problem.GetFullAllocation();
            allocation.power = RealVector::LinSpaced(16, 0.1, 1);
            const auto approximate = [&](auto selection) -> RealVector {
                Coupling coupling;
                selection.SetPowers(allocation.power);
                selection.Linearize(coupling);
                return coupling.GetSinr(allocation.power).unaryExpr(&ToSpectralEfficiency);
            };
            const RealVector se = IsCentral(kind) ? approximate(CentralSelection(model))
                                                  : approximate(LocalSelection(model, false));
            const RealVector real = ComputeUplinkSe(problem.GetSnapshot(), allocation);
            const std::string label = Concat(NameOf(COMBINERS, kind), ", pilots ", pilots);
            EXPECT_CLOSE(se.sum(), real.sum(), 0.05, label);
            NS_TEST_EXPECT_MSG_LT((real - se).maxCoeff(), 0.5, label);

            // The central one takes the logarithm of a mean. For a user that leans on one Rayleigh
            // antenna, that is too high by Euler's constant, 0.83 bit.
            NS_TEST_EXPECT_MSG_LT((se - real).maxCoeff(), (IsCentral(kind) ? 0.83 : 0.5), label);
        }
    }
}

CELL_FREE_TEST(BeatsTheMaximumRatioAllocationUnderEveryObjective)
{
    for (CombinerKind kind : KINDS)
    {
        for (const auto& [objective, name] : OBJECTIVES)
        {
            ProblemSettings settings;
            settings.objective = objective;
            settings.energyBudget = 0.3;
            settings.powerModel.apAwakeW = objective == Objective::ENERGY_EFFICIENCY ? 0.1 : 0;
            settings.leastSe = RealVector::Constant(6, 0.5);
            const Problem problem(MakeSnapshot(MakeDrop(2, 30, 6).GetGains(), kind), settings);
            const double ratio = problem.Evaluate(Solve(problem).allocation) /
                                 problem.Evaluate(Solve(WithMaximumRatio(problem)).allocation);
            NS_TEST_EXPECT_MSG_GT((objective == Objective::LEAST_ENERGY ? 1 / ratio : ratio),
                                  1.05,
                                  NameOf(COMBINERS, kind) << ", " << name);
        }
    }
}

CELL_FREE_TEST(RealRatesAreEqualAndMeetTheLeastSe)
{
    for (CombinerKind kind : KINDS)
    {
        const std::string label = NameOf(COMBINERS, kind);
        const RealMatrix gains = MakeDrop(3, 30, 8).GetGains();
        const Snapshot snapshot = MakeSnapshot(gains, kind, 4);
        ProblemSettings settings;
        settings.objective = Objective::MAX_MIN;
        settings.energyBudget = 0.3;
        const RealVector equal =
            ComputeUplinkSe(snapshot, Solve(Problem(snapshot, settings)).allocation);
        EXPECT_CLOSE(equal.maxCoeff(), equal.minCoeff(), 2e-3, label);

        // Max-min has shown that this much can be had.
        settings.leastSe = RealVector::Constant(8, 0.9 * equal.minCoeff());
        for (Objective objective : {Objective::SUM_SE, Objective::ENERGY_EFFICIENCY})
        {
            settings.objective = objective;
            SolverOptions options;
            options.start = Solve(Problem(snapshot, settings)).allocation;
            NS_TEST_EXPECT_MSG_GT_OR_EQ(ComputeUplinkSe(snapshot, options.start).minCoeff(),
                                        settings.leastSe[0],
                                        label);
            options.effort = 2;
            const RealVector drift = RealVector::LinSpaced(8, 0.9, 1.2);
            const Snapshot later = MakeSnapshot(gains * drift.asDiagonal(), kind, 4);
            const Solution warm = Solve(Problem(later, settings), Scheme::UC_JOINT, options);
            NS_TEST_EXPECT_MSG_GT_OR_EQ(ComputeUplinkSe(later, warm.allocation).minCoeff(),
                                        settings.leastSe[0],
                                        label << ", warm");
        }
    }
}

CELL_FREE_TEST(AWarmStartFollowsNewUserWeights)
{
    for (CombinerKind kind : KINDS)
    {
        const Snapshot snapshot = MakeSnapshot(MakeDrop(4, 20, 6).GetGains(), kind);
        ProblemSettings settings;
        settings.energyBudget = 0.2;
        settings.userWeights = RealVector::Unit(6, 0);
        SolverOptions options;
        options.start = Solve(Problem(snapshot, settings)).allocation;
        options.effort = 2;
        NS_TEST_EXPECT_MSG_EQ(options.start.power.tail(5).maxCoeff(), 0, "only user 0 counts");
        settings.userWeights = RealVector::LinSpaced(6, 0, 1);
        const Problem problem(snapshot, settings);
        NS_TEST_EXPECT_MSG_GT(Solve(problem, Scheme::UC_JOINT, options).history.back(),
                              0.97 * Solve(problem).history.back(),
                              NameOf(COMBINERS, kind));
    }
}

CELL_FREE_TEST(OnlyAUserThatIsHopelessUnderTheCombinerIsGivenUp)
{
    RealMatrix gains = MakeDrop(0, 30, 4).GetGains();
    gains.col(2) *= 1e-6;
    for (CombinerKind kind : KINDS)
    {
        const std::string label = NameOf(COMBINERS, kind);
        const Snapshot snapshot = MakeSnapshot(gains, kind);
        ProblemSettings settings;
        settings.optimalWeights = true;
        settings.objective = Objective::MAX_MIN;
        const Problem fair(snapshot, settings);
        NS_TEST_EXPECT_MSG_EQ((FindLimitingUsers(fair) == std::vector<uint32_t>{2}), true, label);
        const Problem even(MakeSnapshot(MakeDrop(0, 30, 4).GetGains(), kind), settings);
        NS_TEST_EXPECT_MSG_EQ(FindLimitingUsers(even).size(), 0, label);

        // User 0 asks for more than maximum ratio could give it alone.
        const double plain = ToSpectralEfficiency(
            BoundSinrs(WithMaximumRatio(fair).GetSnapshot(), fair.GetServedUsers())[0]);
        settings.objective = Objective::SUM_SE;
        settings.userWeights = RealVector::LinSpaced(4, 0, 1);
        settings.leastSe = RealVector::Constant(4, 0.5);
        settings.leastSe[0] = 1.02 * plain;
        NS_TEST_EXPECT_MSG_EQ(
            (Solve(Problem(snapshot, settings)).usersBelowLeast == std::vector<uint32_t>{2}),
            true,
            label);
    }
}

CELL_FREE_TEST(OptimalWeightsAreThoseOfTheCombiner)
{
    SplitMix random(1);
    for (CombinerKind kind : KINDS)
    {
        const Problem problem(MakeSnapshot(MakeDrop(5, 12, 6).GetGains(), kind, 3));
        const Snapshot& snapshot = problem.GetSnapshot();
        const Allocation equal = problem.GetFullAllocation();
        const Allocation weighted = WithOptimalWeights(snapshot, equal);
        const RealVector best = ComputeUplinkSe(snapshot, weighted);
        if (IsCentral(kind))
        {
            EXPECT_CLOSE(best.sum(), ComputeUplinkSe(snapshot, equal).sum(), 1e-12, "no weights");
            continue;
        }
        for (int trial = 0; trial < 20; ++trial)
        {
            Allocation other = weighted;
            for (auto& link : other.links)
            {
                link.weight *= 0.8 + 0.4 * random.Uniform();
            }
            NS_TEST_EXPECT_MSG_LT((ComputeUplinkSe(snapshot, other) - best).maxCoeff(),
                                  1e-4,
                                  NameOf(COMBINERS, kind));
        }
    }
}

/// Maximum ratio as a combiner of a user's own, which is far from the kind that it is optimised as.
class Matched : public Combiner
{
  public:
    explicit Matched(bool central)
        : m_central(central)
    {
    }

    bool IsCentral() const override
    {
        return m_central;
    }

    ComplexVector Compute(const CombinerInput& input) const override
    {
        return input.estimates.col(input.user);
    }

  private:
    bool m_central;
};

CELL_FREE_TEST(AUsersOwnCombinerIsFinishedByItsOwnRate)
{
    const Snapshot drop = MakeDrop(6, 10, 4);
    for (bool central : {false, true})
    {
        RadioParameters radio;
        radio.ownCombiner = std::make_shared<Matched>(central);
        const Snapshot snapshot(drop.GetGains(), drop.GetAdcs(), drop.GetPilots(), radio);
        ProblemSettings settings;
        settings.objective = Objective::MAX_MIN;
        const Problem problem(snapshot, settings);
        SolverOptions options;
        options.effort = 2;
        const Solution solution = Solve(problem, Scheme::UC_JOINT, options);
        const RealVector se = ComputeUplinkSe(snapshot, solution.allocation);
        EXPECT_CLOSE(solution.history.back(), se.minCoeff(), 1e-9, "central " << central);
        EXPECT_CLOSE(se.maxCoeff(), se.minCoeff(), 0.02, "central " << central);
        EXPECT_REFUSAL(Solve(problem, Scheme::EXHAUSTIVE), "only for the combiner mr");
    }
}

CELL_FREE_TEST(ThePapersSchemesChooseAsForMaximumRatio)
{
    const Problem problem(MakeSnapshot(MakeDrop(7, 10, 4).GetGains(), CombinerKind::P_MMSE));
    const Solution solution = Solve(problem, Scheme::UC_RAS_SCA);
    const Solution plain = Solve(WithMaximumRatio(problem), Scheme::UC_RAS_SCA);
    NS_TEST_EXPECT_MSG_EQ((solution.allocation.power == plain.allocation.power), true, "powers");
    NS_TEST_EXPECT_MSG_GT(solution.history.back(), plain.history.back(), "rated by p-mmse");
    EXPECT_REFUSAL(Solve(problem, Scheme::EXHAUSTIVE), "only for the combiner mr");
}

} // namespace

} // namespace ns3::cellfree

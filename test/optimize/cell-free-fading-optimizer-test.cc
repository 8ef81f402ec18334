// SPDX-License-Identifier: GPL-2.0-only

// The optimisers under spatial correlation, K-factors and ageing.

#include "../../model/optimize/cell-free-limiting-users.h"
#include "../../model/optimize/cell-free-lone-sinrs.h"
#include "../../model/optimize/cell-free-schemes.h"
#include "../../model/optimize/joint/cell-free-joint.h"
#include "../../model/optimize/shaped/cell-free-shaped-selection.h"
#include "../cell-free-test-support.h"

#include "ns3/cell-free-rate.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-fading-optimizer");

constexpr int SPREAD = 1;
constexpr int DIRECT = 2;
constexpr int AGEING = 4;
constexpr int ALL = SPREAD | DIRECT | AGEING;
constexpr std::array CHANNELS{SPREAD, DIRECT, AGEING, ALL};

/// Random angles with a spread of 15 degrees, K up to 20, and speeds up to 70 m/s at the defaults.
Snapshot
Shape(const Snapshot& plain, int effects, CombinerKind kind = CombinerKind::MR)
{
    SplitMix random(effects);
    const auto draw = [&](uint32_t rows, double largest) -> RealMatrix {
        return RealMatrix::NullaryExpr(rows, plain.GetNUsers(), [&] {
            return largest * random.Uniform();
        });
    };
    Fading fading;
    if (effects & SPREAD)
    {
        fading.spread = AngularSpread{M_PI / 12, M_PI / 12};
    }
    if (effects & DIRECT)
    {
        fading.kFactors = draw(plain.GetNAps(), 20);
    }
    if (effects & (SPREAD | DIRECT))
    {
        fading.azimuths = draw(plain.GetNAps(), 2 * M_PI);
    }
    if (effects & AGEING)
    {
        fading.dopplerCycles = draw(1, 0.44).transpose();
    }
    RadioParameters radio = plain.GetRadio();
    radio.combiner = kind;
    return Snapshot(plain.GetGains(), plain.GetAdcs(), plain.GetPilots(), radio).WithFading(fading);
}

/// A drop in which pairs of users share a pilot.
Snapshot
MakeCrowdedDrop(uint32_t index, uint32_t aps, uint32_t users)
{
    const Snapshot drop = MakeDrop(index, aps, users);
    std::vector<uint32_t> pilots;
    for (uint32_t k = 0; k < users; ++k)
    {
        pilots.push_back(k / 2);
    }
    return {drop.GetGains(), drop.GetAdcs(), pilots};
}

RealVector
RateReally(const LinkModel& model, const IndexedAllocation& indexed, bool weighted)
{
    Allocation allocation = model.Export(indexed);
    allocation.fitsWeights = weighted;
    return ComputeUplinkSinr(model.GetSnapshot(), allocation);
}

SolverOptions
MakeQuickOptions()
{
    SolverOptions options;
    options.effort = 2;
    options.particles = 3;
    options.iterations = 3;
    return options;
}

CELL_FREE_TEST(TheCouplingHasTheValueAndTheSlopesOfTheRealRate)
{
    SplitMix random(1);
    for (int effects = 1; effects <= ALL; ++effects)
    {
        // With one pilot a user has more co-pilot users than links, and with three it has fewer.
        const Snapshot snapshot =
            Shape(MakeRandomSnapshot(random, 4, 6, effects % 2 ? 3 : 1, "1,2,3,high"), effects);
        const LinkModel model(snapshot, ServedUsers(4, {0, 1, 2, 3, 4, 5}));
        IndexedAllocation allocation = model.GetFullAllocation();
        model.Import(MakeRandomAllocation(random, snapshot, false), allocation);
        IndexedAllocation moved = allocation;
        moved.power.array() *= 1 - 1e-5 * RealVector::LinSpaced(6, 0, 1).array();
        for (bool weighted : {false, true})
        {
            Coupling coupling;
            ShapedRates(model, weighted, effects % 3 ? SIZE_MAX : 0).Touch(allocation, coupling);
            for (const auto& at : {allocation, moved})
            {
                const RealVector real = RateReally(model, at, weighted);
                for (uint32_t k = 0; k < 6; ++k)
                {
                    EXPECT_CLOSE(coupling.GetSinr(at.power)[k],
                                 real[k],
                                 1e-8,
                                 "effects " << effects << ", weighted " << weighted);
                }
            }
        }
    }
}

CELL_FREE_TEST(ALinksChoiceGivesWhatItPromises)
{
    SplitMix random(2);
    for (const char* adcs : {"1,2,3,high", "1,1,2,2,3,3,high"})
    {
        const Snapshot snapshot = Shape(MakeRandomSnapshot(random, 2, 4, 2, adcs), SPREAD | DIRECT);
        const LinkModel model(snapshot, ServedUsers(2, {0, 1, 2, 3}));
        for (bool weighted : {false, true})
        {
            // With two links to a user, the best weight of one is the best of both.
            ShapedRates rates(model, weighted, SIZE_MAX);
            ShapedSelection selection(rates);
            selection.Refresh();
            for (uint32_t l = 0; l < model.GetLinks().size(); ++l)
            {
                const uint32_t k = model.GetLinks()[l].user;
                const AntennaSet allowed = AntennaSet(model.GetAllAntennas(0)).reset(l % 4);
                const auto choice = selection.FindBest(l, allowed);
                selection.Apply(l, choice);
                const double real = RateReally(model, selection.GetAllocation(), weighted)[k];
                NS_TEST_EXPECT_MSG_EQ((choice.antennas & ~allowed).none(), true, adcs);
                EXPECT_CLOSE(choice.merit, real, 1e-8, adcs << ", weighted " << weighted);
                EXPECT_CLOSE(selection.GetMerit(k), real, 1e-8, adcs << ", weighted " << weighted);
            }
        }
    }
}

/// The best of all selections for two users, with one at full power and the other on a grid.
double
FindBestByForce(const Problem& problem)
{
    Allocation allocation = problem.GetFullAllocation();
    allocation.fitsWeights = problem.GetSettings().optimalWeights;
    double best = 0;
    for (uint32_t code = 0; code < 1U << (2 * allocation.links.size()); ++code)
    {
        for (std::size_t l = 0; l < allocation.links.size(); ++l)
        {
            allocation.links[l].antennas = (code >> (2 * l)) & 3;
        }
        const double drawW =
            problem.GetSettings().powerModel.GetDrawW(problem.GetSnapshot(), allocation);
        for (int step = -6; step <= 6 && drawW <= problem.GetBudgetW(); ++step)
        {
            allocation.power << std::pow(3, -std::max(step, 0)), std::pow(3, std::min(step, 0));
            best = std::max(best, ComputeUplinkSe(problem.GetSnapshot(), allocation).sum());
        }
    }
    return best;
}

CELL_FREE_TEST(ToyNetworksReachTheBestOfAllSelections)
{
    SplitMix random(3);
    for (int effects : CHANNELS)
    {
        for (bool weighted : {false, true})
        {
            ProblemSettings settings;
            settings.energyBudget = 0.6;
            settings.optimalWeights = weighted;
            const Problem problem(
                Shape(MakeRandomSnapshot(random, 2, 2, weighted ? 1 : 2, "2,high"), effects),
                settings);
            const double best = FindBestByForce(problem);
            for (Scheme scheme : {Scheme::UC_JOINT, Scheme::EXHAUSTIVE})
            {
                NS_TEST_EXPECT_MSG_GT(problem.Evaluate(Solve(problem, scheme).allocation),
                                      0.995 * best,
                                      ToString(scheme)
                                          << ", effects " << effects << ", weighted " << weighted);
            }
        }
    }
}

CELL_FREE_TEST(BeatsTheAllocationForThePapersFading)
{
    const SolverOptions options = MakeQuickOptions();
    for (const auto& [kind, name] : COMBINERS)
    {
        for (int effects : CHANNELS)
        {
            if (kind != CombinerKind::MR && effects != ALL)
            {
                continue;
            }
            ProblemSettings settings;
            settings.energyBudget = 0.3;
            const Problem problem(Shape(MakeCrowdedDrop(1, 20, 6), effects, kind), settings);
            const Solution blind = Solve(WithPapersFading(problem), Scheme::UC_JOINT, options);
            const double gain = kind == CombinerKind::MR && effects != AGEING ? 1.03 : 1;
            NS_TEST_EXPECT_MSG_GT_OR_EQ(
                problem.Evaluate(Solve(problem, Scheme::UC_JOINT, options).allocation),
                gain * problem.Evaluate(blind.allocation),
                name << ", effects " << effects);
        }
    }
}

CELL_FREE_TEST(EverySchemeReportsTheRealRateAndKeepsTheBudget)
{
    uint32_t turn = 0;
    for (const auto& [scheme, schemeName] : SCHEMES)
    {
        for (const auto& [objective, objectiveName] : OBJECTIVES)
        {
            for (int effects : {SPREAD | DIRECT, ALL})
            {
                if (!CanPursue(scheme, objective))
                {
                    continue;
                }
                ProblemSettings settings;
                settings.objective = objective;
                settings.energyBudget = 0.6;
                settings.optimalWeights = ++turn % 3 == 0;
                settings.powerModel.linkW = turn % 5 < 2 ? 0.01 : 0;
                settings.powerModel.apAwakeW = turn % 5 < 3 ? 0.1 : 0;
                SplitMix random(turn);
                const Problem problem(Shape(scheme == Scheme::EXHAUSTIVE
                                                ? MakeRandomSnapshot(random, 1, 2, 1, "1,2,high")
                                                : MakeCrowdedDrop(turn, 8, 4),
                                            effects),
                                      settings);
                const std::string label = Concat(schemeName, ", ", objectiveName, ", turn ", turn);
                const Solution solution = Solve(problem, scheme, MakeQuickOptions());
                EXPECT_CLOSE(solution.history.back(),
                             problem.Evaluate(solution.allocation),
                             1e-8,
                             label);
                NS_TEST_EXPECT_MSG_EQ(solution.allocation.fitsWeights,
                                      settings.optimalWeights,
                                      label);
                const double drawW =
                    settings.powerModel.GetDrawW(problem.GetSnapshot(), solution.allocation);
                NS_TEST_EXPECT_MSG_EQ(
                    (IsWithinBudget(drawW, problem.GetBudgetW()) || !KeepsBudget(scheme)),
                    true,
                    label);
            }
        }
    }
}

CELL_FREE_TEST(RealRatesAreEqualAndMeetTheLeastSe)
{
    struct Row
    {
        Scheme scheme;
        CombinerKind kind;
        int effects;
        bool weighted;
        double tolerance;
    };

    for (const Row& row : {Row{Scheme::UC_JOINT, CombinerKind::MR, SPREAD, false, 1e-6},
                           Row{Scheme::UC_JOINT, CombinerKind::MR, DIRECT, true, 1e-6},
                           Row{Scheme::UC_JOINT, CombinerKind::MR, AGEING, true, 1e-6},
                           Row{Scheme::UC_JOINT, CombinerKind::MR, ALL, false, 1e-6},
                           Row{Scheme::UC_RAS_SCA, CombinerKind::MR, ALL, true, 1e-6},
                           Row{Scheme::CF_SCA, CombinerKind::MR, AGEING, false, 1e-6},
                           Row{Scheme::CF_SCA, CombinerKind::MR, DIRECT, true, 1e-6},
                           Row{Scheme::UC_JOINT, CombinerKind::LP_MMSE, ALL, true, 5e-3},
                           Row{Scheme::UC_JOINT, CombinerKind::P_MMSE, ALL, false, 5e-3}})
    {
        const std::string label = Concat(ToString(row.scheme),
                                         ", ",
                                         NameOf(COMBINERS, row.kind),
                                         ", effects ",
                                         row.effects);
        const Snapshot snapshot = Shape(MakeCrowdedDrop(3, 16, 6), row.effects, row.kind);
        ProblemSettings settings;
        settings.objective = Objective::MAX_MIN;
        settings.optimalWeights = row.weighted;
        SolverOptions options = MakeQuickOptions();
        const auto solve = [&] {
            options.start = Solve(Problem(snapshot, settings), row.scheme, options).allocation;
            return ComputeUplinkSe(snapshot, options.start);
        };
        const RealVector equal = solve();
        EXPECT_CLOSE(equal.maxCoeff(), equal.minCoeff(), row.tolerance, label);

        // Max-min has shown that this much can be had. The first search is cold, and the next warm.
        settings.leastSe = RealVector::Constant(6, 0.9 * equal.minCoeff());
        options.start = {};
        for (Objective objective : {Objective::SUM_SE, Objective::ENERGY_EFFICIENCY})
        {
            settings.objective = objective;
            NS_TEST_EXPECT_MSG_GT_OR_EQ(solve().minCoeff(), settings.leastSe[0], label);
        }
    }
}

CELL_FREE_TEST(OnlyOptimalWeightsOfALocalCombinerAreFitted)
{
    for (CombinerKind kind : {CombinerKind::MR, CombinerKind::L_MMSE, CombinerKind::MMSE})
    {
        const std::string label = NameOf(COMBINERS, kind);
        const Snapshot snapshot = Shape(MakeCrowdedDrop(4, 6, 4), ALL, kind);
        const Problem problem(snapshot);
        SolverOptions options = MakeQuickOptions();
        options.start = WithOptimalWeights(snapshot, problem.GetFullAllocation());
        NS_TEST_EXPECT_MSG_EQ(options.start.fitsWeights, !IsCentral(kind), label);
        const auto isWeighted = [](const Allocation& allocation) {
            return std::any_of(allocation.links.begin(),
                               allocation.links.end(),
                               [](const Link& link) { return link.weight != 1; });
        };
        NS_TEST_EXPECT_MSG_EQ(isWeighted(options.start), !IsCentral(kind), label);

        const Allocation equal = Solve(problem, Scheme::UC_JOINT, options).allocation;
        NS_TEST_EXPECT_MSG_EQ((equal.fitsWeights || isWeighted(equal)), false, label);
        const Snapshot plain = snapshot.WithFading({});
        NS_TEST_EXPECT_MSG_EQ(WithOptimalWeights(plain, options.start).fitsWeights, false, label);

        ProblemSettings settings;
        settings.optimalWeights = true;
        const Problem weighted(snapshot, settings);
        for (Scheme scheme : {Scheme::UC_JOINT, Scheme::UC_RAS_SCA})
        {
            const Solution solution = Solve(weighted, scheme, options);
            NS_TEST_EXPECT_MSG_EQ(solution.allocation.fitsWeights, !IsCentral(kind), label);
            NS_TEST_EXPECT_MSG_EQ(isWeighted(solution.allocation), !IsCentral(kind), label);
            EXPECT_CLOSE(solution.history.back(),
                         weighted.Evaluate(solution.allocation),
                         1e-8,
                         label);
        }
    }
}

CELL_FREE_TEST(NoLoneUserPassesItsBound)
{
    for (int effects : CHANNELS)
    {
        ProblemSettings settings;
        settings.energyBudget = 1;
        settings.optimalWeights = true;
        settings.userWeights = RealVector::Unit(4, 0);
        const Problem problem(Shape(MakeCrowdedDrop(5, 12, 4), effects), settings);
        const Snapshot& snapshot = problem.GetSnapshot();
        const double bound =
            ToSpectralEfficiency(BoundSinrs(snapshot, problem.GetServedUsers())[0]);
        const double alone =
            problem.Evaluate(Solve(problem, Scheme::UC_JOINT, MakeQuickOptions()).allocation);
        NS_TEST_EXPECT_MSG_LT(alone, bound, "effects " << effects);
        NS_TEST_EXPECT_MSG_GT(alone, 0.9 * bound, "effects " << effects);

        // User 0 counts for nothing, so it gets this much only if its target is kept.
        settings.userWeights = RealVector::Unit(4, 2);
        settings.leastSe = 0.95 * alone * RealVector::Unit(4, 0);
        NS_TEST_EXPECT_MSG_EQ(
            Solve(Problem(snapshot, settings), Scheme::UC_JOINT, MakeQuickOptions())
                .usersBelowLeast.size(),
            0,
            "effects " << effects);
    }
}

CELL_FREE_TEST(AUserThatIsTooFastHoldsTheOthersDownOrIsGivenUp)
{
    Fading fading;
    fading.dopplerCycles = 40 * RealVector::Unit(4, 2);
    const Snapshot still = MakeDrop(0, 20, 4);
    const Snapshot snapshot = still.WithFading(fading);
    ProblemSettings settings;
    settings.objective = Objective::MAX_MIN;
    NS_TEST_EXPECT_MSG_EQ(FindLimitingUsers(Problem(still, settings)).size(), 0, "all still");
    NS_TEST_EXPECT_MSG_EQ(
        (FindLimitingUsers(Problem(snapshot, settings)) == std::vector<uint32_t>{2}),
        true,
        "limiting");
    settings.objective = Objective::SUM_SE;
    settings.leastSe = RealVector::Constant(4, 1);
    NS_TEST_EXPECT_MSG_EQ(
        (Solve(Problem(snapshot, settings), Scheme::UC_JOINT, MakeQuickOptions()).usersBelowLeast ==
         std::vector<uint32_t>{2}),
        true,
        "given up");
}

} // namespace

} // namespace ns3::cellfree

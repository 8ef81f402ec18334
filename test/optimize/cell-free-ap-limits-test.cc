// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/optimize/cell-free-schemes.h"
#include "../cell-free-test-support.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-ap-limits");

CELL_FREE_TEST(RulesGiveTheSetsWorkedOutByHand)
{
    const RealMatrix gains{{9e-11, 8e-11, 7e-11}, {1e-11, 2e-11, 3e-11}};
    const Snapshot snapshot(gains, ParseAdcList("2,high"), {0, 1, 0});
    ProblemSettings settings;
    settings.usersPerAp = 2;
    for (const auto& [rule, sets] : {std::pair{AssociationRule::BEST_AP, ServedUsers{{0, 1}, {2}}},
                                     {AssociationRule::DCC, {{0, 1}, {1, 2}}},
                                     {AssociationRule::JOINT, {{0, 1, 2}, {0, 1, 2}}}})
    {
        settings.association = rule;
        const Problem problem(snapshot, settings);
        NS_TEST_EXPECT_MSG_EQ((problem.GetServedUsers() == sets),
                              true,
                              NameOf(ASSOCIATION_RULES, rule));
        NS_TEST_EXPECT_MSG_LT(problem.GetFullAllocation().links.size(), 5, "L at two APs");
    }
}

CELL_FREE_TEST(JointIsNeverBelowStrongest)
{
    ProblemSettings settings;
    settings.usersPerAp = 2;
    settings.objective = Objective::PROPORTIONAL_FAIR;
    const double strongest = Solve(Problem(MakeDrop(0, 12, 8), settings)).history.back();
    settings.association = AssociationRule::JOINT;
    NS_TEST_EXPECT_MSG_GT(Solve(Problem(MakeDrop(0, 12, 8), settings)).history.back(),
                          strongest * (1 - 1e-9),
                          "joint");
}

CELL_FREE_TEST(SchemesKeepTheFronthaulAndTheBudget)
{
    const Snapshot drop = MakeDrop(1, 6, 4);
    for (uint32_t trial = 0; trial < 16; ++trial)
    {
        const bool isCentral = trial % 2 == 1;
        RadioParameters radio = drop.GetRadio();
        radio.combiner = isCentral ? CombinerKind::MMSE : CombinerKind::MR;
        const Snapshot snapshot(drop.GetGains(),
                                ParseAdcList("high,high,high"),
                                drop.GetPilots(),
                                radio);
        ProblemSettings settings;
        settings.energyBudget = 0.5;
        settings.association = ASSOCIATION_RULES[trial / 4].first;
        settings.powerModel.amplifierEfficiency = trial % 4 < 2 ? 0 : 0.4;
        // Room for two streams of 16-bit samples, be they links or antennas.
        settings.fronthaulBps = 2 * 16 * radio.bandwidthHz;
        const Problem problem(snapshot, settings);
        for (Scheme scheme : {Scheme::UC_JOINT, Scheme::UC_BPSO_SCA, Scheme::UC_RAS_RPC})
        {
            SolverOptions options;
            options.effort = options.iterations = 1;
            options.start = trial < 8 ? Allocation() : problem.GetFullAllocation();
            const Allocation allocation = Solve(problem, scheme, options).allocation;
            std::vector<std::size_t> streams(6);
            for (const auto& link : allocation.links)
            {
                streams[link.ap] = isCentral ? allocation.GetAntennasOn(6)[link.ap].count()
                                             : streams[link.ap] + link.antennas.any();
            }
            const std::string label = Concat(ToString(scheme), ", trial ", trial);
            NS_TEST_EXPECT_MSG_LT(*std::max_element(streams.begin(), streams.end()), 3, label);
            NS_TEST_EXPECT_MSG_GT(problem.Evaluate(allocation), 0, label);
            NS_TEST_EXPECT_MSG_LT(settings.powerModel.GetDrawW(snapshot, allocation),
                                  problem.GetBudgetW() * (1 + 1e-9),
                                  label);
        }
        settings.fronthaulBps = 1e6;
        EXPECT_REFUSAL(Solve(Problem(snapshot, settings)),
                       "lets no AP serve anyone; it takes at least");
    }
}

} // namespace

} // namespace ns3::cellfree

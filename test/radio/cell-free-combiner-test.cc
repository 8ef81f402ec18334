// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/radio/cell-free-combiner-kinds.h"
#include "../../model/radio/cell-free-scene-rates.h"
#include "../../model/radio/cell-free-snapshot-scene.h"
#include "../../model/radio/combining/cell-free-beams.h"
#include "cell-free-test-combiners.h"

#include "ns3/cell-free-receiver.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-combiners");

CELL_FREE_TEST(OneAntennaGivesTheErgodicRateOfRayleighFading)
{
    // The SINR is s |y|^2 with an exponential |y|^2, so the se is one integral.
    RadioParameters radio;
    radio.combiner = CombinerKind::MMSE;
    const double beta = 20;
    const double gamma = 10 * beta * beta / (1 + 10 * beta);
    const double s = gamma / (1 + beta - gamma);
    double se = 0;
    for (int i = 0; i < 40000; ++i)
    {
        const double x = (i + 0.5) * 1e-3;
        se += 1e-3 * std::exp(-x) * std::log2(1 + s * x);
    }
    const Snapshot snapshot(RealMatrix::Constant(1, 1, beta * radio.noiseW / radio.dataPowerW),
                            {Adc::High()},
                            {0},
                            radio);
    const Allocation allocation{RealVector::Ones(1), {{0, 0, AntennaSet(1), 1}}};
    const MeasuredUplink measured = SimulateUplink(snapshot, allocation)[0];
    NS_TEST_EXPECT_MSG_EQ_TOL(measured.se, se, 4 * measured.seError, "on samples");
    EXPECT_CLOSE(ComputeUplinkSe(snapshot, allocation)[0], se, 0.005, "without");
}

CELL_FREE_TEST(OwnCombinerEqualsTheBuiltInOneThatItRestates)
{
    SplitMix random(2);
    const Snapshot plain = MakeRandomSnapshot(random, 3, 4, 3, "1,2,high");
    const Allocation allocation = MakeRandomAllocation(random, plain, true);
    ReceiverOptions options;
    options.blocks = 64;
    for (uint32_t trial = 0; trial < 6; ++trial)
    {
        const CombinerKind kind = trial % 2 == 0 ? CombinerKind::L_MMSE : CombinerKind::MMSE;
        const Snapshot faded =
            WithRandomFading(random, plain, std::array{0U, AGEING, ALL_EFFECTS}[trial / 2]);
        const Snapshot builtIn = WithKind(faded, kind);
        const Snapshot own = WithRadio(faded, [kind](RadioParameters& radio) {
            radio.ownCombiner = radio.ownPrecoder =
                std::make_shared<Regularized>(IsCentral(kind), true);
        });
        // On so small a network with angles, the built-in one is averaged over more blocks.
        const double tolerance = trial < 4 ? 1e-3 : 0.015;
        EXPECT_CLOSE(ComputeUplinkSinr(own, allocation).sum(),
                     ComputeUplinkSinr(builtIn, allocation).sum(),
                     tolerance,
                     "uplink");
        EXPECT_CLOSE(ComputeDownlinkSinr(own, allocation).sum(),
                     ComputeDownlinkSinr(builtIn, allocation).sum(),
                     tolerance,
                     "downlink");
        EXPECT_CLOSE(SimulateUplink(own, allocation, options)[1].se,
                     SimulateUplink(builtIn, allocation, options)[1].se,
                     1e-3,
                     "samples");
    }
}

CELL_FREE_TEST(NoApExceedsItsPowerAndMaxMinIsEqual)
{
    SplitMix random(3);
    for (uint32_t trial = 0; trial < 2 * COMBINERS.size(); ++trial)
    {
        const auto& [kind, name] = COMBINERS[trial / 2];
        for (const auto& [rule, ruleName] : DOWNLINK_POWER_RULES)
        {
            const Snapshot plain = WithRandomFading(random,
                                                    MakeRandomSnapshot(random, 8, 5, 3, "1,high"),
                                                    trial % 2 * ALL_EFFECTS);
            if (IsCentral(kind) && rule == DownlinkPowerRule::ESTIMATE)
            {
                const auto central = kind;
                EXPECT_REFUSAL(WithKind(plain, central, DownlinkPowerRule::ESTIMATE),
                               "cannot scale a central precoder");
                continue;
            }
            const Snapshot snapshot = WithKind(plain, kind, rule);
            const Allocation allocation = MakeRandomAllocation(random, snapshot, false);
            const SnapshotScene scene(snapshot, snapshot, allocation);
            const CombiningPlan plan = PlanDownlink(scene.Get());
            const Beams beams = SceneRates().FormBeams(scene.Get());
            RealVector loads = RealVector::Zero(plan.aps.size());
            for (std::size_t f = 0; f < plan.feeds.size(); ++f)
            {
                loads[plan.feeds[f].ap] += beams.shares[f];
            }
            NS_TEST_EXPECT_MSG_LT(loads.maxCoeff(), 1 + 1e-9, name << ", " << ruleName);
            const RealVector sinr =
                beams.GetSinr(GetAges(snapshot.GetShapes().get()), RealVector::Ones(5));
            if (rule == DownlinkPowerRule::MAX_MIN)
            {
                EXPECT_CLOSE(loads.maxCoeff(), 1.0, 1e-9, name);
                EXPECT_CLOSE(sinr.minCoeff(), sinr.maxCoeff(), 1e-6, name);
            }
            else if (kind == CombinerKind::MR && rule == DownlinkPowerRule::ESTIMATE)
            {
                NS_TEST_EXPECT_MSG_EQ(sinr.isApprox(ComputeDownlinkSinr(plain, allocation), 1e-5),
                                      true,
                                      "the closed form");
            }
        }
    }
}

CELL_FREE_TEST(MissingThingsGiveZeroAndThreadsChangeNothing)
{
    SplitMix random(4);
    RealMatrix gains = MakeRandomSnapshot(random, 5, 4, 2, "high").GetGains();
    gains.col(1).setZero();
    gains.row(2).setZero();
    gains(0, 0) = 1e-5;
    gains.col(3) *= 1e-25;
    for (uint32_t trial = 0; trial < 3 * COMBINERS.size(); ++trial)
    {
        const auto& [kind, name] = COMBINERS[trial / 3];
        const Snapshot snapshot =
            WithKind(WithRandomFading(random,
                                      {gains, ParseAdcList("1,high"), {0, 1, 0, 1}},
                                      std::array{0U, AGEING, ALL_EFFECTS}[trial % 3]),
                     kind,
                     DownlinkPowerRule::MAX_MIN);
        Allocation allocation = MakeRandomAllocation(random, snapshot, true);
        allocation.power[2] = 0;
        allocation.fitsWeights = trial % 2 == 0;
        ReceiverOptions options;
        options.blocks = 300;
        const auto alone = SimulateUplink(snapshot, allocation, options);
        const auto down = SimulateDownlink(snapshot, allocation, options);
        options.threads = 3;
        NS_TEST_EXPECT_MSG_EQ(SimulateUplink(snapshot, allocation, options)[0].se,
                              alone[0].se,
                              name);
        NS_TEST_EXPECT_MSG_EQ(SimulateDownlink(snapshot, allocation, options)[0].se,
                              down[0].se,
                              name);
        const RealVector se = ComputeUplinkSe(snapshot, allocation);
        NS_TEST_EXPECT_MSG_EQ((se.allFinite() && se[0] > 0 && se[1] == 0 && se[2] == 0),
                              true,
                              name);
        NS_TEST_EXPECT_MSG_EQ(alone[1].se + alone[2].se + down[1].se, 0, name);
        NS_TEST_EXPECT_MSG_EQ(ComputeDownlinkSinr(snapshot, allocation).allFinite(), true, name);
        allocation.links.clear();
        NS_TEST_EXPECT_MSG_EQ(ComputeUplinkSe(snapshot, allocation).sum() +
                                  ComputeDownlinkSinr(snapshot, allocation).sum() +
                                  SimulateUplink(snapshot, allocation, options)[0].se +
                                  SimulateDownlink(snapshot, allocation, options)[0].se,
                              0,
                              name);
    }
}

CELL_FREE_TEST(MisuseIsRefused)
{
    struct TooShort : Regularized
    {
        using Regularized::Regularized;

        ComplexVector Compute(const CombinerInput& /* input */) const override
        {
            return {};
        }
    };

    SplitMix random(5);
    const Snapshot plain = MakeRandomSnapshot(random, 3, 2, 2, "1,high");
    const Allocation allocation = Problem(plain).GetFullAllocation();
    EXPECT_REFUSAL(ComputeUplinkTerms(WithKind(plain, CombinerKind::MMSE), allocation),
                   "only the combiner mr");
    const Snapshot own = WithRadio(plain, [](RadioParameters& radio) {
        radio.ownCombiner = std::make_shared<TooShort>(true, true);
    });
    EXPECT_REFUSAL(SimulateUplink(own, allocation), "0 entries for 6 antennas");
}

} // namespace

} // namespace ns3::cellfree

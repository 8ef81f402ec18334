// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/radio/cell-free-combiner-kinds.h"
#include "../../model/radio/cell-free-sample-chain.h"
#include "../../model/radio/cell-free-scene-rates.h"
#include "../../model/radio/cell-free-snapshot-scene.h"
#include "cell-free-test-combiners.h"

#include "ns3/cell-free-receiver.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-scene-rates");

CELL_FREE_TEST(RatesWithoutSamplesHoldForAnySendersAndBeliefs)
{
    SplitMix random(1);
    for (uint32_t trial = 0; trial < 160; ++trial)
    {
        const std::array adcs{"1,2,3,high", "high", "1,1,1,1", "2,high"};
        const auto rule = DOWNLINK_POWER_RULES[trial % 3 == 0 ? 3 : 0].first;
        const Snapshot truth = WithKind(WithRandomFading(random,
                                                         MakeRandomSnapshot(random,
                                                                            4 + random.Below(10),
                                                                            7,
                                                                            2 + random.Below(6),
                                                                            adcs[random.Below(4)]),
                                                         trial < 40 ? 0 : trial % 8),
                                        COMBINERS[trial % 5].first,
                                        rule);
        const double errorDb = random.Uniform() < 0.5 ? 0 : 4;
        const Snapshot believed(truth.GetGains().unaryExpr([&](double gain) {
            return gain * std::pow(10, errorDb * (random.Uniform() - 0.5) / 10);
        }),
                                truth.GetAdcs(),
                                truth.GetPilots(),
                                truth.GetRadio(),
                                truth.GetShapes());
        Allocation allocation = MakeRandomAllocation(random, believed, false);
        allocation.fitsWeights = random.Below(2) == 0;
        PowerModel draws;
        draws.apAwakeW = random.Below(2);
        const SnapshotScene everyone(truth, believed, allocation, draws);
        const Scene& all = everyone.Get();
        std::vector<bool> active(7);
        std::generate(active.begin(), active.end(), [&random] { return random.Uniform() < 0.6; });
        const Scene scene{all.radio,
                          all.gains,
                          all.adcs,
                          all.links,
                          all.pilots,
                          all.power,
                          active,
                          all.believedGains,
                          all.shapes};
        ReceiverOptions options;
        options.blocks = 10000;
        for (bool uplink : {true, false})
        {
            const auto measured =
                uplink ? MeasureScene(scene, options, false) : MeasureDownlink(scene, options);
            const RealVector se =
                (uplink ? SceneRates().Uplink(scene) : SceneRates().Downlink(scene))
                    .unaryExpr(&ToSpectralEfficiency);
            double sum = 0;
            for (uint32_t k = 0; k < 7; ++k)
            {
                sum += measured[k].se;
                NS_TEST_EXPECT_MSG_EQ_TOL(se[k],
                                          measured[k].se,
                                          (trial % 5 == 0 ? 4.5 * measured[k].seError + 1e-3
                                                          : std::max(0.15, 0.1 * measured[k].se)),
                                          "trial " << trial << ", uplink " << uplink);
                NS_TEST_EXPECT_MSG_EQ((active[k] || se[k] == 0), true, "an idle user has no rate");
            }
            EXPECT_CLOSE(se.sum(), sum, 0.03, "trial " << trial << ", uplink " << uplink);
        }
    }
}

CELL_FREE_TEST(RatesHoldOnTheWeakLinksOfSmallNetworks)
{
    SplitMix random(3);
    for (uint32_t trial = 0; trial < 8; ++trial)
    {
        RadioParameters radio;
        radio.pilotLength = 1;
        radio.combiner = radio.precoder = CombinerKind::L_MMSE;
        const RealMatrix gains = RealMatrix::Constant(2, 2, 0.15 * radio.noiseW / radio.dataPowerW);
        const Snapshot snapshot =
            WithRandomFading(random,
                             {gains, ParseAdcList("high,high"), {0, 0}, radio},
                             DIRECT | trial % 2);
        const Allocation allocation = Problem(snapshot).GetFullAllocation();
        const auto measured = SimulateUplink(snapshot, allocation);
        EXPECT_CLOSE(ComputeUplinkSe(snapshot, allocation).sum(),
                     measured[0].se + measured[1].se,
                     0.03,
                     "trial " << trial);
    }
}

CELL_FREE_TEST(KeptWorkFollowsEveryChangeOfTheScene)
{
    SplitMix random(2);
    const Snapshot plain = MakeRandomSnapshot(random, 5, 6, 2, "1,3,high");
    const RealMatrix& believed = plain.GetGains();
    SceneRates kept;
    Snapshot shaped = plain;
    std::vector<RunningLink> links;
    for (uint64_t step = 0; step < 60; ++step)
    {
        // Gains and senders change at every step; the shapes, and the links of one revision, less
        // often.
        shaped = step % 10 == 0 ? WithRandomFading(random, plain, ALL_EFFECTS) : shaped;
        const Allocation allocation = MakeRandomAllocation(random, shaped, true);
        links = step % 3 == 0 ? MakeRunningLinks(shaped, allocation) : links;
        const RealMatrix gains = believed * (0.5 + random.Uniform());
        std::vector<bool> active(6);
        std::generate(active.begin(), active.end(), [&random] { return random.Uniform() < 0.7; });
        const Scene scene{shaped.GetRadio(),
                          gains,
                          shaped.GetAdcs(),
                          links,
                          shaped.GetPilots(),
                          allocation.power,
                          active,
                          step % 7 < 2 ? nullptr : &believed,
                          shaped.GetShapes().get(),
                          1};
        NS_TEST_EXPECT_MSG_EQ(kept.Uplink(scene).isApprox(SceneRates().Uplink(scene)), true, step);
        NS_TEST_EXPECT_MSG_EQ(kept.Downlink(scene).isApprox(SceneRates().Downlink(scene)),
                              true,
                              step);
    }
}

} // namespace

} // namespace ns3::cellfree

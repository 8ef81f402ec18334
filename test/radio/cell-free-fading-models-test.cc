// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/radio/cell-free-combiner-kinds.h"
#include "../../model/radio/cell-free-scene-rates.h"
#include "../../model/radio/cell-free-snapshot-scene.h"
#include "../../model/radio/fading/cell-free-channel-shapes.h"
#include "cell-free-test-combiners.h"

#include "ns3/cell-free-receiver.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-fading-models");

CELL_FREE_TEST(ScatteringEqualsItsIntegral)
{
    constexpr int steps = 150; // To each side, over six deviations
    for (const AngularSpread spread : {AngularSpread{0.26, 0.26}, {0.09, 0}, {0, 0}, {0.5, 0.1}})
    {
        // Links are correlated four at a time, so this one is the sixth, among APs of other sizes.
        std::vector<AdcList> adcs(7, AdcList(3, Adc::High()));
        adcs[5].resize(16, Adc::High());
        Fading fading{spread, {}, RealMatrix::Ones(7, 2), RealMatrix::Zero(7, 2), {}};
        fading.azimuths(5, 1) = 2.1 - 40 * M_PI;
        fading.elevations(5, 1) = -0.3;
        const auto shapes = ChannelShapes::Make(fading, adcs, 2, {});
        const Complex* column = shapes->GetCorrelation(5, 1);
        for (int d : {1, 2, 15})
        {
            Complex sum = 0;
            double weights = 0;
            for (int i = -steps; i <= steps; ++i)
            {
                for (int j = -steps; j <= steps; j += 3)
                {
                    const double x = 6.0 * i / steps;
                    const double y = 6.0 * j / steps;
                    const double weight = std::exp(-(x * x + y * y) / 2);
                    sum += std::polar(weight,
                                      M_PI * d * std::sin(2.1 + x * spread.azimuth) *
                                          std::cos(y * spread.elevation - 0.3));
                    weights += weight;
                }
            }
            NS_TEST_EXPECT_MSG_LT(std::abs(column[d] - sum / weights),
                                  1e-7,
                                  spread.azimuth << ", " << d);
        }
    }
}

CELL_FREE_TEST(FewAgesGiveTheMeanOverAllSamples)
{
    for (uint32_t length : {12, 25, 200, 2000})
    {
        for (double cycles : {0.01, 0.44, 1.8, 6.0})
        {
            RadioParameters radio;
            radio.coherenceLength = length;
            const auto getSinr = [](double kept) { return 10 * kept / (1 + 5 * (1 - kept)); };
            double se = 0;
            for (uint32_t z = 0; z < length - 10; ++z)
            {
                se += std::log2(1 + getSinr(std::pow(j0(2 * M_PI * cycles * z / length), 2))) /
                      (length - 10);
            }
            const BlockAges ages(RealVector::Constant(1, cycles), radio);
            const double sinr =
                ages.Average([&](std::size_t age) { return getSinr(ages.GetKept(0, age)); });
            EXPECT_CLOSE(ToSpectralEfficiency(sinr),
                         se,
                         0.005,
                         length << " samples, " << cycles << " cycles");
        }
    }
}

CELL_FREE_TEST(VanishingEffectsGiveThePapersRates)
{
    SplitMix random(1);
    const Snapshot drop = MakeRandomSnapshot(random, 6, 5, 2, "1,2,3,high");
    const Allocation allocation = MakeRandomAllocation(random, drop, true);
    Fading direct;
    direct.azimuths = direct.kFactors = RealMatrix::Constant(6, 5, 1e-12);
    Fading ageing;
    ageing.dopplerCycles.setConstant(5, 1e-9);
    for (const auto& [kind, name] : COMBINERS)
    {
        const Snapshot plain = WithKind(drop, kind);
        for (const Fading& fading : {direct, ageing})
        {
            // The spatial MMSE rates average over other blocks.
            const double tolerance = kind == CombinerKind::MR     ? 1e-9
                                     : fading.azimuths.size() > 0 ? 0.03
                                                                  : 1e-4;
            const Snapshot faded = plain.WithFading(fading);
            NS_TEST_EXPECT_MSG_EQ(ComputeUplinkSe(faded, allocation)
                                      .isApprox(ComputeUplinkSe(plain, allocation), tolerance),
                                  true,
                                  name);
            NS_TEST_EXPECT_MSG_EQ(ComputeDownlinkSinr(faded, allocation)
                                      .isApprox(ComputeDownlinkSinr(plain, allocation), tolerance),
                                  true,
                                  name);
        }
    }
}

CELL_FREE_TEST(APureLineOfSightHasNoFading)
{
    // With g = sqrt(beta) e^(j psi) a, the vector is a multiple of a (a^H y), which leaves one
    // Gaussian.
    const RadioParameters radio;
    const double beta = 3;
    const double antennas = 4;
    Fading fading;
    fading.azimuths.setConstant(1, 1, 0.4);
    fading.kFactors.setConstant(1, 1, 1e12);
    const Snapshot snapshot =
        Snapshot(RealMatrix::Constant(1, 1, beta * radio.noiseW / radio.dataPowerW),
                 ParseAdcList("high,high,high,high"),
                 {0})
            .WithFading(fading);
    const Allocation allocation = Problem(snapshot).GetFullAllocation();
    const double snr = antennas * beta;
    const double sinr = 10 * snr * snr / (snr + 10 * snr + 1);
    EXPECT_CLOSE(ComputeUplinkSinr(snapshot, allocation)[0], sinr, 1e-9, "closed form");
    const MeasuredUplink measured = SimulateUplink(snapshot, allocation)[0];
    NS_TEST_EXPECT_MSG_EQ_TOL(measured.se, std::log2(1 + sinr), 4 * measured.seError, "samples");
}

CELL_FREE_TEST(EachOfTheFiveTermsAgreesWithSamples)
{
    SplitMix random(2);
    for (uint32_t effects = 1; effects <= ALL_EFFECTS; ++effects)
    {
        const RealMatrix gains = MakeRandomSnapshot(random, 3, 4, 2, "high").GetGains();
        const Snapshot snapshot = WithRandomFading(
            random,
            {gains,
             {ParseAdcList("1,2,high"), ParseAdcList("1"), ParseAdcList("2,1,1,3,1")},
             {0, 1, 0, 0}},
            effects);
        Allocation allocation = MakeRandomAllocation(random, snapshot, true);
        allocation.fitsWeights = effects % 3 == 0;
        ReceiverOptions options;
        options.blocks = 40000;
        const auto measured = SimulateUplink(snapshot, allocation, options);
        const auto terms = ComputeUplinkTerms(snapshot, allocation);
        for (uint32_t k = 0; k < 4; ++k)
        {
            for (auto term : {&SinrTerms::desired,
                              &SinrTerms::beamformingUncertainty,
                              &SinrTerms::interference,
                              &SinrTerms::thermalNoise,
                              &SinrTerms::quantizationNoise})
            {
                NS_TEST_EXPECT_MSG_EQ_TOL(terms[k].*term,
                                          measured[k].terms.*term,
                                          5 * measured[k].termErrors.*term,
                                          "effects " << effects << ", user " << k);
            }
        }
    }
}

CELL_FREE_TEST(NoOtherWeightsBeatTheFittedOnes)
{
    SplitMix random(3);
    for (CombinerKind kind : {CombinerKind::MR, CombinerKind::LP_MMSE})
    {
        for (uint32_t effects : {AGEING, ALL_EFFECTS})
        {
            const Snapshot snapshot = WithKind(
                WithRandomFading(random, MakeRandomSnapshot(random, 4, 4, 2, "2,high"), effects),
                kind);
            Allocation allocation = MakeRandomAllocation(random, snapshot, false);
            allocation.fitsWeights = true;
            const RealVector best = ComputeUplinkSinr(snapshot, allocation);
            const std::vector<bool> active(4, true);
            for (int trial = 0; trial < 20; ++trial)
            {
                auto links = MakeRunningLinks(snapshot, allocation);
                for (auto& link : links)
                {
                    const auto nudge = [&random](Complex turn) {
                        return turn +
                               0.02 * std::abs(turn) * std::polar(1.0, 2 * M_PI * random.Uniform());
                    };
                    link.turns =
                        link.turns
                            ? std::make_shared<const ComplexVector>(link.turns->unaryExpr(nudge))
                            : nullptr;
                }
                const RealVector sinr = SceneRates().Uplink({snapshot.GetRadio(),
                                                             snapshot.GetGains(),
                                                             snapshot.GetAdcs(),
                                                             links,
                                                             snapshot.GetPilots(),
                                                             allocation.power,
                                                             active,
                                                             nullptr,
                                                             snapshot.GetShapes().get()});
                NS_TEST_EXPECT_MSG_LT((sinr - best).maxCoeff(), 1e-12, "a nudge gains");
                NS_TEST_EXPECT_MSG_LT(sinr.sum(), best.sum(), "a nudge counts");
            }
        }
    }
}

CELL_FREE_TEST(BadFadingIsRefused)
{
    const Snapshot snapshot(RealMatrix::Constant(2, 3, 1e-10), ParseAdcList("1"), {0, 1, 2});
    const RealMatrix ones = RealMatrix::Ones(2, 3);
    EXPECT_REFUSAL(snapshot.WithFading({AngularSpread{-0.1, 0}, {}, ones, {}, {}}),
                   "an angular spread is 0 to pi");
    EXPECT_REFUSAL(snapshot.WithFading({AngularSpread{0.1, 0}, {}, {}, {}, {}}),
                   "need the azimuth");
    EXPECT_REFUSAL(snapshot.WithFading({{}, -ones, ones, {}, {}}), "cannot be negative");
    EXPECT_REFUSAL(snapshot.WithFading({{}, ones, ones.transpose(), {}, {}}), "azimuths of 3 by 2");
    EXPECT_REFUSAL(snapshot.WithFading({{}, ones, ones, ones * NAN, {}}),
                   "elevations must be finite");
    EXPECT_REFUSAL(snapshot.WithFading({{}, {}, {}, {}, RealVector::Ones(2)}),
                   "2 Doppler shifts for 3 users");
}

} // namespace

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "../../examples/programs/support/cell-free-validation.h"
#include "../../model/radio/cell-free-closed-form.h"
#include "../../model/radio/cell-free-sample-chain.h"
#include "../../model/radio/cell-free-sample-kernel.h"
#include "../../model/radio/cell-free-snapshot-scene.h"
#include "../cell-free-test-support.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-receiver");

struct Setting
{
    const char* name;
    uint32_t pilots;
    const char* adcs;
    bool allOn;
    bool weighted;
    bool wrongGains;
    bool wrongPilot;
};

CELL_FREE_TEST(AqnmAgreesWithTheClosedForm)
{
    SplitMix random(3);
    for (const Setting& setting :
         {Setting{"own pilots", 4, "1,2,3,high", true, false, false, false},
          {"shared pilots", 2, "1,2,3,high", true, false, false, false},
          {"1 bit only", 2, "1,1,1", true, false, false, false},
          {"high only", 2, "high,high", true, false, false, false},
          {"random selection", 2, "1,2,3,high", false, false, false, false},
          {"weights", 2, "1,2,high", false, true, false, false},
          {"wrong gains", 2, "1,2,high", true, true, true, false},
          {"a stale pilot and an idle user", 2, "1,2,high", true, false, false, true}})
    {
        const Snapshot truth = MakeRandomSnapshot(random, 6, 4, setting.pilots, setting.adcs);
        const Snapshot other = MakeRandomSnapshot(random, 6, 4, setting.pilots, setting.adcs);
        const Snapshot blurred(
            (truth.GetGains().array().cube() * other.GetGains().array()).pow(0.25).matrix(),
            truth.GetAdcs(),
            truth.GetPilots(),
            truth.GetRadio());
        Allocation allocation = MakeRandomAllocation(random, truth, setting.weighted);
        for (auto& link : allocation.links)
        {
            link.antennas |= setting.allOn ? (1U << truth.GetAdcs()[0].size()) - 1 : 0;
        }
        auto links = MakeRunningLinks(setting.wrongGains ? blurred : truth, allocation);
        for (auto& link : links)
        {
            link.pilot = setting.wrongPilot && link.ap < 2 ? 1 - link.pilot : link.pilot;
        }
        const std::vector<bool> active{true, true, true, !setting.wrongPilot};
        const Scene scene{truth.GetRadio(),
                          truth.GetGains(),
                          truth.GetAdcs(),
                          links,
                          truth.GetPilots(),
                          allocation.power,
                          active};

        ReceiverOptions options;
        options.blocks = 300000;
        const auto measured = MeasureScene(scene, options, true);
        const auto closed = ClosedForm().Uplink(scene);
        double closedSum = 0;
        double measuredSum = 0;
        for (uint32_t k = 0; k < closed.size(); ++k)
        {
            const double se = ToSpectralEfficiency(closed[k].GetSinr());
            NS_TEST_EXPECT_MSG_EQ_TOL(measured[k].se,
                                      se,
                                      4 * measured[k].seError,
                                      setting.name << ", user " << k);
            for (const auto& [name, term] : SINR_TERMS)
            {
                NS_TEST_EXPECT_MSG_EQ_TOL(measured[k].terms.*term,
                                          closed[k].*term,
                                          4 * measured[k].termErrors.*term,
                                          setting.name << ", user " << k << ", " << name);
            }
            closedSum += se;
            measuredSum += measured[k].se;
        }
        EXPECT_CLOSE(measuredSum, closedSum, 0.005, setting.name);
    }
}

CELL_FREE_TEST(VerdictCatchesAMissingTerm)
{
    SplitMix random(4);
    const Snapshot snapshot = MakeRandomSnapshot(random, 6, 4, 2, "1,2,high");
    const Allocation allocation = MakeRandomAllocation(random, snapshot, false);
    ReceiverOptions options;
    options.blocks = 20000;
    const auto measured = SimulateUplink(snapshot, allocation, options);
    const auto closed = ComputeUplinkTerms(snapshot, allocation);
    NS_TEST_EXPECT_MSG_LT(FindLargestDeviation(closed, measured).standardErrors,
                          Deviation::LIMIT,
                          "the right formula");
    for (const auto& [name, term] : SINR_TERMS)
    {
        auto wrong = closed;
        wrong[2].*term *= 0.7;
        const Deviation found = FindLargestDeviation(wrong, measured);
        NS_TEST_EXPECT_MSG_GT(found.standardErrors, Deviation::LIMIT, name);
        NS_TEST_EXPECT_MSG_EQ(found.user, 2, name);
    }
}

CELL_FREE_TEST(IntervalCoversInNineteenOfTwenty)
{
    SplitMix random(5);
    const Snapshot snapshot = MakeRandomSnapshot(random, 5, 4, 2, "1,high");
    const Allocation allocation = MakeRandomAllocation(random, snapshot, false);
    const RealVector se = ComputeUplinkSe(snapshot, allocation);
    constexpr int seeds = 400;
    double covered = 0;
    ReceiverOptions options;
    options.blocks = 2003;
    for (options.seed = 1; options.seed <= seeds; ++options.seed)
    {
        const auto measured = SimulateUplink(snapshot, allocation, options);
        for (uint32_t k = 0; k < se.size(); ++k)
        {
            covered += std::abs(measured[k].se - se[k]) <= 1.96 * measured[k].seError ? 1 : 0;
        }
    }
    NS_TEST_EXPECT_MSG_EQ_TOL(covered / (seeds * se.size()), 0.95, 0.02, "coverage");
}

CELL_FREE_TEST(QuantizersHaveThePapersAlpha)
{
    for (uint32_t bits = 1; bits <= Adc::MAX_BITS; ++bits)
    {
        // The distortion of a Gaussian input, by the midpoint rule.
        const auto& quantizer = LloydMaxQuantizer::Get(bits);
        const double step = bits < 12 ? 1.1e-4 : 1.1e-5;
        double distortion = 0;
        for (double x = step / 2 - 7; x < 7; x += step)
        {
            const double error = quantizer.Quantize(static_cast<float>(x)) - x;
            distortion += error * error * std::exp(-x * x / 2) / std::sqrt(2 * M_PI) * step;
        }
        NS_TEST_EXPECT_MSG_EQ_TOL(1 - distortion, Adc(bits).GetAlpha(), 1e-4, bits << " bits");
        EXPECT_CLOSE(distortion,
                     1 - Adc(bits).GetAlpha(),
                     bits < 10 ? 0.04 : 0.005,
                     bits << " bits");
    }
    NS_TEST_EXPECT_MSG_EQ_TOL(LloydMaxQuantizer::Get(2).thresholds[1], 0.9816, 1e-4, "Max's table");
}

CELL_FREE_TEST(MatchesTheQuantizerCases)
{
    for (const std::string name : {"quantizer/mixed", "quantizer/one-bit"})
    {
        const auto [problem, solution] = SolveWithFlags(GetCaseFlags(name, GetPath("out")));
        ReceiverOptions options;
        options.quantizer = Quantizer::LLOYD_MAX;
        const auto measured = SimulateUplink(problem.GetSnapshot(), solution.allocation, options);
        const RealVector expected = ReadColumn(GetCasePath(name + "/expected.csv"), "lloyd_max_se");
        for (uint32_t k = 0; k < expected.size(); ++k)
        {
            NS_TEST_EXPECT_MSG_EQ_TOL(measured[k].se, expected[k], 0.02, name << ", user " << k);
        }
    }
}

CELL_FREE_TEST(FineQuantizersAreNearlyIdeal)
{
    SplitMix random(6);
    const Snapshot snapshot = MakeRandomSnapshot(random, 4, 3, 2, "5,6,12");
    const Allocation allocation = MakeRandomAllocation(random, snapshot, false);
    ReceiverOptions options;
    options.quantizer = Quantizer::LLOYD_MAX;
    options.blocks = 50000;
    const auto measured = SimulateUplink(snapshot, allocation, options);
    const RealVector se = ComputeUplinkSe(snapshot, allocation);
    for (uint32_t k = 0; k < se.size(); ++k)
    {
        NS_TEST_EXPECT_MSG_EQ_TOL(measured[k].se, se[k], 4 * measured[k].seError, "user " << k);
    }
}

CELL_FREE_TEST(ThreadsAndInstructionsDoNotMatter)
{
    SplitMix random(7);
    const Snapshot snapshot = MakeRandomSnapshot(random, 3, 2, 1, "1,high");
    const Allocation allocation = MakeRandomAllocation(random, snapshot, false);
    ReceiverOptions options;
    options.blocks = 70001;
    const double alone = SimulateUplink(snapshot, allocation, options)[0].se;
    options.threads = 3;
    NS_TEST_EXPECT_MSG_EQ(SimulateUplink(snapshot, allocation, options)[0].se, alone, "threads");
    ++options.seed;
    NS_TEST_EXPECT_MSG_NE(SimulateUplink(snapshot, allocation, options)[0].se,
                          alone,
                          "another seed");

    const SamplePlan plan(SnapshotScene(snapshot, snapshot, allocation).Get(), options, true);
    std::vector<BlockMoments> wide(2);
    std::vector<BlockMoments> portable(2);
    SampleKernel(plan).Run(1, 1000, wide, false);
    SampleKernel(plan).Run(1, 1000, portable, true);
    EXPECT_CLOSE(wide[0].Estimate(1).sinr, portable[0].Estimate(1).sinr, 1e-5, "instruction sets");
}

} // namespace

} // namespace ns3::cellfree

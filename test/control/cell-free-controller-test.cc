// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/control/cell-free-gain-estimator.h"
#include "../cell-free-test-network.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/uinteger.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-controller");

/// Gives user 0 nothing, and counts its calls.
class UnfairOptimizer : public Optimizer
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cellfree::UnfairOptimizer")
                                .SetParent<Optimizer>()
                                .AddConstructor<UnfairOptimizer>();
        return tid;
    }

    Allocation Optimize(const Problem& problem, const Allocation& previous) override
    {
        warmCalls += previous.power.size() > 0 ? 1 : 0;
        Allocation allocation = problem.GetFullAllocation();
        allocation.power[0] = 0;
        return allocation;
    }

    uint32_t warmCalls{0};
};

CELL_FREE_TEST(EstimatorSmoothsAndForgets)
{
    GainEstimator estimator({2, 1, 1, 1e-3, Seconds(1), Seconds(5), Seconds(5)});
    const RealMatrix& gains = *estimator.Get();
    estimator.Add({0, 0, 0, {4}}, Seconds(0));
    NS_TEST_EXPECT_MSG_EQ(gains(0, 0), 4, "the first report counts fully");
    NS_TEST_EXPECT_MSG_EQ(estimator.IsComplete(), false, "AP 1 is missing");
    estimator.Add({0, 2, 0, {1}}, Seconds(1));
    EXPECT_CLOSE(gains(0, 0), (4 / M_E + 1) / (1 / M_E + 1), 1e-6, "one time constant later");
    estimator.Add({0, 1, 0, {100}}, Seconds(2));
    NS_TEST_EXPECT_MSG_LT(gains(0, 0), 4, "a report that was overtaken is ignored");
    estimator.Add({1, 2, 0, {-1}}, Seconds(4));
    NS_TEST_EXPECT_MSG_EQ(gains(1, 0), 1e-3, "noise gives no negative gain");
    estimator.Expire(Seconds(6.5));
    NS_TEST_EXPECT_MSG_EQ((gains(0, 0) == 0 && gains(1, 0) > 0), true, "only the old one ages out");
}

CELL_FREE_TEST(DetectionFollowsTheGammaTail)
{
    // The mean of n unit exponentials exceeds x with probability exp(-nx) sum_{i<n} (nx)^i / i!.
    const auto tail = [](uint32_t n, double x) {
        double sum = 0;
        for (uint32_t i = 0; i < n; ++i)
        {
            sum += std::exp(i * std::log(n * x) - n * x - std::lgamma(i + 1));
        }
        return sum;
    };
    for (const auto& [samples, reports] : {std::pair(1U, 1U), {4, 1}, {1, 4}, {400, 1}, {8, 30}})
    {
        // Reports of one instant weigh the same. Each user has a level of its own.
        constexpr uint32_t levels = 2000;
        Report report{0, 0, 0, {}};
        for (uint32_t k = 0; k < levels; ++k)
        {
            report.gains.push_back(0.1 * std::pow(1.003, k));
        }
        GainEstimator estimator({1, levels, levels, 1e-3, Seconds(1), Seconds(5), Seconds(5)});
        for (; report.sequence < reports; ++report.sequence)
        {
            estimator.Add(report, Seconds(0));
        }
        const auto missed = (estimator.GetDetected(1, {1.0 * samples}).array() == 0).count();
        const double falseAlarms = tail(samples * reports, 1 + report.gains.at(missed));
        NS_TEST_EXPECT_MSG_EQ_TOL(std::log10(falseAlarms),
                                  -6.3,
                                  0.4,
                                  samples << " samples, " << reports << " reports");
        NS_TEST_EXPECT_MSG_GT(estimator.Get()->minCoeff(), 0, "the raw estimates stay");
    }
}

CELL_FREE_TEST(NoiseIsNoLink)
{
    for (const auto& [blocks, smoothingMs] : {std::pair(0, 100), {1, 0}, {1, 30}, {100000, 100}})
    {
        TestNetwork net(3, 3);
        net.helper.SetControllerAttribute("Objective", StringValue("max-min"));
        net.helper.SetControllerAttribute("Period", TimeValue(MilliSeconds(20)));
        net.helper.SetControllerAttribute("SoundingBlocks", UintegerValue(blocks));
        net.helper.SetControllerAttribute("SmoothingTime", TimeValue(MilliSeconds(smoothingMs)));
        net.InstallDevices();
        net.network.GetChannel()->SetGains(RealMatrix{{1e-9, 0, 1e-9}, {0, 0, 1e-9}, {1e-9, 0, 0}});
        Collector<RealMatrix> estimates;
        estimates.Connect<const RealMatrix&>(net.network.GetController(), "Estimates");
        RunUntil(0.5);
        NS_TEST_EXPECT_MSG_EQ(estimates.values.size(), 25, "decisions");
        for (const auto& gains : estimates.values)
        {
            NS_TEST_EXPECT_MSG_EQ(
                ((gains.array() > 0) == (net.network.GetChannel()->GetGains().array() > 0)).all(),
                true,
                blocks << " blocks, " << smoothingMs << " ms:\n"
                       << gains);
        }
        Simulator::Destroy();
    }
}

CELL_FREE_TEST(SmoothingFindsALinkThatOneReportCannot)
{
    // At a pilot SNR of 0.15, a report of 400 samples is 3 deviations above the noise, and the 20
    // that the default smoothing amounts to are 13.
    TestNetwork net(10, 1);
    net.InstallDevices();
    const RadioParameters radio;
    net.network.GetChannel()->SetGains(
        RealMatrix::Constant(10, 1, 0.15 * radio.noiseW / (10 * radio.pilotPowerW)));
    Collector<RealMatrix> estimates;
    estimates.Connect<const RealMatrix&>(net.network.GetController(), "Estimates");
    RunUntil(0.55);
    NS_TEST_EXPECT_MSG_LT((estimates.values.front().array() > 0).count(), 4, "at first");
    NS_TEST_EXPECT_MSG_EQ((estimates.values.back().array() > 0).count(), 10, "later");
}

CELL_FREE_TEST(UserWithoutAPathCostsTheOthersNothing)
{
    const std::string flags =
        "--objective=max-min --simTime=1s --gains=" +
        WriteFile("gains.csv", "-90,-Inf,-105\n-110,-Inf,-92\n-100,-Inf,-100\n");
    RunUplink(flags, GetPath("out"));
    const RealVector starved = ReadColumn(GetPath("out") + "/flows.csv", "starved");
    const RealVector estimated = ReadColumn(GetPath("out") + "/flows.csv", "analytical_mbps");
    RunUplink(flags + " --ns3::cellfree::Controller::Knowledge=perfect", GetPath("out"));
    const RealVector perfect = ReadColumn(GetPath("out") + "/flows.csv", "analytical_mbps");
    for (uint32_t k : {0, 2})
    {
        EXPECT_CLOSE(estimated[k], perfect[k], 0.01, "user " << k);
        EXPECT_CLOSE(estimated[k], 41.5, 0.01, "user " << k);
    }
    NS_TEST_EXPECT_MSG_EQ((starved == RealVector{{0.0, 1.0, 0.0}}), true, "only user 1 is marked");
}

CELL_FREE_TEST(SoundingErrorFollowsItsSampleCount)
{
    // One report averages 4 antennas times 25 blocks, so at high SNR its error is 1/10.
    TestNetwork net;
    net.helper.SetControllerAttribute("SoundingBlocks", UintegerValue(25));
    net.helper.SetControllerAttribute("SmoothingTime", TimeValue(Time(0)));
    net.InstallDevices();
    net.network.GetChannel()->SetGains(RealMatrix::Constant(10, 3, 1e-9));
    Collector<RealMatrix> estimates;
    estimates.Connect<const RealMatrix&>(net.network.GetController(), "Estimates");
    RunUntil(4);
    double bias = 0;
    double variance = 0;
    for (const auto& gains : estimates.values)
    {
        bias += (gains.array() / 1e-9 - 1).mean() / estimates.values.size();
        variance += (gains.array() / 1e-9 - 1).square().mean() / estimates.values.size();
    }
    NS_TEST_EXPECT_MSG_EQ_TOL(bias, 0, 0.01, "bias");
    NS_TEST_EXPECT_MSG_EQ_TOL(std::sqrt(variance), 0.1, 0.007, "deviation");
}

CELL_FREE_TEST(FewerSoundingSamplesCostRate)
{
    const std::string flags = "--aps=30 --ues=5 --traffic=saturated --speed=0 --simTime=0.6s "
                              "--ns3::cellfree::Controller::SoundingBlocks=";
    const UplinkResults many = RunUplink(flags + "100", GetPath("out"));
    const UplinkResults few = RunUplink(flags + "1", GetPath("out"));
    NS_TEST_EXPECT_MSG_GT(few.meanGainErrorDb, 2 * many.meanGainErrorDb, "gain error");
    NS_TEST_EXPECT_MSG_LT(few.Sum(&User::analyticalMbps),
                          many.Sum(&User::analyticalMbps),
                          "the allocation is worse");
    NS_TEST_EXPECT_MSG_LT(few.Sum(&User::linkMbps), 0.98 * many.Sum(&User::linkMbps), "link rate");
}

CELL_FREE_TEST(SoundingCostsSamples)
{
    // A turn in every slot takes 10 of each block's 190 data samples.
    TestNetwork net;
    net.helper.SetControllerAttribute("SoundingInterval", TimeValue(MilliSeconds(1)));
    net.helper.SetChannelAttribute("MarginStep", DoubleValue(0));
    net.Install();
    const auto meter = net.StartTraffic(Traffic::Kind::SATURATED);
    RunUntil(0.02);
    Collector<BlockReport> blocks;
    blocks.Connect<const BlockReport&>(net.network.GetUeDevice(0), "UplinkBlock");
    RunUntil(0.03);
    NS_TEST_ASSERT_MSG_GT(blocks.values.size(), 8, "slots");
    for (const auto& block : blocks.values)
    {
        EXPECT_CLOSE(block.bits, 100 * 180 * std::log2(1 + block.predictedSinr), 1e-9, "bits");
    }
}

CELL_FREE_TEST(ReoptimisingBeatsOptimisingOnce)
{
    const std::string flags = "--speed=25 --simTime=8s --rate=0 --period=";
    NS_TEST_EXPECT_MSG_GT(RunUplink(flags + "100ms", GetPath("out")).Sum(&User::analyticalMbps),
                          1.15 * RunUplink(flags + "0", GetPath("out")).Sum(&User::analyticalMbps),
                          "at 25 m/s");
    NS_TEST_EXPECT_MSG_EQ(RunUplink(flags + "0", GetPath("out")).decisions, 1, "once");
}

CELL_FREE_TEST(DecisionsTakeEffectAfterTheDelays)
{
    TestNetwork net(10, 3);
    net.helper.SetChannelAttribute("PilotLength", UintegerValue(1));
    net.helper.SetControllerAttribute("Period", TimeValue(MilliSeconds(50)));
    net.helper.SetControllerAttribute("FronthaulDelay", TimeValue(MilliSeconds(7)));
    net.helper.SetControllerAttribute("ComputingDelay", TimeValue(MilliSeconds(60)));
    net.InstallDevices();
    net.network.GetController()->SetStopTime(MilliSeconds(120));
    Collector<Allocation> applied;
    applied.Connect<const Allocation&>(net.network.GetController(), "Applied");
    Simulator::Run(); // Ends by itself once the controller has stopped
    NS_TEST_ASSERT_MSG_EQ(applied.times.size(), 3, "decisions at 9, 59 and 109 ms");
    NS_TEST_EXPECT_MSG_EQ(applied.times[0],
                          MilliSeconds(2 + 7 + 60 + 7),
                          "three turns, the reports, computing and the commands");
    NS_TEST_EXPECT_MSG_EQ(applied.times[2], applied.times[0] + MilliSeconds(100), "the period");
}

CELL_FREE_TEST(OwnOptimizerPlugsInAndStarvationIsTraced)
{
    TestNetwork net;
    net.helper.SetOptimizer(UnfairOptimizer::GetTypeId().GetName());
    net.helper.SetControllerAttribute("LeastSe", StringValue("0.01"));
    net.Install();
    const auto meter = net.StartTraffic(Traffic::Kind::UDP);
    Collector<double> missed;
    missed.Connect<uint32_t, double>(net.network.GetController(), "LeastSeMissed");
    RunUntil(0.35);
    NS_TEST_EXPECT_MSG_EQ(
        DynamicCast<UnfairOptimizer>(net.network.GetController()->GetOptimizer())->warmCalls,
        3,
        "all but the first");
    NS_TEST_EXPECT_MSG_EQ((meter->flows[0].unserved && meter->flows[0].received == 0),
                          true,
                          "user 0");
    NS_TEST_EXPECT_MSG_EQ((!meter->flows[1].unserved && meter->flows[1].received > 0),
                          true,
                          "user 1");
    NS_TEST_EXPECT_MSG_EQ(missed.values.size(), 4, "user 0 at each decision");
}

CELL_FREE_TEST(QueueWeightsServeANewSenderWithinAPeriod)
{
    // Sum se has no use for user 1, which shares the one antenna with a far stronger user.
    for (bool queueWeights : {false, true})
    {
        TestNetwork net(1, 2);
        net.helper.SetApAttribute("AdcBits",
                                  StringValue("high,high,high,high,high,high,high,high"));
        net.helper.SetChannelAttribute("PilotLength", UintegerValue(1));
        net.helper.SetControllerAttribute("Objective", StringValue("sum-se"));
        net.helper.SetControllerAttribute("QueueWeights", BooleanValue(queueWeights));
        net.Install();
        net.network.GetChannel()->SetGains(RealMatrix{{2e-10, 1e-10}});
        Inbox inbox(net.cpu, 7);
        RunUntil(0.25);
        for (int i = 0; i < 50; ++i)
        {
            SendUdp(net.ues.Get(1),
                    InetSocketAddress(net.addresses.GetAddress(0), 7),
                    Create<Packet>(1000));
        }
        RunUntil(0.35);
        NS_TEST_EXPECT_MSG_EQ(inbox.packets.size(),
                              (queueWeights ? 50 : 0),
                              "queue weights: " << queueWeights);
        Simulator::Destroy();
    }
}

CELL_FREE_TEST(RunsRepeatWithTheirSeed)
{
    const auto run = [this](const std::string& seed) {
        RunUplink("--aps=12 --ues=3 --simTime=0.25s --traffic=bursty --phy=signal "
                  "--scheme=uc-bpso-rpc --pilots=random --RngRun=" +
                      seed,
                  GetPath("out"));
        return ReadBytes(GetPath("out") + "/flows.csv") +
               ReadBytes(GetPath("out") + "/control.csv");
    };
    const std::string first = run("3");
    NS_TEST_EXPECT_MSG_NE(run("4"), first, "another RngRun");
    NS_TEST_EXPECT_MSG_EQ(run("3"), first, "the same RngRun, later in the same process");
}

} // namespace

} // namespace ns3::cellfree

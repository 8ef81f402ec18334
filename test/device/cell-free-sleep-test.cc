// SPDX-License-Identifier: GPL-2.0-only

#include "../cell-free-test-network.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/cell-free-ap-energy-model-helper.h"
#include "ns3/double.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-sleep");

/// By decision, the one AP that serves user 0, or -1 for none. The last holds on.
std::vector<int> g_script;

class SleepScript : public Optimizer
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cellfree::SleepScript")
                                .SetParent<Optimizer>()
                                .AddConstructor<SleepScript>();
        return tid;
    }

    Allocation Optimize(const Problem& problem, const Allocation& /* previous */) override
    {
        const int ap = g_script[std::min(m_decisions++, g_script.size() - 1)];
        Allocation allocation;
        allocation.power = RealVector::Constant(1, 0.5);
        if (ap >= 0 && problem.GetSnapshot().GetGains()(ap, 0) > 0)
        {
            allocation.links.push_back({static_cast<uint32_t>(ap), 0, AntennaSet(3)});
        }
        return allocation;
    }

  private:
    std::size_t m_decisions{0};
};

/// Two APs and one user. An AP draws 1.25 W on one antenna and 1.5 W on both, and wakes in 5 ms.
struct Pair : TestNetwork
{
    Pair(std::vector<int> script, const std::string& channel, const std::string& controller)
        : TestNetwork(2, 1)
    {
        g_script = std::move(script);
        helper.SetOptimizer(SleepScript::GetTypeId().GetName());
        helper.SetApAttribute("AdcBits", StringValue("high,high"));
        for (const auto& setting :
             Split("HighAdcDraw=0 ApAwakeDraw=1 RfChainDraw=0.25 WakeTime=5ms " + channel, ' '))
        {
            if (const auto pair = Split(setting, '='); pair.size() == 2)
            {
                helper.SetChannelAttribute(pair[0], StringValue(pair[1]));
            }
        }
        for (const auto& setting : Split("EnergyBudget=1 " + controller, ' '))
        {
            const auto pair = Split(setting, '=');
            helper.SetControllerAttribute(pair[0], StringValue(pair[1]));
        }
        Install();
        network.GetChannel()->SetGains(RealMatrix::Constant(2, 1, 1e-10));
        applied.Connect<const Allocation&>(network.GetController(), "Applied");
        estimates.Connect<const RealMatrix&>(network.GetController(), "Estimates");
    }

    double GetJoulesAt(double seconds) const
    {
        RunUntil(seconds);
        return network.GetChannel()->GetEnergyJ();
    }

    Collector<Allocation> applied;
    Collector<RealMatrix> estimates;
};

CELL_FREE_TEST(SwapMakesBeforeItBreaks)
{
    for (bool udp : {false, true})
    {
        // Commands arrive at 2, 102 and 202 ms. AP 0 draws from 2 to 107 ms, and AP 1 from 102 ms.
        Pair net({0, 1}, "", "Knowledge=perfect");
        if (udp)
        {
            net.helper.InstallFronthaulStar(net.network, DataRate("100Gbps"), MilliSeconds(1));
        }
        Collector<BlockReport> blocks;
        blocks.Connect<const BlockReport&>(net.network.GetUeDevice(0), "UplinkBlock");
        net.StartUpload(0, DataRate("40Mbps"), 1000, 0, 1);
        RunUntil(0.105);
        NS_TEST_EXPECT_MSG_EQ(net.network.GetChannel()->GetNAwakeAps(), 2, "both, meanwhile");
        EXPECT_CLOSE(net.GetJoulesAt(0.25), 1.5 * (0.105 + 0.148), 1e-6, "joules");
        NS_TEST_ASSERT_MSG_EQ(net.applied.times.size(), 3, "decisions");
        EXPECT_CLOSE(net.applied.times[0].GetSeconds(), 0.007, 1e-4, "the first waits");
        EXPECT_CLOSE(net.applied.times[1].GetSeconds(), 0.107, 1e-5, "the swap waits");
        EXPECT_CLOSE(net.applied.times[2].GetSeconds(), 0.202, 1e-5, "no need to wait");
        NS_TEST_EXPECT_MSG_GT(blocks.values.size(), 239, "a block in each slot");
        for (const auto& block : blocks.values)
        {
            NS_TEST_EXPECT_MSG_GT(block.sinr, 0.1, "no outage");
        }
        Simulator::Destroy();
    }
}

CELL_FREE_TEST(LaterDecisionIsNotOvertaken)
{
    // AP 1 starts to wake at 12 ms. At 14 ms a decision comes that does without it.
    Pair net({0, 0, 0, 0, 0, 1, 0}, "", "Knowledge=perfect Period=2ms");
    EXPECT_CLOSE(net.GetJoulesAt(0.03), 1.5 * (0.028 + 0.002), 1e-9, "joules");
    NS_TEST_EXPECT_MSG_EQ(net.applied.times.at(0), MilliSeconds(7), "newer ones do not put it off");
    for (const auto& allocation : net.applied.values)
    {
        NS_TEST_EXPECT_MSG_EQ(allocation.links.at(0).ap, 0, "AP 1 never serves");
    }
}

CELL_FREE_TEST(ApThatIsSwitchedOnWakesAgain)
{
    Pair net({0}, "", "Knowledge=perfect");
    const auto channel = net.network.GetChannel();
    RunUntil(0.02);
    net.network.GetApDevice(0)->SetEnabled(false);
    RunUntil(0.03);
    net.network.GetApDevice(0)->SetEnabled(true);
    RunUntil(0.0349);
    NS_TEST_EXPECT_MSG_EQ(channel->GetAnalyticalRates()[0], 0, "waking");
    EXPECT_CLOSE(net.GetJoulesAt(0.0351), 1.5 * (0.018 + 0.0051), 1e-9, "joules");
    NS_TEST_EXPECT_MSG_GT(channel->GetAnalyticalRates()[0], 0, "awake");
}

CELL_FREE_TEST(BatteryRunsOutWhileWaking)
{
    // 3 mJ lie above the threshold, and last from 102 to 104 ms.
    Pair net({0, 1, 0}, "", "Knowledge=perfect");
    BasicEnergySourceHelper battery;
    battery.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(0.003 / 0.9));
    ApEnergyModelHelper().Install(net.network.GetApDevice(1),
                                  battery.Install(net.aps.Get(1)).Get(0));
    EXPECT_CLOSE(net.GetJoulesAt(0.25), 1.5 * (0.105 + 0.048) + 0.003, 1e-5, "joules");
    NS_TEST_EXPECT_MSG_EQ(net.applied.times.back(), MilliSeconds(207), "AP 0 takes over again");
}

CELL_FREE_TEST(SleepersPayForEachRound)
{
    // Both wake at 0 s, AP 0 at 1 and 3 s, and AP 1 at 2 s. The pilot takes 5% of a turn's 1 ms.
    Pair net({-1}, "ChargeSounding=true AmplifierEfficiency=0.4", "Knowledge=estimated");
    const double roundJ = 1.25 * 0.005 + 1.5 * 0.001;
    const double pilotJ = 0.1 / 0.4 * 0.05 * 0.001;
    EXPECT_CLOSE(net.GetJoulesAt(3.5), 5 * roundJ + 4 * pilotJ, 1e-9, "joules");
    NS_TEST_EXPECT_MSG_EQ(net.estimates.times.at(0), MilliSeconds(6), "woken, and reported");
    net.network.GetApDevice(1)->SetEnabled(false);
    for (const auto& gains : net.estimates.values)
    {
        NS_TEST_EXPECT_MSG_GT(gains.minCoeff(), 0.5e-10, "no estimate expires");
    }
    RunUntil(8.3);
    NS_TEST_EXPECT_MSG_GT(net.estimates.values.back()(0, 0), 0, "the sleeper stays");
    NS_TEST_EXPECT_MSG_EQ(net.estimates.values.back()(1, 0), 0, "three rounds missed");
}

CELL_FREE_TEST(OnlyThoseAwakeLearn)
{
    for (bool udp : {false, true})
    {
        Pair net({0, 0, 0, 0, 0, 1}, "ChargeSounding=true", "SmoothingTime=0s");
        if (udp)
        {
            net.helper.InstallFronthaulStar(net.network, DataRate("1Gbps"), MilliSeconds(1));
        }
        RunUntil(0.05);
        net.network.GetChannel()->SetGains(RealMatrix::Constant(2, 1, 1e-9));
        RunUntil(0.51);
        EXPECT_CLOSE(net.estimates.values.back()(0, 0), 1e-9, 0.3, "the AP that serves");
        EXPECT_CLOSE(net.estimates.values.back()(1, 0), 1e-10, 0.3, "the sleeper");
        RunUntil(0.61);
        EXPECT_CLOSE(net.estimates.values.back()(1, 0), 1e-9, 0.3, "once it serves");
        net.network.GetApDevice(1)->SetEnabled(false);
        RunUntil(0.81);
        NS_TEST_EXPECT_MSG_EQ(net.estimates.values.back()(1, 0), 0, "gone while it served");
        Simulator::Destroy();
    }
}

CELL_FREE_TEST(NewUserIsSoundedAtOnce)
{
    Pair net({-1}, "ChargeSounding=true", "Knowledge=estimated");
    net.network.GetUeDevice(0)->SetEnabled(false);
    RunUntil(0.255);
    net.network.GetUeDevice(0)->SetEnabled(true);
    RunUntil(0.31);
    NS_TEST_EXPECT_MSG_GT(net.estimates.values.back().minCoeff(), 0.5e-10, "at both APs");
}

CELL_FREE_TEST(AmplifiersDrawInTheirSlots)
{
    const double pilotW = 0.05 * 0.1 / 0.4;
    for (const std::string precoder : {"mr", "l-mmse", "p-mmse"})
    {
        for (bool uplink : {true, false})
        {
            // A lone beam from one AP has all of its 0.2 W. The user sends at half of 0.1 W.
            Pair net({0}, "AmplifierEfficiency=0.4 Precoder=" + precoder, "Knowledge=perfect");
            const double userW = pilotW + (uplink ? 0.95 * 0.05 / 0.4 : 0);
            const double apW = 1.5 + (uplink ? 0 : 0.95 * 0.2 / 0.4);
            uplink ? net.StartUpload(0, DataRate("60Mbps"), 1000, 0.02, 1)
                   : net.StartDownload(0, DataRate("60Mbps"), 1000, 0.02, 1);
            EXPECT_CLOSE(net.GetJoulesAt(0.02), 1.5 * 0.018, 1e-9, "nobody sends yet");
            const double before = net.GetJoulesAt(0.0405);
            EXPECT_CLOSE(net.GetJoulesAt(0.0505) - before, (userW + apW) * 0.01, 1e-6, precoder);
            EXPECT_CLOSE(net.network.GetUeDevice(0)->GetDrawW(), userW, 1e-6, "the user");
            EXPECT_CLOSE(net.network.GetApDevice(0)->GetDrawW(), apW, 1e-6, "the AP");
            net.network.GetUeDevice(0)->SetEnabled(false);
            net.network.GetApDevice(0)->SetEnabled(false);
            const double atEnd = net.network.GetChannel()->GetEnergyJ();
            EXPECT_CLOSE(net.GetJoulesAt(0.06), atEnd, 1e-12, "off in mid-slot");
            Simulator::Destroy();
        }
    }
}

CELL_FREE_TEST(PresetCarriesTrafficAndYieldsToLaterSettings)
{
    TestNetwork net;
    net.helper.UsePracticalPreset();
    net.helper.SetChannelAttribute("RfChainDraw", DoubleValue(0.3));
    net.Install();
    const auto sink = net.StartUpload(0, DataRate("1Mbps"), 1000, 0.1, 0.5);
    RunUntil(0.6);
    NS_TEST_EXPECT_MSG_EQ(net.network.GetChannel()->GetPowerModel().apAwakeW, 0.825, "preset");
    NS_TEST_EXPECT_MSG_EQ(net.network.GetChannel()->GetPowerModel().rfChainW, 0.3, "later");
    NS_TEST_EXPECT_MSG_GT(sink->GetTotalRx(), 48000, "a packet every 8 ms for 0.4 s");
}

} // namespace

} // namespace ns3::cellfree

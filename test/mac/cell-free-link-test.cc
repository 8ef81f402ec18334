// SPDX-License-Identifier: GPL-2.0-only

#include "../cell-free-test-network.h"

#include "ns3/double.h"
#include "ns3/flow-id-tag.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/ipv4-flow-classifier.h"
#include "ns3/uinteger.h"

#include <numeric>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-link");

CELL_FREE_TEST(SaturatedUsersReachTheAnalyticalRate)
{
    for (const std::string size : {"--aps=50 --ues=8", "--aps=30 --ues=10 --pilotLength=4"})
    {
        const std::string flags =
            size + " --traffic=saturated --speed=0 --simTime=0.5s --packetSize=1472";
        const UplinkResults perfect = RunUplink(flags + " --knowledge=perfect", GetPath("out"));
        Arguments snapshot = Split(size, ' ');
        snapshot.push_back("--out=" + GetPath("out"));
        const Solved solved = SolveWithFlags(snapshot);
        const double solvedMbps = solved.problem.GetSnapshot().GetRadio().GetBitRate(
                                      solved.problem.Evaluate(solved.solution.allocation)) /
                                  1e6;
        EXPECT_CLOSE(perfect.Sum(&User::analyticalMbps),
                     solvedMbps,
                     0.005,
                     "the same drop as cell-free-solve");
        for (const auto& user : perfect.users)
        {
            EXPECT_CLOSE(user.linkMbps, user.analyticalMbps, 0.01, size);
            NS_TEST_EXPECT_MSG_EQ_TOL(user.goodputMbps,
                                      user.linkMbps * 1472 / 1514,
                                      0.03,
                                      "14 + 20 + 8 bytes of headers");
        }
        NS_TEST_EXPECT_MSG_GT(RunUplink(flags, GetPath("out")).Sum(&User::linkMbps),
                              0.95 * perfect.Sum(&User::analyticalMbps),
                              size);
    }
}

CELL_FREE_TEST(SignalPhyScattersAroundTheClosedForm)
{
    TestNetwork net;
    net.helper.SetChannelAttribute("Phy", StringValue("signal"));
    net.helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
    net.Install();
    const auto meter = net.StartTraffic(Traffic::Kind::SATURATED);
    std::array<Collector<BlockReport>, 3> blocks;
    for (uint32_t k = 0; k < blocks.size(); ++k)
    {
        blocks[k].Connect<const BlockReport&>(net.network.GetUeDevice(k), "UplinkBlock");
    }
    RunUntil(0.6);
    const RealVector analytical = net.network.GetChannel()->GetAnalyticalRates();
    double bits = 0;
    for (uint32_t k = 0; k < blocks.size(); ++k)
    {
        double sinr = 0;
        uint32_t failures = 0;
        for (const auto& block : blocks[k].values)
        {
            sinr += block.sinr / blocks[k].values.size();
            failures += block.decoded ? 0 : 1;
        }
        NS_TEST_EXPECT_MSG_EQ_TOL(10 * std::log10(sinr / (std::exp2(analytical[k] / 19e6) - 1)),
                                  0,
                                  0.2,
                                  "dB, user " << k);
        NS_TEST_EXPECT_MSG_GT(failures, 0, "fading fails some blocks");
        bits += meter->flows[k].linkBits;
    }
    NS_TEST_EXPECT_MSG_GT(bits / 0.6, 0.8 * analytical.sum(), "the sum link rate");
}

CELL_FREE_TEST(PacketsArriveWholeOnceAndInOrder)
{
    // Narrow enough to cut each packet across slots, and with fading that fails some of them.
    TestNetwork net;
    net.helper.SetChannelAttribute("Bandwidth", DoubleValue(1e6));
    net.helper.SetChannelAttribute("Phy", StringValue("signal"));
    net.helper.SetChannelAttribute("RetryLimit", UintegerValue(100));
    net.Install();
    Inbox inbox(net.cpu, 7);
    Collector<BlockReport> blocks;
    blocks.Connect<const BlockReport&>(net.network.GetUeDevice(0), "UplinkBlock");
    constexpr uint32_t count = 40;
    for (uint32_t i = 0; i < count; ++i)
    {
        std::vector<uint8_t> bytes(1000 + i);
        std::iota(bytes.begin(), bytes.end(), i);
        const auto packet = Create<Packet>(bytes.data(), bytes.size());
        packet->AddPacketTag(FlowIdTag(i));
        packet->AddByteTag(FlowIdTag(100 + i));
        SendUdp(net.ues.Get(0), InetSocketAddress(net.addresses.GetAddress(0), 7), packet);
    }
    RunUntil(2);
    NS_TEST_EXPECT_MSG_GT(blocks.values.size(), 2 * count, "packets are cut");
    NS_TEST_EXPECT_MSG_EQ(
        std::all_of(blocks.values.begin(), blocks.values.end(), std::mem_fn(&BlockReport::decoded)),
        false,
        "blocks fail");
    NS_TEST_ASSERT_MSG_EQ(inbox.packets.size(), count, "each once");
    for (uint32_t i = 0; i < count; ++i)
    {
        std::vector<uint8_t> expected(1000 + i);
        std::iota(expected.begin(), expected.end(), i);
        std::vector<uint8_t> bytes(inbox.packets[i]->GetSize());
        inbox.packets[i]->CopyData(bytes.data(), bytes.size());
        NS_TEST_EXPECT_MSG_EQ((bytes == expected), true, "packet " << i);
        FlowIdTag tag;
        NS_TEST_EXPECT_MSG_EQ((inbox.packets[i]->PeekPacketTag(tag) && tag.GetFlowId() == i),
                              true,
                              "packet tag");
        NS_TEST_EXPECT_MSG_EQ(
            (inbox.packets[i]->FindFirstMatchingByteTag(tag) && tag.GetFlowId() == 100 + i),
            true,
            "byte tag");
    }
}

CELL_FREE_TEST(EveryPacketIsAccountedForAndFlowMonitorAgrees)
{
    Config::SetDefault("ns3::FqCoDelQueueDisc::MaxSize", StringValue("50p"));
    TestNetwork net;
    net.helper.SetChannelAttribute("Bandwidth", DoubleValue(2e6));
    net.helper.SetChannelAttribute("Phy", StringValue("signal"));
    net.helper.SetChannelAttribute("RetryLimit", UintegerValue(0));
    net.Install();
    const auto meter = net.StartTraffic(Traffic::Kind::UDP, DataRate("10Mbps"));
    FlowMonitorHelper monitors;
    const auto monitor = monitors.Install(NodeContainer(net.cpu, net.ues));
    Collector<DropReason> reasons;
    reasons.Connect<Ptr<const Packet>, DropReason>(net.network.GetUeDevice(1), "Drop");
    Simulator::Schedule(Seconds(0.4), &UeNetDevice::SetEnabled, net.network.GetUeDevice(1), false);
    Simulator::Schedule(Seconds(0.6), &UeNetDevice::SetEnabled, net.network.GetUeDevice(1), true);
    RunUntil(0.61);
    const uint64_t receivedBefore = meter->flows[1].received;
    RunUntil(1);

    NS_TEST_EXPECT_MSG_GT(meter->flows[1].received, receivedBefore, "the user comes back");
    for (DropReason reason : {DropReason::RETRY_LIMIT, DropReason::SWITCHED_OFF})
    {
        NS_TEST_EXPECT_MSG_GT(std::count(reasons.values.begin(), reasons.values.end(), reason),
                              0,
                              reason);
    }
    NS_TEST_ASSERT_MSG_EQ(monitor->GetFlowStats().size(), 3, "flows");
    for (const auto& [id, stats] : monitor->GetFlowStats())
    {
        const auto source =
            DynamicCast<Ipv4FlowClassifier>(monitors.GetClassifier())->FindFlow(id).sourceAddress;
        const uint32_t k = source.Get() - net.addresses.GetAddress(1).Get();
        const FlowMeter::Flow& flow = meter->flows[k];
        NS_TEST_EXPECT_MSG_GT(meter->CountPending(k), 0, "overloaded");
        NS_TEST_EXPECT_MSG_EQ(flow.sent,
                              flow.received + flow.dropped + meter->CountPending(k),
                              "user " << k);
        NS_TEST_EXPECT_MSG_EQ(stats.txPackets, flow.sent, "sent");
        NS_TEST_EXPECT_MSG_EQ(stats.rxPackets * 1200, flow.payloadBytes, "at the sink");
        NS_TEST_EXPECT_MSG_EQ(
            std::accumulate(stats.packetsDropped.begin(), stats.packetsDropped.end(), uint64_t{0}),
            flow.dropped,
            "dropped");
        EXPECT_CLOSE(stats.delaySum.GetSeconds() / stats.rxPackets,
                     flow.delays.GetMean(),
                     1e-9,
                     "delay");
    }
}

CELL_FREE_TEST(DeviceRefusesWithAReason)
{
    TestNetwork net;
    net.InstallDevices();
    const auto ue = net.network.GetUeDevice(0);
    ue->GetQueue()->SetMaxSize(QueueSize("1p"));
    Collector<DropReason> reasons;
    reasons.Connect<Ptr<const Packet>, DropReason>(ue, "Drop");
    const Address cpu = net.network.GetCpuDevice()->GetAddress();
    NS_TEST_EXPECT_MSG_EQ(ue->Send(Create<Packet>(1501), cpu, 1), false, "past the MTU");
    NS_TEST_EXPECT_MSG_EQ(ue->Send(Create<Packet>(10), Mac48Address("02:00:00:ff:ff:ff"), 1),
                          false,
                          "a stranger");
    NS_TEST_EXPECT_MSG_EQ(ue->Send(Create<Packet>(1500), cpu, 1), true, "fits");
    NS_TEST_EXPECT_MSG_EQ(ue->Send(Create<Packet>(10), cpu, 1), false, "full");
    NS_TEST_EXPECT_MSG_EQ(
        (reasons.values ==
         std::vector{DropReason::TOO_LARGE, DropReason::NO_DESTINATION, DropReason::QUEUE_FULL}),
        true,
        "reasons");
}

CELL_FREE_TEST(IdleUsersDisturbNoOneAndCostNoSlots)
{
    TestNetwork net;
    net.helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
    net.helper.SetControllerAttribute("Period", TimeValue(Time(0)));
    net.InstallDevices();
    RunUntil(0.1);
    const uint64_t events = Simulator::GetEventCount();
    RunUntil(10);
    NS_TEST_EXPECT_MSG_EQ(Simulator::GetEventCount(), events + 1, "only the stop event");

    Collector<SinrTerms> terms;
    Collector<double> loads;
    terms.Connect<const SinrTerms&>(net.network.GetUeDevice(0), "UplinkTerms");
    loads.Connect<double, double>(net.network.GetApDevice(0), "FronthaulLoad");
    net.network.GetUeDevice(0)->Send(Create<Packet>(100),
                                     net.network.GetCpuDevice()->GetAddress(),
                                     1);
    RunUntil(11);
    NS_TEST_ASSERT_MSG_EQ(terms.values.size(), 1, "one slot");
    NS_TEST_EXPECT_MSG_EQ(terms.values[0].interference, 0, "nobody else sends");
    NS_TEST_ASSERT_MSG_EQ(loads.values.size(), 2, "the fronthaul load rises and falls");
    EXPECT_CLOSE(loads.values[0], 19e6 * 16, 1e-9, "16 bits for each data sample of one link");
    NS_TEST_EXPECT_MSG_EQ(loads.values[1], 0, "idle again");
}

void
NoteChange(std::vector<std::pair<double, double>>* changes, double before, double now)
{
    changes->emplace_back(before, now);
}

CELL_FREE_TEST(FronthaulLoadIsRightForAListenerThatComesDuringASlot)
{
    TestNetwork net;
    net.helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
    net.InstallDevices();
    RunUntil(0.05);
    net.network.GetUeDevice(0)->Send(Create<Packet>(100),
                                     net.network.GetCpuDevice()->GetAddress(),
                                     1);
    RunUntil(0.0505);
    std::vector<std::pair<double, double>> changes;
    net.network.GetApDevice(0)->TraceConnectWithoutContext(
        "FronthaulLoad",
        MakeBoundCallback(&NoteChange, &changes));
    RunUntil(0.06);
    NS_TEST_ASSERT_MSG_EQ(changes.size(), 1, "only the fall");
    EXPECT_CLOSE(changes[0].first, 19e6 * 16, 1e-9, "16 bits for each data sample of one link");
    NS_TEST_EXPECT_MSG_EQ(changes[0].second, 0, "idle again");
}

CELL_FREE_TEST(DownlinkTakesItsShareWhileBothWait)
{
    TestNetwork net;
    net.helper.SetChannelAttribute("DownlinkShare", DoubleValue(0.25));
    net.helper.SetChannelAttribute("Bandwidth", DoubleValue(1e6));
    net.Install();
    const auto meter = net.StartTraffic(Traffic::Kind::SATURATED);
    const Traffic download{Traffic::Kind::UDP, {DataRate("20Mbps")}};
    download.InstallSink(net.ues.Get(0));
    download.Start(0, net.network.GetCpuDevice(), net.addresses.GetAddress(1));
    Collector<BlockReport> up;
    Collector<BlockReport> down;
    up.Connect<const BlockReport&>(net.network.GetUeDevice(0), "UplinkBlock");
    down.Connect<const BlockReport&>(net.network.GetUeDevice(0), "DownlinkBlock");
    RunUntil(0.404);
    NS_TEST_EXPECT_MSG_EQ_TOL(down.values.size(), 100, 2, "downlink slots");
    NS_TEST_EXPECT_MSG_EQ_TOL(up.values.size(), 300, 2, "uplink slots");
}

CELL_FREE_TEST(ExtremesRunWithoutNan)
{
    const std::string ap = " --apPositions=" + WriteFile("ap.csv", "x,y\n0,0\n40,0\n");
    const std::string users =
        " --mobilityTrace=" + WriteFile("users.tcl",
                                        "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n"
                                        "$node_(1) set X_ 100000\n$node_(1) set Y_ 0\n");
    for (const std::string& flags : {std::string("--aps=1 --ues=1"),
                                     std::string("--rate=0"),
                                     "--knowledge=perfect" + ap + users,
                                     "--objective=max-min --phy=signal" + ap + users,
                                     "--weights=optimal" + ap + users,
                                     "--gains=" + WriteFile("none.csv", "-Inf,-Inf\n-Inf,-Inf\n")})
    {
        const UplinkResults results = RunUplink(flags + " --simTime=0.3s", GetPath("out"));
        for (const char* file :
             {"flows.csv", "control.csv", "rates.csv", "last-decision/users.csv"})
        {
            const std::string text = ReadBytes(GetPath("out") + "/" + file);
            NS_TEST_EXPECT_MSG_EQ(
                (text.find("nan") == std::string::npos && text.find("inf") == std::string::npos),
                true,
                flags << ' ' << file);
        }
        for (const auto& user : results.users)
        {
            NS_TEST_EXPECT_MSG_EQ(user.sent, user.received + user.dropped + user.pending, flags);
        }
        if (flags.find("--weights") == 0)
        {
            NS_TEST_EXPECT_MSG_GT(results.users[0].received,
                                  results.users[0].sent - 2,
                                  "on top of an AP");
            NS_TEST_EXPECT_MSG_EQ(results.users[1].received, 0, "100 km away");
        }
    }
}

} // namespace

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "../cell-free-test-network.h"

#include "ns3/double.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/uinteger.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-queues");

constexpr const char* QUEUE_SIZE = "ns3::DropTailQueue<Packet>::MaxSize";

/// A tenth of the default bandwidth, so that overload is quick to simulate.
struct NarrowNetwork : TestNetwork
{
    NarrowNetwork()
    {
        helper.SetChannelAttribute("Bandwidth", DoubleValue(2e6));
    }

    /// Install(), with these queue discs on all devices.
    void InstallUnder(TrafficControlHelper control)
    {
        InstallDevices();
        InternetStackHelper().Install(NodeContainer(cpu, ues));
        control.Install(network.GetIpDevices());
        addresses = Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(network.GetIpDevices());
    }
};

/// What a sink takes in between two times.
double
CountBytes(Ptr<PacketSink> sink, double from, double to)
{
    RunUntil(from);
    const uint64_t before = sink->GetTotalRx();
    RunUntil(to);
    return static_cast<double>(sink->GetTotalRx() - before);
}

CELL_FREE_TEST(RateDependsOnNoQueue)
{
    for (bool uplink : {true, false})
    {
        const auto measure = [uplink](const char* size, bool singleDisc, bool limits) {
            Config::SetDefault(QUEUE_SIZE, StringValue(size));
            NarrowNetwork net;
            TrafficControlHelper control;
            control.SetRootQueueDisc("ns3::FifoQueueDisc", "MaxSize", StringValue("500p"));
            if (limits)
            {
                control.SetQueueLimits("ns3::DynamicQueueLimits", "MaxLimit", UintegerValue(200));
            }
            singleDisc ? net.InstallUnder(control) : net.Install();
            const auto sink = uplink ? net.StartUpload(0, DataRate("20Mbps"), 200, 0, 1)
                                     : net.StartDownload(0, DataRate("20Mbps"), 200, 0, 1);
            const double bytes = CountBytes(sink, 0.05, 0.15);
            Simulator::Destroy();
            return bytes;
        };
        const double roomy = measure("100p", false, false);
        EXPECT_CLOSE(measure("1p", false, false), roomy, 0.01, "one packet, uplink " << uplink);
        EXPECT_CLOSE(measure("1600B", true, false),
                     roomy,
                     0.01,
                     "a single disc, uplink " << uplink);
        EXPECT_CLOSE(measure("100p", true, true), roomy, 0.01, "queue limits, uplink " << uplink);
    }
}

CELL_FREE_TEST(ProgramsRateDependsOnNoSlotOrQueue)
{
    const std::string common =
        "--ues=2 --aps=10 --side=300 --speed=0 --knowledge=perfect --simTime=";
    const std::string slot = " --ns3::cellfree::CellFreeChannel::SlotDuration=";
    for (const std::string& flags : {"0.6s --rate=100Mbps" + slot + "20ms",
                                     "1s --traffic=saturated" + slot + "50ms",
                                     std::string("0.05s --traffic=saturated --packetSize=20"),
                                     Concat("0.1s --traffic=saturated --", QUEUE_SIZE, "=3000B")})
    {
        const UplinkResults results = RunUplink(common + flags, GetPath("out"));
        // Traffic misses the first slot.
        EXPECT_CLOSE(results.Sum(&User::linkMbps), results.Sum(&User::analyticalMbps), 0.06, flags);
    }
    for (const char* traffic : {"--rate=100Mbps", "--traffic=saturated"})
    {
        const auto measure = [&](const char* duration) {
            return RunUplink(Concat("--ues=2 --simTime=1s ", traffic, slot, duration),
                             GetPath("out"))
                .Sum(&User::linkMbps);
        };
        EXPECT_CLOSE(measure("20ms"), measure("1ms"), 0.05, "with sounding, " << traffic);
    }
    EXPECT_REFUSAL(RunUplink(Concat("--", QUEUE_SIZE, "=1000B"), GetPath("out")), "at least 1242B");
}

CELL_FREE_TEST(FragmentsCountAsOnePacket)
{
    const UplinkResults results =
        RunUplink("--ues=2 --rate=100Mbps --simTime=0.2s --ns3::cellfree::PacketNetDevice::Mtu=576",
                  GetPath("out"));
    NS_TEST_EXPECT_MSG_GT(results.Sum(&User::dropped), 0, "overloaded");
    for (const auto& user : results.users)
    {
        NS_TEST_EXPECT_MSG_EQ(user.sent, user.received + user.dropped + user.pending, "counts");
        NS_TEST_EXPECT_MSG_EQ_TOL(user.sent, results.trafficS * 100e6 / 9600, 2, "whole packets");
    }
}

CELL_FREE_TEST(QueueDiscProtectsASmallFlowAfterAnOutage)
{
    for (bool singleDisc : {false, true})
    {
        NarrowNetwork net;
        TrafficControlHelper control;
        control.SetRootQueueDisc("ns3::FqCoDelQueueDisc");
        singleDisc ? net.InstallUnder(control) : net.Install();
        for (uint32_t m = 0; m < net.aps.GetN(); ++m)
        {
            Simulator::Schedule(Seconds(0.1),
                                &ApNetDevice::SetEnabled,
                                net.network.GetApDevice(m),
                                false);
            Simulator::Schedule(Seconds(0.4),
                                &ApNetDevice::SetEnabled,
                                net.network.GetApDevice(m),
                                true);
        }
        net.StartDownload(0, DataRate("20Mbps"), 1400, 0, 2);
        const auto small = net.StartDownload(0, DataRate("161kbps"), 200, 1, 1.5);
        RunUntil(1.8);
        NS_TEST_EXPECT_MSG_EQ(small->GetTotalRx(), 50 * 200, "single disc: " << singleDisc);
        Simulator::Destroy();
    }
}

CELL_FREE_TEST(RelayedPacketsPassTheQueueDisc)
{
    NarrowNetwork net;
    net.Install();
    net.StartDownload(0, DataRate("20Mbps"), 1400, 0, 2);
    const DataRate rate("64kbps");
    const auto relayed = net.StartFlow(net.ues.Get(1),
                                       net.ues.Get(0),
                                       net.addresses.GetAddress(1),
                                       rate,
                                       160,
                                       0.3,
                                       0.71);
    const Inbox broadcasts(net.ues.Get(0), 7);
    for (int i = 0; i < 10; ++i)
    {
        RunUntil(0.3 + 0.02 * i);
        SendUdp(i % 2 == 0 ? net.cpu : net.ues.Get(2),
                InetSocketAddress("10.0.255.255", 7),
                Create<Packet>(50));
    }
    RunUntil(1);
    NS_TEST_EXPECT_MSG_EQ(relayed->GetTotalRx(), 20 * 160, "from another user");
    NS_TEST_EXPECT_MSG_EQ(broadcasts.packets.size(), 10, "broadcasts of the CPU and of a user");
}

CELL_FREE_TEST(TimeThatOneDirectionCannotUseGoesToTheOther)
{
    enum class Rival
    {
        NONE,
        TRICKLE,
        FAR_USER
    };
    for (bool download : {true, false})
    {
        const auto measure = [download](Rival rival) {
            NarrowNetwork net;
            net.helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
            net.helper.SetChannelAttribute("DownlinkShare", DoubleValue(download ? 0.125 : 0.9));
            net.ues.Get(2)->GetObject<MobilityModel>()->SetPosition({5000, 0, 0});
            net.Install();
            const auto large = download ? &TestNetwork::StartDownload : &TestNetwork::StartUpload;
            const auto small = download ? &TestNetwork::StartUpload : &TestNetwork::StartDownload;
            const auto sink = (net.*large)(0, DataRate("20Mbps"), 1400, 0, 1);
            const auto trickle =
                (net.*small)(1, DataRate("64kbps"), 8, rival == Rival::TRICKLE ? 0 : 9, 10);
            (net.*small)(2,
                         DataRate("800kbps"),
                         1000,
                         rival == Rival::FAR_USER ? 0 : 9,
                         rival == Rival::FAR_USER ? 0.015 : 10);
            const double bytes = CountBytes(sink, 0.1, 0.4);
            const std::pair result(bytes, trickle->GetTotalRx() / 8);
            Simulator::Destroy();
            return result;
        };
        const double alone = measure(Rival::NONE).first;
        const auto [beside, trickled] = measure(Rival::TRICKLE);
        NS_TEST_EXPECT_MSG_GT(beside, 0.85 * alone, "beside a trickle, download " << download);
        NS_TEST_EXPECT_MSG_GT(trickled, 400 - 10, "which waits eight slots at most");
        NS_TEST_EXPECT_MSG_GT(measure(Rival::FAR_USER).first, 0.85 * alone, "beside a far user");
    }
}

CELL_FREE_TEST(CpuQueueIsTheSumOfItsLanes)
{
    TestNetwork net;
    net.InstallDevices();
    const auto cpu = net.network.GetCpuDevice();
    const auto queue = cpu->GetQueue();
    Collector<Ptr<const Packet>> in;
    Collector<Ptr<const Packet>> out;
    in.Connect<Ptr<const Packet>>(queue, "Enqueue");
    out.Connect<Ptr<const Packet>>(queue, "Dequeue");
    const auto offer = [&] {
        for (uint32_t i = 0; i < 20; ++i)
        {
            cpu->Send(Create<Packet>(86), net.network.GetUeDevice(i % 2)->GetAddress(), 1);
        }
    };
    offer();
    NS_TEST_EXPECT_MSG_EQ(queue->GetNPackets(), 20, "frames");
    NS_TEST_EXPECT_MSG_EQ(queue->GetNBytes(), 2000, "bytes");
    RunUntil(0.1);
    queue->SetMaxSize(QueueSize("3p"));
    offer();
    NS_TEST_EXPECT_MSG_EQ(queue->GetNPackets(), 6, "a new MaxSize holds for each user");
    NS_TEST_EXPECT_MSG_EQ(queue->GetTotalDroppedPackets(), 14, "the rest");
    queue->Remove();
    NS_TEST_EXPECT_MSG_EQ(cpu->GetNPendingPackets(), 5, "a script takes one out");
    RunUntil(0.2);
    NS_TEST_EXPECT_MSG_EQ(in.values.size(), 26, "Enqueue");
    NS_TEST_EXPECT_MSG_EQ(out.values.size(), 26, "Dequeue");
}

CELL_FREE_TEST(ManualsRecipeForOwnDiscsWorks)
{
    TestNetwork net;
    net.InstallDevices();
    InternetStackHelper().Install(NodeContainer(net.cpu, net.ues));
    const auto cpu = net.network.GetCpuDevice();
    // Own discs begin
    const auto queues = cpu->GetObject<NetDeviceQueueInterface>()->GetNTxQueues();
    TrafficControlHelper control;
    const uint16_t root = control.SetRootQueueDisc("ns3::MqQueueDisc");
    const auto classes = control.AddQueueDiscClasses(root, queues, "ns3::QueueDiscClass");
    control.AddChildQueueDiscs(root, classes, "ns3::FifoQueueDisc");
    control.Install(cpu);
    // Own discs end
    NS_TEST_EXPECT_MSG_EQ(queues, 4, "one for each user, and one for broadcasts");
    net.addresses = Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(net.network.GetIpDevices());
    const auto sink = net.StartDownload(2, DataRate("800kbps"), 1000, 0, 0.105);
    RunUntil(0.2);
    NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx(), 10000, "they carry packets");
    NS_TEST_EXPECT_MSG_NE(ReadBytes(CELL_FREE_SOURCE_DIR "/doc/link.rst").find("Own discs begin"),
                          std::string::npos,
                          "the manual shows these lines");
}

template <typename... Args>
void
CheckContext(std::map<std::string, uint32_t>* calls,
             std::string label,
             uint32_t node,
             Args... /* ignored */)
{
    ++(*calls)[Simulator::GetContext() == node ? label : "wrong: " + label];
}

CELL_FREE_TEST(TracesFireInTheContextOfTheirNode)
{
    Config::SetDefault(QUEUE_SIZE, StringValue("2p"));
    NarrowNetwork net;
    net.helper.SetChannelAttribute("Phy", StringValue("signal"));
    net.helper.SetChannelAttribute("RetryLimit", UintegerValue(0));
    net.Install();
    net.StartUpload(0, DataRate("20Mbps"), 500, 0, 1);
    net.StartDownload(0, DataRate("20Mbps"), 500, 0, 1);
    std::map<std::string, uint32_t> calls;
    std::size_t watched = 0;
    const auto watch = [&](Ptr<NetDevice> device, const char* trace, auto check) {
        const uint32_t node = device->GetNode()->GetId();
        device->TraceConnectWithoutContext(
            trace,
            MakeBoundCallback(check, &calls, Concat(node, trace), node));
        ++watched;
    };
    const auto user = net.network.GetUeDevice(0);
    for (const char* trace : {"MacTx", "PhyTxBegin", "MacRx", "Sniffer"})
    {
        watch(user, trace, &CheckContext<Ptr<const Packet>>);
        watch(net.network.GetCpuDevice(), trace, &CheckContext<Ptr<const Packet>>);
    }
    watch(user, "Drop", &CheckContext<Ptr<const Packet>, DropReason>);
    watch(user, "UplinkBlock", &CheckContext<const BlockReport&>);
    watch(user, "DownlinkBlock", &CheckContext<const BlockReport&>);
    watch(user, "UplinkTerms", &CheckContext<const SinrTerms&>);
    watch(net.network.GetApDevice(0), "PowerDraw", &CheckContext<double, double>);
    watch(net.network.GetApDevice(0), "FronthaulLoad", &CheckContext<double, double>);
    RunUntil(0.05);
    for (const auto& [label, count] : calls)
    {
        NS_TEST_EXPECT_MSG_EQ(label.find("wrong"),
                              std::string::npos,
                              label << ", " << count << " times");
    }
    NS_TEST_EXPECT_MSG_EQ(calls.size(), watched, "all have fired");
}

/// A random queue size, MTU, slot and kind of disc. The text names them.
struct RandomLink : NarrowNetwork
{
    explicit RandomLink(SplitMix& random)
    {
        const auto pick = [&random](auto... options) {
            return std::array{options...}[random.Below(sizeof...(options))];
        };
        const char* size = pick("1p", "2p", "7p", "100p", "1600B", "9000B");
        const int mtu = pick(1500, 1500, 576, 100);
        const int slotUs = pick(250, 1000, 5000, 20000);
        const char* disc = pick("", "", "ns3::FqCoDelQueueDisc", "ns3::PfifoFastQueueDisc");
        bytes = pick(40, 300, 1200, 1472);
        fairQueues = std::string(disc) != "ns3::PfifoFastQueueDisc";
        text = Concat(size, ", MTU ", mtu, ", ", slotUs, " us, ", bytes, " bytes ", disc);
        Config::SetDefault(QUEUE_SIZE, StringValue(size));
        helper.SetDeviceAttribute("Mtu", UintegerValue(mtu));
        helper.SetChannelAttribute("SlotDuration", TimeValue(MicroSeconds(slotUs)));
        helper.SetChannelAttribute("Bandwidth", DoubleValue(0.5e6));
        helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
        TrafficControlHelper control;
        control.SetRootQueueDisc(*disc ? disc : "ns3::FifoQueueDisc");
        *disc ? InstallUnder(control) : Install();
    }

    uint32_t bytes;
    bool fairQueues;
    std::string text;
};

CELL_FREE_TEST(SaturatedUsersGetTheAnalyticalRateOnAnyLink)
{
    SplitMix random(1);
    for (int trial = 0; trial < 25; ++trial)
    {
        RandomLink net(random);
        const Traffic traffic{Traffic::Kind::SATURATED, {}, net.bytes};
        const FlowMeter meter(net.network, traffic.InstallSink(net.cpu));
        for (uint32_t k = 0; k < 3; ++k)
        {
            traffic.Start(k, net.network.GetUeDevice(k), net.addresses.GetAddress(0));
        }
        RunUntil(0.0401);
        const auto before = meter.flows;
        RunUntil(0.1401);
        for (uint32_t k = 0; k < 3; ++k)
        {
            const double expected = 0.1 * net.network.GetChannel()->GetAnalyticalRates()[k];
            EXPECT_CLOSE(meter.flows[k].linkBits - before[k].linkBits, expected, 0.01, net.text);
        }
        Simulator::Destroy();
    }
}

CELL_FREE_TEST(CountsAddUpOnAnyLink)
{
    SplitMix random(2);
    Config::SetDefault("ns3::FqCoDelQueueDisc::MaxSize", StringValue("60p"));
    for (int trial = 0; trial < 25; ++trial)
    {
        RandomLink net(random);
        const FlowMeter meter(net.network, Traffic().InstallSink(net.cpu));
        for (uint32_t k = 0; k < 3; ++k)
        {
            const Traffic traffic{k == 0 ? Traffic::Kind::SATURATED : Traffic::Kind::UDP,
                                  {DataRate(1000 + random.Below(3000000))},
                                  net.bytes};
            traffic.Start(k, net.network.GetUeDevice(k), net.addresses.GetAddress(0));
        }
        net.StartDownload(random.Below(3), DataRate(1000 + random.Below(3000000)), 1000, 0, 1);
        const auto user = net.network.GetUeDevice(random.Below(3));
        const Time outage = Seconds(0.1 * random.Uniform());
        Simulator::Schedule(outage, &UeNetDevice::SetEnabled, user, false);
        Simulator::Schedule(outage + MilliSeconds(30), &UeNetDevice::SetEnabled, user, true);
        for (uint32_t m = 0; m < net.aps.GetN(); ++m)
        {
            Simulator::Schedule(MilliSeconds(220),
                                &ApNetDevice::SetEnabled,
                                net.network.GetApDevice(m),
                                trial % 2 == 0);
        }
        for (double end : {0.0501, 0.1501, 0.3001})
        {
            RunUntil(end);
            for (uint32_t k = 0; k < 3; ++k)
            {
                const auto& flow = meter.flows[k];
                NS_TEST_EXPECT_MSG_EQ(flow.sent,
                                      flow.received + meter.CountDropped(k) + meter.CountPending(k),
                                      net.text);
                NS_TEST_EXPECT_MSG_LT_OR_EQ(flow.received + meter.CountDropped(k),
                                            flow.sent,
                                            net.text);
                NS_TEST_EXPECT_MSG_EQ(flow.payloadBytes, flow.received * net.bytes, net.text);
            }
        }
        Simulator::Destroy();
    }
}

CELL_FREE_TEST(SmallFlowLosesNothingOnAnyLink)
{
    SplitMix random(3);
    for (int trial = 0; trial < 30; ++trial)
    {
        RandomLink net(random);
        if (net.fairQueues)
        {
            const auto large =
                trial % 2 == 0 ? &TestNetwork::StartDownload : &TestNetwork::StartUpload;
            const auto small =
                trial % 4 < 2 ? &TestNetwork::StartDownload : &TestNetwork::StartUpload;
            (net.*large)(0, DataRate("4Mbps"), std::max(net.bytes, 300U), 0, 0.4);
            const auto sink = (net.*small)(0, DataRate("16kbps"), 40, 0.1, 0.31);
            RunUntil(1.5);
            NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx(),
                                  10 * 40,
                                  "trial " << trial << ", " << net.text);
        }
        Simulator::Destroy();
    }
}

} // namespace

} // namespace ns3::cellfree

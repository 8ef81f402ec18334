// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/control/cell-free-fronthaul-headers.h"
#include "../cell-free-test-network.h"

#include "ns3/csma-helper.h"
#include "ns3/error-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/pointer.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-fronthaul");

void
SetLoss(Ptr<NetDevice> receiver, double share, int64_t stream)
{
    const auto errors = CreateObject<RateErrorModel>();
    errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    errors->SetRate(share);
    errors->AssignStreams(stream);
    receiver->SetAttribute("ReceiveErrorModel", PointerValue(errors));
}

std::vector<uint8_t>
ToBytes(const Header& header)
{
    Packet packet;
    packet.AddHeader(header);
    std::vector<uint8_t> bytes(packet.GetSize());
    packet.CopyData(bytes.data(), bytes.size());
    return bytes;
}

CELL_FREE_TEST(HeadersHaveTheirWireFormat)
{
    ReportHeader report;
    report.report = {258, 3, 10, {1, -2}};
    const std::vector<uint8_t> reportBytes{1,  0, 0, 1,    2,    0, 0, 0,    3, 0, 0, 0,
                                           10, 0, 2, 0x3f, 0x80, 0, 0, 0xc0, 0, 0, 0};
    NS_TEST_EXPECT_MSG_EQ((ToBytes(report) == reportBytes), true, "a report");
    CommandHeader command;
    command.command = {7, {{0, 4, 5, 1, 2, {}, AntennaSet(0x0201)}}};
    command.maskBytes = 2;
    const std::vector<uint8_t> commandBytes{2, 0, 0, 0, 7, 0,    1, 2, 0, 4, 0, 5, 0x3f, 0xf0, 0,
                                            0, 0, 0, 0, 0, 0x40, 0, 0, 0, 0, 0, 0, 0,    1,    2};
    NS_TEST_EXPECT_MSG_EQ((ToBytes(command) == commandBytes), true, "a command");

    const auto readsOnlyTheWhole = [this](auto header, const std::vector<uint8_t>& bytes) {
        for (uint32_t size = 1; size <= bytes.size(); ++size)
        {
            NS_TEST_EXPECT_MSG_EQ(Packet(bytes.data(), size).PeekHeader(header),
                                  (size == bytes.size() ? size : 0),
                                  size << " bytes");
        }
        NS_TEST_EXPECT_MSG_EQ((ToBytes(header) == bytes), true, "round trip");
    };
    readsOnlyTheWhole(ReportHeader(), reportBytes);
    readsOnlyTheWhole(CommandHeader(), commandBytes);
    NS_TEST_EXPECT_MSG_EQ(Packet(commandBytes.data(), commandBytes.size()).PeekHeader(report),
                          0,
                          "the other type");
}

CELL_FREE_TEST(PacketsCarryWhatTheIdealFronthaulDoes)
{
    RealVector ideal;
    for (const std::string kind : {"ideal", "star", "lan", "ipv6"})
    {
        TestNetwork net;
        net.helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
        net.helper.SetControllerAttribute("Fronthaul",
                                          StringValue(kind == "ideal" ? "ideal" : "udp"));
        net.Install();
        if (kind == "star")
        {
            net.helper.InstallFronthaulStar(net.network, DataRate("1Gbps"), MilliSeconds(2));
        }
        else if (kind != "ideal")
        {
            InternetStackHelper().Install(net.aps);
            const NetDeviceContainer lan = CsmaHelper().Install(NodeContainer(net.cpu, net.aps));
            if (kind == "lan")
            {
                Ipv4AddressHelper("192.168.0.0", "255.255.255.0").Assign(lan);
            }
            else
            {
                Ipv6AddressHelper(Ipv6Address("2001:db8::"), Ipv6Prefix(64)).Assign(lan);
            }
        }
        net.network.GetController()->SetAttribute("Period", TimeValue(MilliSeconds(500)));
        RunUntil(2.4);
        const RealVector rates = net.network.GetChannel()->GetAnalyticalRates();
        ideal = kind == "ideal" ? rates : ideal;
        NS_TEST_EXPECT_MSG_GT(rates.minCoeff(), 1e6, kind);
        NS_TEST_EXPECT_MSG_EQ((rates == ideal), true, kind);
        Simulator::Destroy();
    }
}

CELL_FREE_TEST(ApThatMissesCommandsKeepsItsLast)
{
    TestNetwork net(2, 1);
    net.helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
    net.helper.SetControllerAttribute("EnergyBudget", DoubleValue(1));
    net.InstallDevices();
    const auto wires =
        net.helper.InstallFronthaulStar(net.network, DataRate("1Gbps"), MilliSeconds(1));
    const RealMatrix before{{1e-11}, {1e-11}};
    const RealMatrix after{{1e-11}, {4e-11}};
    net.network.GetChannel()->SetGains(before);
    RunUntil(0.15);
    SetLoss(wires.Get(3), 1, 0);
    net.network.GetChannel()->SetGains(after);
    Collector<Allocation> applied;
    applied.Connect<const Allocation&>(net.network.GetController(), "Applied");
    RunUntil(0.35);

    // AP 1 still scales by its old MMSE coefficient, which is gamma / beta.
    const AdcList adcs = ParseAdcList("1,2,3,high");
    const Snapshot old(before, adcs, {0});
    const Snapshot now(after, adcs, {0});
    const double ratio = old.GetEstimateVariances()(1, 0) / before(1, 0) /
                         (now.GetEstimateVariances()(1, 0) / after(1, 0));
    const Allocation real{RealVector::Ones(1),
                          {applied.values.back().links[0], {1, 0, AntennaSet(15), ratio}}};
    EXPECT_CLOSE(net.network.GetChannel()->GetAnalyticalRates()[0],
                 19e6 * ComputeUplinkSe(now, real)[0],
                 1e-9,
                 "the stale AP");
    NS_TEST_EXPECT_MSG_LT(ratio, 0.97, "which matters");
}

CELL_FREE_TEST(FlowsSurviveDeadApsAndLostPackets)
{
    for (bool lossy : {false, true})
    {
        TestNetwork net(10, 4);
        net.helper.SetChannelAttribute("PilotLength", UintegerValue(2));
        net.Install();
        const auto wires =
            net.helper.InstallFronthaulStar(net.network, DataRate("100Mbps"), MilliSeconds(1));
        const auto meter = net.StartTraffic(Traffic::Kind::UDP);
        Collector<Allocation> applied;
        applied.Connect<const Allocation&>(net.network.GetController(), "Applied");
        for (uint32_t i = 0; lossy && i < wires.GetN(); ++i)
        {
            SetLoss(wires.Get(i), 0.2, 100 + i);
        }
        RunUntil(0.5);
        net.network.GetApDevice(0)->SetEnabled(lossy);
        net.network.GetApDevice(5)->SetEnabled(lossy);
        RunUntil(0.8); // Time for the estimates to age out, and for a decision
        const auto before = meter->flows;
        RunUntil(1.5);
        for (uint32_t k = 0; k < 4; ++k)
        {
            const auto& flow = meter->flows[k];
            NS_TEST_EXPECT_MSG_GT(flow.received - before[k].received,
                                  0.98 * (flow.sent - before[k].sent),
                                  "user " << k << ", lossy: " << lossy);
            NS_TEST_EXPECT_MSG_EQ(flow.sent,
                                  flow.received + flow.dropped + meter->CountPending(k),
                                  "user " << k);
        }
        const auto on = applied.values.back().GetAntennasOn(10);
        NS_TEST_EXPECT_MSG_EQ((on[0] | on[5]).any(),
                              lossy,
                              "dead APs are routed around, and lossy ones are not");
        Simulator::Destroy();
    }
}

} // namespace

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "../cell-free-test-network.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/ipv6-static-routing-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/simple-net-device-helper.h"

#ifdef CELL_FREE_HAS_ROUTING
#include "ns3/aodv-helper.h"
#include "ns3/nix-vector-helper.h"
#include "ns3/olsr-helper.h"
#endif

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-routing");

/// Wires a new host to a user, on 10.(user + 1).0.0.
Ptr<Node>
AddHost(const InternetStackHelper& internet, const TestNetwork& net, uint32_t user)
{
    const auto host = CreateObject<Node>();
    internet.Install(host);
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
    Ipv4AddressHelper(Concat("10.", user + 1, ".0.0").c_str(), "255.255.255.0")
        .Assign(wire.Install(net.ues.Get(user), host));
    return host;
}

/// The packets of five that each pair of the CPU, two users and two hosts behind users delivers.
std::string
Deliver(const InternetStackHelper& internet,
        bool simple,
        const std::function<void(const NodeContainer&)>& route = {})
{
    TestNetwork net;
    const NodeContainer subnet(net.cpu, net.ues);
    if (!simple)
    {
        net.InstallDevices();
    }
    const auto devices =
        simple ? SimpleNetDeviceHelper().Install(subnet) : net.network.GetIpDevices();
    internet.Install(subnet);
    Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    NodeContainer ends(net.cpu, net.ues.Get(0), net.ues.Get(1));
    ends.Add(AddHost(internet, net, 1));
    ends.Add(AddHost(internet, net, 2));
    if (route)
    {
        route(ends);
    }
    std::vector<Ptr<PacketSink>> sinks;
    for (uint32_t from = 0; from < ends.GetN(); ++from)
    {
        for (uint32_t to = 0; to < ends.GetN(); ++to)
        {
            // One after the other, since SimpleNetDevice's ARP holds only three packets.
            const double start = 8 + 0.25 * sinks.size();
            const Ipv4Address address =
                ends.Get(to)->GetObject<Ipv4>()->GetAddress(1, 0).GetLocal();
            if (from != to)
            {
                sinks.push_back(net.StartFlow(ends.Get(from),
                                              ends.Get(to),
                                              address,
                                              DataRate("20kbps"),
                                              100,
                                              start,
                                              start + 0.21));
            }
        }
    }
    RunUntil(16);
    std::string counts;
    for (const auto& sink : sinks)
    {
        counts += Concat(sink->GetTotalRx() / 100);
    }
    Simulator::Destroy();
    return counts;
}

Ptr<Ipv4StaticRouting>
GetTable(Ptr<Node> node)
{
    return Ipv4StaticRoutingHelper().GetStaticRouting(node->GetObject<Ipv4>());
}

const std::string ALL(20, '5');

CELL_FREE_TEST(StaticAndGlobalRoutesDeliverAsOnSimpleNetDevice)
{
    const auto byHand = [](const NodeContainer& ends) {
        for (uint32_t i = 0; i < 3; ++i)
        {
            GetTable(ends.Get(i))->AddNetworkRouteTo("10.3.0.0", "255.255.255.0", "10.0.0.4", 1);
        }
        GetTable(ends.Get(0))->SetDefaultRoute("10.0.0.3", 1);
        GetTable(ends.Get(1))->SetDefaultRoute("10.0.0.3", 1);
        GetTable(ends.Get(3))->SetDefaultRoute("10.2.0.1", 1);
        GetTable(ends.Get(4))->SetDefaultRoute("10.3.0.1", 1);
        GetTable(ends.Get(4)->GetDevice(1)->GetChannel()->GetDevice(0)->GetNode())
            ->SetDefaultRoute("10.0.0.3", 1);
    };
    const auto global = [](const NodeContainer& /* ends */) {
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    };
    for (bool simple : {true, false})
    {
        NS_TEST_EXPECT_MSG_EQ(Deliver({}, simple, byHand), ALL, "static, simple: " << simple);
        NS_TEST_EXPECT_MSG_EQ(Deliver({}, simple, global), ALL, "global, simple: " << simple);
    }
}

#ifdef CELL_FREE_HAS_ROUTING
CELL_FREE_TEST(RoutingProtocolsDeliverAsOnSimpleNetDevice)
{
    const auto compare = [this](const Ipv4RoutingHelper& routing, const char* name) {
        InternetStackHelper internet;
        internet.SetIpv6StackInstall(false);
        internet.SetRoutingHelper(routing);
        NS_TEST_EXPECT_MSG_EQ(Deliver(internet, true), ALL, name << " on SimpleNetDevice");
        NS_TEST_EXPECT_MSG_EQ(Deliver(internet, false), ALL, name);
    };
    compare(Ipv4NixVectorHelper(), "Nix");
    compare(OlsrHelper(), "OLSR");
    compare(AodvHelper(), "AODV");
}
#endif

CELL_FREE_TEST(ADetourIsTakenThoughTheReceiverIsOnTheSubnet)
{
    TestNetwork net;
    net.Install();
    const auto six = Ipv6AddressHelper(Ipv6Address("2001:db8::"), Ipv6Prefix(64))
                         .Assign(net.network.GetIpDevices());
    GetTable(net.ues.Get(0))
        ->AddHostRouteTo(net.addresses.GetAddress(0), net.addresses.GetAddress(2), 1);
    Ipv6StaticRoutingHelper()
        .GetStaticRouting(net.ues.Get(0)->GetObject<Ipv6>())
        ->AddHostRouteTo(six.GetAddress(0, 1), six.GetAddress(2, 1), 1);
    RunUntil(2);
    Collector<Ptr<const Packet>> detoured;
    detoured.Connect<Ptr<const Packet>>(net.network.GetUeDevice(1), "MacRx");
    SendUdp(net.ues.Get(0), InetSocketAddress(net.addresses.GetAddress(0), 7), Create<Packet>(777));
    SendUdp(net.ues.Get(0), Inet6SocketAddress(six.GetAddress(0, 1), 7), Create<Packet>(777));
    const Inbox inbox(net.cpu, 7);
    RunUntil(2.1);
    const auto isOurs = [](const Ptr<const Packet>& frame) { return frame->GetSize() > 777; };
    NS_TEST_EXPECT_MSG_EQ(std::count_if(detoured.values.begin(), detoured.values.end(), isOurs),
                          2,
                          "IPv4 and IPv6");
    NS_TEST_EXPECT_MSG_EQ(inbox.packets.size(), 1, "user 1 forwards IPv4");
}

} // namespace

} // namespace ns3::cellfree

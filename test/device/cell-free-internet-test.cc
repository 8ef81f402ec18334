// SPDX-License-Identifier: GPL-2.0-only

#include "../cell-free-test-network.h"

#include "ns3/icmpv4.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv4-raw-socket-factory.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/udp-echo-helper.h"
#include "ns3/uinteger.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-internet");

/// Sends random bytes over TCP, and keeps what arrives.
class Transfer
{
  public:
    Transfer(Ptr<Node> from, Ptr<Node> to, Ipv4Address address, uint32_t bytes)
        : sent(bytes)
    {
        SplitMix random(bytes);
        std::generate(sent.begin(), sent.end(), [&random] { return random.Below(256); });
        const auto listener = Socket::CreateSocket(to, TcpSocketFactory::GetTypeId());
        listener->Bind(InetSocketAddress(5001));
        listener->Listen();
        listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                    MakeCallback(&Transfer::Accept, this));
        const auto sender = Socket::CreateSocket(from, TcpSocketFactory::GetTypeId());
        sender->SetAttribute("SndBufSize", UintegerValue(bytes));
        Simulator::ScheduleWithContext(from->GetId(),
                                       MilliSeconds(1),
                                       &Transfer::Send,
                                       this,
                                       sender,
                                       address);
    }

    std::vector<uint8_t> sent;
    std::vector<uint8_t> received;

  private:
    void Send(Ptr<Socket> socket, Ipv4Address address)
    {
        socket->Connect(InetSocketAddress(address, 5001));
        socket->Send(sent.data(), sent.size(), 0);
    }

    void Accept(Ptr<Socket> socket, const Address& /* from */)
    {
        socket->SetRecvCallback(MakeCallback(&Transfer::Receive, this));
    }

    void Receive(Ptr<Socket> socket)
    {
        for (auto packet = socket->Recv(); packet && packet->GetSize() > 0; packet = socket->Recv())
        {
            received.resize(received.size() + packet->GetSize());
            packet->CopyData(&received[received.size() - packet->GetSize()], packet->GetSize());
        }
    }
};

/// Wires a new host to a node. @return the addresses of the node and of the host
Ipv4InterfaceContainer
AddHost(Ptr<Node> node, Ptr<Node> host, const char* subnet)
{
    InternetStackHelper().Install(host);
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
    return Ipv4AddressHelper(subnet, "255.255.255.0").Assign(wire.Install(node, host));
}

CELL_FREE_TEST(TcpArrivesByteForByteInEachDirection)
{
    TestNetwork net;
    net.Install();
    const Transfer up(net.ues.Get(0), net.cpu, net.addresses.GetAddress(0), 300000);
    const Transfer down(net.cpu, net.ues.Get(1), net.addresses.GetAddress(2), 300001);
    const Transfer across(net.ues.Get(1), net.ues.Get(2), net.addresses.GetAddress(3), 100002);
    RunUntil(1.5);
    for (const Transfer* transfer : {&up, &down, &across})
    {
        NS_TEST_EXPECT_MSG_EQ((transfer->received == transfer->sent),
                              true,
                              transfer->received.size() << " of " << transfer->sent.size());
    }
}

CELL_FREE_TEST(TcpUsesMostOfTheUplink)
{
    const UplinkResults results =
        RunUplink("--traffic=tcp --aps=20 --ues=3 --simTime=1s", GetPath("out"));
    NS_TEST_EXPECT_MSG_GT(results.Sum(&User::goodputMbps),
                          0.7 * results.Sum(&User::analyticalMbps),
                          "goodput");
}

CELL_FREE_TEST(EchoAndPingComeBack)
{
    TestNetwork net;
    net.helper.SetControllerAttribute("Knowledge", StringValue("perfect")); // No block is resent
    net.Install();
    UdpEchoServerHelper(7).Install(net.cpu);
    UdpEchoClientHelper client(net.addresses.GetAddress(0), 7);
    client.SetAttribute("PacketSize", UintegerValue(4000)); // In fragments
    Collector<Ptr<const Packet>> echoes;
    echoes.Connect<Ptr<const Packet>>(client.Install(net.ues.Get(0)).Get(0), "Rx");
    RunUntil(0.1);
    NS_TEST_ASSERT_MSG_EQ(echoes.values.size(), 1, "UDP echo");
    NS_TEST_EXPECT_MSG_EQ(echoes.values[0]->GetSize(), 4000, "whole");

    // ns-3's ping application has changed its name between releases, so this pings by hand.
    const auto socket = Socket::CreateSocket(net.ues.Get(1), Ipv4RawSocketFactory::GetTypeId());
    socket->SetAttribute("Protocol", UintegerValue(1));
    Icmpv4Header icmp;
    icmp.SetType(Icmpv4Header::ICMPV4_ECHO);
    const auto request = Create<Packet>();
    request->AddHeader(Icmpv4Echo());
    request->AddHeader(icmp);
    socket->SendTo(request, 0, InetSocketAddress(net.addresses.GetAddress(3)));
    RunUntil(0.1045);
    const auto reply = socket->Recv();
    NS_TEST_ASSERT_MSG_EQ(static_cast<bool>(reply),
                          true,
                          "a ping from user to user takes four slots");
    Ipv4Header ip;
    reply->RemoveHeader(ip);
    reply->RemoveHeader(icmp);
    NS_TEST_EXPECT_MSG_EQ(int{icmp.GetType()}, int{Icmpv4Header::ICMPV4_ECHO_REPLY}, "a reply");
}

CELL_FREE_TEST(BroadcastReachesEveryoneOnce)
{
    TestNetwork net;
    net.Install();
    Inbox cpu(net.cpu, 7);
    Inbox first(net.ues.Get(0), 7);
    Inbox last(net.ues.Get(2), 7);
    SendUdp(net.cpu, InetSocketAddress(Ipv4Address::GetBroadcast(), 7), Create<Packet>(10));
    SendUdp(net.ues.Get(0), InetSocketAddress("10.0.255.255", 7), Create<Packet>(20));
    RunUntil(0.1);
    NS_TEST_EXPECT_MSG_EQ(cpu.packets.size(), 1, "the user's");
    NS_TEST_EXPECT_MSG_EQ(first.packets.size(), 1, "the CPU's, and not its own");
    NS_TEST_EXPECT_MSG_EQ(last.packets.size(), 2, "both");
}

CELL_FREE_TEST(Ipv6WorksInAllDirections)
{
    TestNetwork net;
    net.Install();
    const auto addresses = Ipv6AddressHelper(Ipv6Address("2001:db8::"), Ipv6Prefix(64))
                               .Assign(net.network.GetIpDevices());
    Inbox cpu(net.cpu, 7, true);
    Inbox user(net.ues.Get(1), 7, true);
    Inbox bystander(net.ues.Get(2), 7, true);
    RunUntil(1.5);
    SendUdp(net.ues.Get(0), Inet6SocketAddress(addresses.GetAddress(0, 1), 7), Create<Packet>(10));
    SendUdp(net.ues.Get(0), Inet6SocketAddress(addresses.GetAddress(2, 1), 7), Create<Packet>(10));
    SendUdp(net.cpu, Inet6SocketAddress(addresses.GetAddress(2, 1), 7), Create<Packet>(10));
    RunUntil(1.6);
    NS_TEST_EXPECT_MSG_EQ(cpu.packets.size(), 1, "uplink");
    NS_TEST_EXPECT_MSG_EQ(user.packets.size(), 2, "downlink, and user to user");
    NS_TEST_EXPECT_MSG_EQ(bystander.packets.size(), 0, "nobody else");
}

CELL_FREE_TEST(RoutesToRemoteHostsAndBehindUsers)
{
    for (bool global : {true, false})
    {
        TestNetwork net;
        net.Install();
        const auto remote = CreateObject<Node>();
        const auto behind = CreateObject<Node>();
        const auto backbone = AddHost(net.cpu, remote, "10.1.0.0");
        const auto cabin = AddHost(net.ues.Get(1), behind, "10.2.0.0");
        if (global)
        {
            Ipv4GlobalRoutingHelper::PopulateRoutingTables();
        }
        else
        {
            const auto table = [](Ptr<Node> node) {
                return Ipv4StaticRoutingHelper().GetStaticRouting(node->GetObject<Ipv4>());
            };
            table(remote)->SetDefaultRoute(backbone.GetAddress(0), 1);
            table(behind)->SetDefaultRoute(cabin.GetAddress(0), 1);
            table(net.ues.Get(1))->SetDefaultRoute(net.addresses.GetAddress(0), 1);
            table(net.cpu)->AddNetworkRouteTo("10.2.0.0",
                                              "255.255.255.0",
                                              net.addresses.GetAddress(2),
                                              1);
        }
        const Transfer toUser(remote, net.ues.Get(1), net.addresses.GetAddress(2), 20000);
        const Transfer through(behind, remote, backbone.GetAddress(1), 20001);
        RunUntil(0.8);
        NS_TEST_EXPECT_MSG_EQ((toUser.received == toUser.sent), true, "global: " << global);
        NS_TEST_EXPECT_MSG_EQ((through.received == through.sent), true, "global: " << global);
        Simulator::Destroy();
    }
}

CELL_FREE_TEST(QueueDiscsHoldTheBacklog)
{
    TestNetwork net;
    net.InstallDevices();
    InternetStackHelper().Install(NodeContainer(net.cpu, net.ues));
    TrafficControlHelper control;
    control.SetRootQueueDisc("ns3::PfifoFastQueueDisc");
    const QueueDiscContainer discs = control.Install(net.network.GetIpDevices());
    const auto addresses =
        Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(net.network.GetIpDevices());
    Inbox cpu(net.cpu, 7);
    Inbox user(net.ues.Get(0), 7);
    for (int i = 0; i < 300; ++i)
    {
        SendUdp(net.ues.Get(0),
                InetSocketAddress(addresses.GetAddress(0), 7),
                Create<Packet>(1000));
        SendUdp(net.cpu, InetSocketAddress(addresses.GetAddress(1), 7), Create<Packet>(1000));
    }
    RunUntil(0.001);
    NS_TEST_EXPECT_MSG_GT(discs.Get(0)->GetNPackets(), 198, "all but the CPU's 100");
    NS_TEST_EXPECT_MSG_EQ(discs.Get(1)->GetNPackets(), 200, "all but the user's 100");
    RunUntil(0.5);
    NS_TEST_EXPECT_MSG_EQ(cpu.packets.size(), 300, "nothing is lost");
    NS_TEST_EXPECT_MSG_EQ(user.packets.size(), 300, "nothing is lost");
}

CELL_FREE_TEST(UnreachableUserDoesNotBlockTheDownlink)
{
    // Once under a single queue disc, and once with more users than traffic control has queues.
    for (uint32_t users : {3U, 258U})
    {
        TestNetwork net(2, users);
        net.helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
        net.helper.SetControllerAttribute("Objective", StringValue("sum-se"));
        net.helper.SetControllerAttribute("UsersPerAp", UintegerValue(users));
        net.helper.SetOptimizerAttribute("Scheme", StringValue("uc-full"));
        net.InstallDevices();
        RealMatrix gains = RealMatrix::Constant(2, users, 1e-10);
        gains.col(users - 2).setZero();
        net.network.GetChannel()->SetGains(gains);
        InternetStackHelper().Install(NodeContainer(net.cpu, net.ues));
        if (users == 3)
        {
            TrafficControlHelper control;
            control.SetRootQueueDisc("ns3::FqCoDelQueueDisc");
            control.Install(net.network.GetCpuDevice());
        }
        const auto addresses =
            Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(net.network.GetIpDevices());
        const Traffic traffic{Traffic::Kind::UDP, {DataRate("5Mbps")}};
        traffic.Start(0, net.network.GetCpuDevice(), addresses.GetAddress(users - 1));
        traffic.Start(1, net.network.GetCpuDevice(), addresses.GetAddress(users));
        const auto sink = traffic.InstallSink(net.ues.Get(users - 1));
        RunUntil(1);
        NS_TEST_EXPECT_MSG_GT(8 * sink->GetTotalRx(), 4.8e6, users << " users");
        Simulator::Destroy();
    }
}

CELL_FREE_TEST(TwoNetworksShareASimulation)
{
    TestNetwork first;
    TestNetwork second(6, 2);
    first.Install("10.0.0.0");
    second.Install("10.1.0.0");
    first.helper.InstallFronthaulStar(first.network, DataRate("1Gbps"), MilliSeconds(1));
    second.helper.InstallFronthaulStar(second.network, DataRate("1Gbps"), MilliSeconds(1));
    const auto firstMeter = first.StartTraffic(Traffic::Kind::UDP);
    const auto secondMeter = second.StartTraffic(Traffic::Kind::UDP);
    RunUntil(0.3);
    for (const auto& flow : {firstMeter->flows.back(), secondMeter->flows.back()})
    {
        NS_TEST_EXPECT_MSG_EQ_TOL(flow.received, 61, 2, "2 Mbit/s for 0.3 s");
    }
}

} // namespace

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-test-network.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::cellfree
{

UplinkResults
RunUplink(const std::string& flags, const std::string& out)
{
    Config::Reset();
    Arguments arguments = Split(flags, ' ');
    arguments.push_back("--out=" + out);
    std::ostringstream log;
    return UplinkRun(arguments, log).Run();
}

TestNetwork::TestNetwork(uint32_t apCount, uint32_t userCount)
    : cpu(CreateObject<Node>())
{
    const auto place = [](Ptr<Node> node, const Vector& position) {
        const auto model = CreateObject<ConstantPositionMobilityModel>();
        model->SetPosition(position);
        node->AggregateObject(model);
    };
    aps.Create(apCount);
    ues.Create(userCount);
    for (uint32_t m = 0; m < apCount; ++m)
    {
        const uint32_t row = m / 5;
        place(aps.Get(m), {60.0 * (m % 5), 60.0 * row, 10});
    }
    for (uint32_t k = 0; k < userCount; ++k)
    {
        place(ues.Get(k), {25 + 200.0 * k / userCount, 30, 1.5});
    }
    helper.SetControllerAttribute("Objective", StringValue("proportional-fair"));
}

void
TestNetwork::InstallDevices()
{
    network = helper.Install(cpu, aps, ues);
    helper.AssignStreams(network, 0);
}

void
TestNetwork::Install(const char* subnet)
{
    InstallDevices();
    InternetStackHelper().Install(NodeContainer(cpu, ues));
    addresses = Ipv4AddressHelper(subnet, "255.255.0.0").Assign(network.GetIpDevices());
}

std::unique_ptr<FlowMeter>
TestNetwork::StartTraffic(Traffic::Kind kind, DataRate rate)
{
    const Traffic traffic{kind, {rate}};
    for (uint32_t k = 0; k < ues.GetN(); ++k)
    {
        traffic.Start(k, network.GetUeDevice(k), addresses.GetAddress(0));
    }
    return std::make_unique<FlowMeter>(network, traffic.InstallSink(cpu));
}

Ptr<PacketSink>
TestNetwork::StartFlow(Ptr<Node> from,
                       Ptr<Node> to,
                       Ipv4Address address,
                       DataRate rate,
                       uint32_t bytes,
                       double start,
                       double stop)
{
    OnOffHelper source("ns3::UdpSocketFactory", InetSocketAddress(address, ++nextPort));
    source.SetConstantRate(rate, bytes);
    ApplicationContainer application = source.Install(from);
    application.Start(Seconds(start));
    application.Stop(Seconds(stop));
    PacketSinkHelper sink("ns3::UdpSocketFactory",
                          InetSocketAddress(Ipv4Address::GetAny(), nextPort));
    return DynamicCast<PacketSink>(sink.Install(to).Get(0));
}

Ptr<PacketSink>
TestNetwork::StartDownload(uint32_t user, DataRate rate, uint32_t bytes, double start, double stop)
{
    return StartFlow(cpu, ues.Get(user), addresses.GetAddress(user + 1), rate, bytes, start, stop);
}

Ptr<PacketSink>
TestNetwork::StartUpload(uint32_t user, DataRate rate, uint32_t bytes, double start, double stop)
{
    return StartFlow(ues.Get(user), cpu, addresses.GetAddress(0), rate, bytes, start, stop);
}

void
RunUntil(double seconds)
{
    Simulator::Stop(Seconds(seconds) - Simulator::Now());
    Simulator::Run();
}

Inbox::Inbox(Ptr<Node> node, uint16_t port, bool ipv6)
{
    const auto socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    socket->Bind(ipv6 ? Address(Inet6SocketAddress(port)) : Address(InetSocketAddress(port)));
    socket->SetRecvCallback(MakeCallback(&Inbox::Receive, this));
}

void
Inbox::Receive(Ptr<Socket> socket)
{
    while (const auto packet = socket->Recv())
    {
        packets.push_back(packet);
    }
}

namespace
{

void
SendNow(Ptr<Node> from, Address to, Ptr<Packet> packet)
{
    const auto socket = Socket::CreateSocket(from, UdpSocketFactory::GetTypeId());
    socket->SetAllowBroadcast(true);
    socket->SendTo(packet, 0, to);
}

} // namespace

void
SendUdp(Ptr<Node> from, const Address& to, Ptr<Packet> packet)
{
    Simulator::ScheduleWithContext(from->GetId(), TimeStep(1), &SendNow, from, to, packet);
}

} // namespace ns3::cellfree

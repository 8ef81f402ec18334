// SPDX-License-Identifier: GPL-2.0-only

// Users upload over TCP to a remote host behind the CPU, which routes like any other node.

#include "ns3/applications-module.h"
#include "ns3/cell-free-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/point-to-point-module.h"

using namespace ns3;
using namespace ns3::cellfree;

int
main(int argc, char** argv)
{
    bool pcap = false;
    CommandLine line(__FILE__);
    line.AddValue("pcap", "Write the CPU's packets to a pcap file", pcap);
    line.Parse(argc, argv);
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1448));

    Ptr<Node> cpu = CreateObject<Node>();
    Ptr<Node> remote = CreateObject<Node>();
    NodeContainer aps;
    NodeContainer ues;
    aps.Create(16);
    ues.Create(3);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::RandomDiscPositionAllocator");
    mobility.Install(NodeContainer(aps, ues));

    CellFreeHelper cellFree;
    CellFreeNetwork network = cellFree.Install(cpu, aps, ues);
    InternetStackHelper().Install(NodeContainer(remote, cpu, ues));
    Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(network.GetIpDevices());
    if (pcap)
    {
        cellFree.EnablePcap("cell-free-tcp-remote", network.GetCpuDevice());
    }

    PointToPointHelper backbone;
    backbone.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
    backbone.SetChannelAttribute("Delay", StringValue("5ms"));
    const auto wired =
        Ipv4AddressHelper("10.1.0.0", "255.255.255.252").Assign(backbone.Install(remote, cpu));
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();

    const InetSocketAddress server(wired.GetAddress(0), 5001);
    BulkSendHelper upload("ns3::TcpSocketFactory", server);
    upload.SetAttribute("SendSize", UintegerValue(14480));
    upload.Install(ues);
    auto sink = PacketSinkHelper("ns3::TcpSocketFactory", server).Install(remote).Get(0);

    Simulator::Stop(Seconds(1));
    Simulator::Run();
    std::cout << "Goodput:    " << DynamicCast<PacketSink>(sink)->GetTotalRx() * 8 / 1e6
              << " Mbit/s\n"
              << "Analytical: " << network.GetChannel()->GetAnalyticalRates().sum() / 1e6
              << " Mbit/s\n";
    Simulator::Destroy();
    return 0;
}

// SPDX-License-Identifier: GPL-2.0-only

// Four walking users send UDP through twenty APs, while the CPU re-optimises every 100 ms.

#include "ns3/applications-module.h"
#include "ns3/cell-free-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"

using namespace ns3;
using namespace ns3::cellfree;

int
main(int argc, char** argv)
{
    CommandLine(__FILE__).Parse(argc, argv);
    Ptr<Node> cpu = CreateObject<Node>();
    NodeContainer aps;
    NodeContainer ues;
    aps.Create(20);
    ues.Create(4);

    MobilityHelper mobility;
    const StringValue anywhere("ns3::UniformRandomVariable[Max=500]");
    mobility.SetPositionAllocator("ns3::RandomRectanglePositionAllocator",
                                  "X",
                                  anywhere,
                                  "Y",
                                  anywhere);
    mobility.Install(aps);
    mobility.SetMobilityModel("ns3::RandomWalk2dMobilityModel",
                              "Bounds",
                              StringValue("0|500|0|500"));
    mobility.Install(ues);

    CellFreeHelper cellFree;
    cellFree.SetControllerAttribute("Period", TimeValue(MilliSeconds(100)));
    CellFreeNetwork network = cellFree.Install(cpu, aps, ues);

    InternetStackHelper().Install(NodeContainer(cpu, ues));
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.0.0");
    const InetSocketAddress server(addresses.Assign(network.GetIpDevices()).GetAddress(0), 9000);

    OnOffHelper source("ns3::UdpSocketFactory", server);
    source.SetConstantRate(DataRate("5Mbps"), 1200);
    source.Install(ues);
    auto sink = PacketSinkHelper("ns3::UdpSocketFactory", server).Install(cpu).Get(0);

    Simulator::Stop(Seconds(2));
    Simulator::Run();
    std::cout << "Received " << DynamicCast<PacketSink>(sink)->GetTotalRx() * 8 / 2e6
              << " Mbit/s\n";
    Simulator::Destroy();
    return 0;
}

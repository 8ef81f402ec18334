// SPDX-License-Identifier: GPL-2.0-only

// Half of the APs run on small batteries. As they fail, the controller routes around them.

#include "ns3/cell-free-module.h"
#include "ns3/core-module.h"
#include "ns3/energy-module.h"
#include "ns3/mobility-module.h"

using namespace ns3;
using namespace ns3::cellfree;

static void
PrintState(CellFreeNetwork network)
{
    uint32_t alive = 0;
    for (uint32_t m = 0; m < network.GetApDevices().GetN(); ++m)
    {
        alive += network.GetApDevice(m)->IsLinkUp() ? 1 : 0;
    }
    std::cout << Simulator::Now().GetSeconds() << " s: " << alive << " APs alive, "
              << network.GetChannel()->GetAnalyticalRates().sum() / 1e6 << " Mbit/s\n";
    Simulator::Schedule(Seconds(0.5), &PrintState, network);
}

int
main(int argc, char** argv)
{
    CommandLine(__FILE__).Parse(argc, argv);
    NodeContainer aps;
    NodeContainer ues;
    aps.Create(16);
    ues.Create(4);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::RandomDiscPositionAllocator");
    mobility.Install(NodeContainer(aps, ues));
    CellFreeNetwork network = CellFreeHelper().Install(CreateObject<Node>(), aps, ues);

    for (uint32_t m = 0; m < aps.GetN() / 2; ++m)
    {
        BasicEnergySourceHelper battery;
        battery.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(0.05 * (m + 1)));
        ApEnergyModelHelper().Install(network.GetApDevice(m), battery.Install(aps.Get(m)).Get(0));
    }

    Simulator::Schedule(Seconds(0.25), &PrintState, network);
    Simulator::Stop(Seconds(4));
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}

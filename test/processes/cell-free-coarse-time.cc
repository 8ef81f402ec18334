// SPDX-License-Identifier: GPL-2.0-only

// A process sets its time resolution once, so this test is a program. It exits with 1 on failure.

#include "ns3/basic-energy-source-helper.h"
#include "ns3/cell-free-module.h"
#include "ns3/core-module.h"

using namespace ns3;
using namespace ns3::cellfree;

static void
StopIfDark(double /* before */, double watts)
{
    if (watts == 0)
    {
        Simulator::Stop();
    }
}

int
main(int argc, char** argv)
{
    Time::SetResolution(argc > 1 && argv[1] == std::string("ms") ? Time::MS : Time::US);
    const NodeContainer nodes(CreateObject<Node>(), CreateObject<Node>(), CreateObject<Node>());
    CellFreeHelper helper;
    helper.SetOptimizerAttribute("Scheme", StringValue("uc-full"));
    const CellFreeNetwork network = helper.Install(nodes.Get(0), nodes.Get(1), nodes.Get(2));
    network.GetChannel()->SetGains(RealMatrix::Constant(1, 1, 1e-10));
    BasicEnergySourceHelper battery;
    battery.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(0.2));
    ApEnergyModelHelper().Install(network.GetApDevice(0), battery.Install(nodes.Get(1)).Get(0));
    network.GetApDevice(0)->TraceConnectWithoutContext("PowerDraw", MakeCallback(&StopIfDark));
    Simulator::Stop(Seconds(3));
    Simulator::Run();

    // 0.18 J lie above the threshold, and the AP draws 0.12532 W from 3 ms. At a resolution of 1 ms
    // the source rounds each booking to 1 mJ, which is 8 ms of that draw.
    const double darkS = Simulator::Now().GetSeconds();
    Simulator::Destroy();
    std::cout << "Dark at " << darkS << " s\n";
    return std::abs(darkS - (0.003 + 0.18 / 0.12532)) < 0.008 ? 0 : 1;
}

// SPDX-License-Identifier: GPL-2.0-only

// Reports and commands cross a real fronthaul with delay and loss, while users drive at 25 m/s.

#include "ns3/cell-free-module.h"
#include "ns3/core-module.h"
#include "ns3/mobility-module.h"
#include "ns3/network-module.h"

using namespace ns3;
using namespace ns3::cellfree;

static void
AddRate(Ptr<CellFreeChannel> channel, double* megabits)
{
    const Time step = MilliSeconds(10);
    *megabits += channel->GetAnalyticalRates().sum() / 1e6 * step.GetSeconds();
    Simulator::Schedule(step, &AddRate, channel, megabits);
}

/// @return the mean analytical sum rate in Mbit/s
static double
Simulate(Time delay, double loss)
{
    NodeContainer aps;
    NodeContainer ues;
    aps.Create(16);
    ues.Create(4);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator",
                                  "DeltaX",
                                  DoubleValue(100),
                                  "DeltaY",
                                  DoubleValue(100),
                                  "GridWidth",
                                  UintegerValue(4));
    mobility.Install(aps);
    mobility.SetMobilityModel("ns3::ConstantVelocityMobilityModel");
    mobility.Install(ues);
    for (uint32_t k = 0; k < ues.GetN(); ++k)
    {
        const auto car = ues.Get(k)->GetObject<ConstantVelocityMobilityModel>();
        car->SetPosition({60.0 * k, 20 + 80.0 * k, 0});
        car->SetVelocity({25, 0, 0});
    }

    CellFreeHelper cellFree;
    CellFreeNetwork network = cellFree.Install(CreateObject<Node>(), aps, ues);
    int64_t stream = cellFree.AssignStreams(network, 0);
    NetDeviceContainer wires = cellFree.InstallFronthaulStar(network, DataRate("100Mbps"), delay);
    for (uint32_t i = 0; i < wires.GetN(); ++i)
    {
        const auto errors = CreateObject<RateErrorModel>();
        errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
        errors->SetRate(loss);
        stream += errors->AssignStreams(stream);
        wires.Get(i)->SetAttribute("ReceiveErrorModel", PointerValue(errors));
    }

    const Time duration = Seconds(3);
    double megabits = 0;
    Simulator::Schedule(Seconds(1), &AddRate, network.GetChannel(), &megabits);
    Simulator::Stop(Seconds(1) + duration);
    Simulator::Run();
    Simulator::Destroy();
    return megabits / duration.GetSeconds();
}

int
main(int argc, char** argv)
{
    CommandLine(__FILE__).Parse(argc, argv);
    for (const auto& [delayMs, loss] : {std::pair(1, 0.0), {400, 0.0}, {1, 0.2}, {1, 0.8}})
    {
        std::cout << "Delay " << delayMs << " ms, loss " << loss << ": "
                  << Simulate(MilliSeconds(delayMs), loss) << " Mbit/s\n";
    }
    return 0;
}

// SPDX-License-Identifier: GPL-2.0-only

// Three cars pass APs that face a road, on a channel with an angular spread, a line of sight and
// ageing. The fastest brakes after two seconds, and its rate recovers.

#include "ns3/cell-free-module.h"
#include "ns3/core-module.h"
#include "ns3/mobility-module.h"

#include <iomanip>

using namespace ns3;
using namespace ns3::cellfree;

static void
Report(Ptr<CellFreeChannel> channel, NodeContainer cars)
{
    const RealVector rates = channel->GetAnalyticalRates();
    std::cout << std::fixed << std::setprecision(1) << "At " << Simulator::Now().GetSeconds()
              << " s:";
    for (uint32_t k = 0; k < cars.GetN(); ++k)
    {
        std::cout << std::setw(7) << rates[k] / 1e6 << " Mbit/s at " << std::setw(4)
                  << cars.Get(k)->GetObject<MobilityModel>()->GetVelocity().GetLength() << " m/s";
    }
    std::cout << '\n';
}

int
main(int argc, char** argv)
{
    CommandLine(__FILE__).Parse(argc, argv);
    NodeContainer aps;
    NodeContainer cars;
    aps.Create(16);
    cars.Create(3);

    // The road runs along the x axis, with a mast every 40 m on alternate sides.
    const auto masts = CreateObject<ListPositionAllocator>();
    for (uint32_t m = 0; m < aps.GetN(); ++m)
    {
        masts->Add(Vector(40.0 * m, m % 2 == 0 ? -20 : 20, 15));
    }
    MobilityHelper mobility;
    mobility.SetPositionAllocator(masts);
    mobility.Install(aps);
    mobility.SetMobilityModel("ns3::ConstantVelocityMobilityModel");
    mobility.Install(cars);
    for (uint32_t k = 0; k < cars.GetN(); ++k)
    {
        const auto car = cars.Get(k)->GetObject<ConstantVelocityMobilityModel>();
        car->SetPosition({100 + 180.0 * k, 4 - 4.0 * k, 1.65});
        car->SetVelocity({50 - 20.0 * k, 0, 0});
    }

    CellFreeHelper cellFree;
    cellFree.SetChannelAttribute("Carrier", DoubleValue(3.5e9));
    cellFree.SetChannelAttribute("AngularSpread", StringValue("10,5"));
    cellFree.SetChannelAttribute("KFactor", StringValue("distance"));
    cellFree.SetChannelAttribute("Ageing", BooleanValue(true));
    cellFree.SetControllerAttribute("Objective", StringValue("proportional-fair"));
    const CellFreeNetwork network = cellFree.Install(CreateObject<Node>(), aps, cars);
    for (uint32_t m = 0; m < aps.GetN(); ++m)
    {
        network.GetApDevice(m)->SetAttribute("Heading", DoubleValue(m % 2 == 0 ? 90 : -90));
    }

    Simulator::Schedule(Seconds(2),
                        &ConstantVelocityMobilityModel::SetVelocity,
                        cars.Get(0)->GetObject<ConstantVelocityMobilityModel>(),
                        Vector(5, 0, 0));
    for (double second : {0.5, 1.5, 2.5, 3.5})
    {
        Simulator::Schedule(Seconds(second), &Report, network.GetChannel(), cars);
    }
    Simulator::Stop(Seconds(4));
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}

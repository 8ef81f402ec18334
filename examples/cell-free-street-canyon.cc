// SPDX-License-Identifier: GPL-2.0-only

// A car drives past a crossing among four buildings, under the 3GPP UMi street canyon model. It
// sees the AP in the side street only from the crossing.

#include "ns3/buildings-module.h"
#include "ns3/cell-free-module.h"
#include "ns3/core-module.h"
#include "ns3/mobility-module.h"
#include "ns3/three-gpp-propagation-loss-model.h"

using namespace ns3;
using namespace ns3::cellfree;

static void
Report(Ptr<CellFreeChannel> channel, Ptr<MobilityModel> car)
{
    std::cout << "At x = " << car->GetPosition().x << " m the AP in the side street has a gain of "
              << 10 * std::log10(channel->GetGains()(0, 0)) << " dB, and the car gets "
              << channel->GetAnalyticalRates()[0] / 1e6 << " Mbit/s\n";
}

int
main(int argc, char** argv)
{
    CommandLine(__FILE__).Parse(argc, argv);
    for (double x : {-150, 10})
    {
        for (double y : {-150, 10})
        {
            CreateObject<Building>()->SetBoundaries(Box(x, x + 140, y, y + 140, 0, 20));
        }
    }

    NodeContainer aps;
    NodeContainer ues;
    aps.Create(3);
    ues.Create(1);
    const auto lampPosts = CreateObject<ListPositionAllocator>();
    lampPosts->Add(Vector(0, 120, 10));
    lampPosts->Add(Vector(-140, 5, 10));
    lampPosts->Add(Vector(140, -5, 10));
    MobilityHelper mobility;
    mobility.SetPositionAllocator(lampPosts);
    mobility.Install(aps);
    const auto car = CreateObject<ConstantVelocityMobilityModel>();
    ues.Get(0)->AggregateObject(car);
    car->SetPosition({-50, 0, 1.5});
    car->SetVelocity({10, 0, 0});
    BuildingsHelper::Install(NodeContainer(aps, ues));

    const auto loss = CreateObject<ThreeGppUmiStreetCanyonPropagationLossModel>();
    loss->SetFrequency(3.5e9);
    loss->SetChannelConditionModel(CreateObject<BuildingsChannelConditionModel>());
    loss->SetAttribute("ShadowingEnabled", BooleanValue(false)); // To show the buildings alone
    CellFreeHelper cellFree;
    cellFree.SetPropagationLossModel(loss);
    const CellFreeNetwork network = cellFree.Install(CreateObject<Node>(), aps, ues);

    for (int second : {1, 3, 5, 7, 9})
    {
        Simulator::Schedule(Seconds(second), &Report, network.GetChannel(), car);
    }
    Simulator::Stop(Seconds(10));
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}

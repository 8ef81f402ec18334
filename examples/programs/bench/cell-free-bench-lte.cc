// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-bench.h"

#ifdef CELL_FREE_HAS_LTE
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/lte-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/point-to-point-epc-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/uinteger.h"
#endif

namespace ns3::cellfree
{

#ifdef CELL_FREE_HAS_LTE

namespace
{

void
Place(const NodeContainer& cells, const NodeContainer& users)
{
    const Rectangle area(0, PacketLoad::SIDE, 0, PacketLoad::SIDE);
    const auto positions = CreateObject<ListPositionAllocator>();
    for (uint32_t row = 0; row < 4; ++row)
    {
        for (uint32_t column = 0; column < 4; ++column)
        {
            positions->Add(Vector((column + 0.5) * PacketLoad::SIDE / 4,
                                  (row + 0.5) * PacketLoad::SIDE / 4,
                                  15));
        }
    }
    for (const auto& position : RandomLayout(0).PlaceUsers(users.GetN(), area))
    {
        positions->Add(position);
    }
    MobilityHelper mobility;
    mobility.SetPositionAllocator(positions);
    mobility.Install(cells);
    mobility.SetMobilityModel("ns3::RandomDirection2dMobilityModel",
                              "Bounds",
                              RectangleValue(area),
                              "Speed",
                              StringValue("ns3::ConstantRandomVariable[Constant=1.5]"));
    mobility.Install(users);
}

/// The same 20 MHz, and otherwise LTE's defaults. @return the goodput in Mbit/s
double
RunLte()
{
    const auto lte = CreateObject<LteHelper>();
    const auto core = CreateObject<PointToPointEpcHelper>();
    lte->SetEpcHelper(core);
    lte->SetEnbDeviceAttribute("UlBandwidth", UintegerValue(100));
    lte->SetEnbDeviceAttribute("DlBandwidth", UintegerValue(100));

    NodeContainer cells;
    NodeContainer users;
    cells.Create(16);
    users.Create(PacketLoad::USERS);
    Place(cells, users);
    const auto server = CreateObject<Node>();
    InternetStackHelper().Install(NodeContainer(server, users));
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("10Gbps"));
    const Ipv4Address serverAddress = Ipv4AddressHelper("1.0.0.0", "255.0.0.0")
                                          .Assign(wire.Install(server, core->GetPgwNode()))
                                          .GetAddress(0);

    const NetDeviceContainer cellDevices = lte->InstallEnbDevice(cells);
    const NetDeviceContainer userDevices = lte->InstallUeDevice(users);
    core->AssignUeIpv4Address(userDevices);
    lte->AttachToClosestEnb(userDevices, cellDevices);
    const Traffic traffic;
    const auto sink = traffic.InstallSink(server);
    for (uint32_t k = 0; k < users.GetN(); ++k)
    {
        Ipv4StaticRoutingHelper()
            .GetStaticRouting(users.Get(k)->GetObject<Ipv4>())
            ->SetDefaultRoute(core->GetUeDefaultGatewayAddress(), 1);
        traffic.Start(k, userDevices.Get(k), serverAddress);
    }
    Simulator::Stop(Seconds(PacketLoad::SECONDS));
    Simulator::Run();
    const double mbps = 8e-6 * static_cast<double>(sink->GetTotalRx()) / PacketLoad::SECONDS;
    Simulator::Destroy();
    return mbps;
}

} // namespace

#endif

std::optional<Cost>
MeasureLte()
{
#ifdef CELL_FREE_HAS_LTE
    return MeasureApart(RunLte);
#else
    return std::nullopt;
#endif
}

} // namespace ns3::cellfree

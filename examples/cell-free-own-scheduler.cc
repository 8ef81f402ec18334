// SPDX-License-Identifier: GPL-2.0-only

// A script's own scheduler: only the users with the longest queues take part in a slot.

#include "ns3/applications-module.h"
#include "ns3/cell-free-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"

#include <algorithm>

using namespace ns3;
using namespace ns3::cellfree;

/// Picks the users with the most queued bits, among those that the allocation serves.
class LongestQueues : public SlotScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("LongestQueues")
                                .SetParent<SlotScheduler>()
                                .AddConstructor<LongestQueues>()
                                .AddAttribute("Users",
                                              "The most users in a slot.",
                                              UintegerValue(1),
                                              MakeUintegerAccessor(&LongestQueues::m_users),
                                              MakeUintegerChecker<uint32_t>(1));
        return tid;
    }

    std::vector<uint32_t> PickUsers(const SlotView& view, LinkDirection direction) override
    {
        const auto bits = [&](uint32_t user) {
            return view.IsServed(direction, user) ? view.GetQueuedBits(direction, user) : 0;
        };
        std::vector<uint32_t> users = view.GetWaitingUsers(direction);
        std::stable_sort(users.begin(), users.end(), [&](uint32_t a, uint32_t b) {
            return bits(a) > bits(b);
        });
        users.resize(std::min<std::size_t>(users.size(), m_users));
        return users;
    }

  private:
    uint32_t m_users{0};
};

NS_OBJECT_ENSURE_REGISTERED(LongestQueues);

/// @return the goodput in Mbit/s of six users that each offer 20 Mbit/s
static double
Simulate(uint32_t usersPerSlot)
{
    const Ptr<Node> cpu = CreateObject<Node>();
    NodeContainer aps;
    NodeContainer ues;
    aps.Create(16);
    ues.Create(6);
    const auto places = CreateObject<RandomDiscPositionAllocator>();
    places->AssignStreams(100);
    MobilityHelper mobility;
    mobility.SetPositionAllocator(places);
    mobility.Install(NodeContainer(aps, ues));

    CellFreeHelper cellFree;
    cellFree.SetScheduler("LongestQueues", "Users", UintegerValue(usersPerSlot));
    const CellFreeNetwork network = cellFree.Install(cpu, aps, ues);
    cellFree.AssignStreams(network, 0);

    InternetStackHelper().Install(NodeContainer(cpu, ues));
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.0.0");
    const InetSocketAddress server(addresses.Assign(network.GetIpDevices()).GetAddress(0), 9000);
    OnOffHelper source("ns3::UdpSocketFactory", server);
    source.SetConstantRate(DataRate("20Mbps"), 1200);
    source.Install(ues);
    const auto sink = PacketSinkHelper("ns3::UdpSocketFactory", server).Install(cpu).Get(0);

    Simulator::Stop(Seconds(0.2));
    Simulator::Run();
    const double mbps = DynamicCast<PacketSink>(sink)->GetTotalRx() * 8 / 0.2e6;
    Simulator::Destroy();
    return mbps;
}

int
main(int argc, char** argv)
{
    CommandLine(__FILE__).Parse(argc, argv);
    for (uint32_t users : {1, 2, 6})
    {
        std::cout << users << " in a slot: " << Simulate(users) << " Mbit/s\n";
    }
    return 0;
}

// SPDX-License-Identifier: GPL-2.0-only

// A day's load in compressed time. The controller wakes only the APs that the traffic needs.

#include "ns3/applications-module.h"
#include "ns3/cell-free-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"

#include <array>
#include <filesystem>
#include <fstream>

using namespace ns3;
using namespace ns3::cellfree;

/// An invented load for each hour, in percent of the peak.
constexpr std::array<int, 24> LOAD{35, 18, 8,  3,  2,  5,  15, 35, 55,  60, 62, 66,
                                   72, 68, 64, 66, 72, 80, 88, 95, 100, 96, 80, 55};
constexpr double HOUR_S = 0.5;
constexpr uint32_t PACKET_BYTES = 1200;

/// Gives the sources each hour's rate, and writes what the hour took.
struct Day
{
    void StartHour(uint32_t hour)
    {
        const double joules = channel->GetEnergyJ();
        if (hour > 0)
        {
            file << hour - 1 << ',' << 8e-6 * bytes / HOUR_S << ',' << (joules - startJ) / HOUR_S
                 << ',' << awakeAps / samples << '\n';
        }
        startJ = joules;
        bytes = awakeAps = samples = 0;
        for (uint32_t k = 0; hour < LOAD.size() && k < sources.GetN(); ++k)
        {
            sources.Get(k)->SetAttribute(
                "DataRate",
                DataRateValue(DataRate(peak.GetBitRate() * LOAD[hour] / 100)));
        }
    }

    void CountAwakeAps()
    {
        awakeAps += channel->GetNAwakeAps();
        ++samples;
        Simulator::Schedule(MilliSeconds(1), &Day::CountAwakeAps, this);
    }

    void CountPacket(Ptr<const Packet> packet)
    {
        bytes += packet->GetSize();
    }

    DataRate peak{"20Mbps"};
    Ptr<CellFreeChannel> channel;
    ApplicationContainer sources;
    std::ofstream file;
    double startJ{0};
    double bytes{0};
    double awakeAps{0};
    double samples{0};
};

/// CommandLine would cut a plain string at its first space.
struct Folder
{
    std::string path;
};

static std::istream&
operator>>(std::istream& stream, Folder& folder)
{
    return std::getline(stream, folder.path);
}

static std::ostream&
operator<<(std::ostream& stream, const Folder& folder)
{
    return stream << folder.path;
}

int
main(int argc, char** argv)
{
    Day day;
    Folder folder{"cell-free-results/day"};
    CommandLine line(__FILE__);
    line.AddValue("peak", "Each user's rate in the busiest hour", day.peak);
    line.AddValue("out", "Folder for day.csv", folder);
    line.Parse(argc, argv);
    const std::string& out = folder.path;
    std::error_code ignored;
    std::filesystem::create_directories(out, ignored);
    day.file.open(out + "/day.csv");
    if (!day.file || day.peak < DataRate("1kbps"))
    {
        std::cerr << (day.file ? "--peak: give at least 1kbps\n"
                               : "--out: give a folder that can be written\n");
        return 1;
    }
    day.file << "hour,offered_mbps,draw_w,aps_awake\n";

    Ptr<Node> cpu = CreateObject<Node>();
    NodeContainer aps;
    NodeContainer ues;
    aps.Create(30);
    ues.Create(8);
    MobilityHelper mobility;
    const StringValue anywhere("ns3::UniformRandomVariable[Max=800]");
    mobility.SetPositionAllocator("ns3::RandomRectanglePositionAllocator",
                                  "X",
                                  anywhere,
                                  "Y",
                                  anywhere);
    mobility.Install(NodeContainer(aps, ues));

    CellFreeHelper cellFree;
    cellFree.UsePracticalPreset();
    CellFreeNetwork network = cellFree.Install(cpu, aps, ues);
    day.channel = network.GetChannel();

    InternetStackHelper().Install(NodeContainer(cpu, ues));
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.0.0");
    const InetSocketAddress server(addresses.Assign(network.GetIpDevices()).GetAddress(0), 9000);
    OnOffHelper source("ns3::UdpSocketFactory", server);
    source.SetConstantRate(day.peak, PACKET_BYTES);
    day.sources = source.Install(ues);
    for (uint32_t k = 0; k < ues.GetN(); ++k)
    {
        day.sources.Get(k)->TraceConnectWithoutContext("Tx", MakeCallback(&Day::CountPacket, &day));
    }
    auto sink = PacketSinkHelper("ns3::UdpSocketFactory", server).Install(cpu).Get(0);

    for (uint32_t hour = 0; hour <= LOAD.size(); ++hour)
    {
        Simulator::Schedule(Seconds(hour * HOUR_S), &Day::StartHour, &day, hour);
    }
    Simulator::ScheduleNow(&Day::CountAwakeAps, &day);
    const double dayS = LOAD.size() * HOUR_S;
    Simulator::Stop(Seconds(dayS));
    Simulator::Run();
    std::cout << "Received " << DynamicCast<PacketSink>(sink)->GetTotalRx() * 8e-6 / dayS
              << " Mbit/s on " << day.channel->GetEnergyJ() / dayS << " W\nDraw it with utils/plot "
              << out << '\n';
    Simulator::Destroy();
    return 0;
}

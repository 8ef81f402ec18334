// SPDX-License-Identifier: GPL-2.0-only

#include "../support/cell-free-uplink-run.h"
#include "cell-free-bench.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/point-to-point-helper.h"

#include <filesystem>
#include <iostream>

namespace ns3::cellfree
{

namespace
{

/// The flags of all three effects beyond the paper's fading.
Arguments
ListEffects()
{
    return {"--angularSpread=15", "--kFactor=distance", "--ageing=true"};
}

/// cell-free-uplink with its statistics and files, at the density of 100 APs a square kilometre.
Cost
MeasureUplink(const BenchReport& report,
              uint32_t aps,
              uint32_t users,
              double seconds,
              const Arguments& flags = {})
{
    const std::string folder = JoinPath(report.folder, "packet-run");
    const Cost cost = MeasureApart([&] {
        Arguments arguments{Concat("--aps=", aps),
                            Concat("--ues=", users),
                            Concat("--side=", PacketLoad::SIDE * std::sqrt(aps / 100.0)),
                            Concat("--simTime=", seconds),
                            "--out=" + folder};
        arguments.insert(arguments.end(), flags.begin(), flags.end());
        UplinkRun run(arguments, std::cout);
        return run.Run().Sum(&UplinkResults::User::goodputMbps);
    });
    std::filesystem::remove_all(folder);
    return cost;
}

/// The same traffic with a wire for each user. @return the goodput in Mbit/s
double
RunPointToPoint()
{
    NodeContainer users;
    users.Create(PacketLoad::USERS);
    const auto server = CreateObject<Node>();
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.Install(NodeContainer(server, users));
    PointToPointHelper wires;
    wires.SetDeviceAttribute("DataRate", StringValue("100Mbps"));
    wires.SetChannelAttribute("Delay", StringValue("1ms"));
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.252");
    const Traffic traffic;
    const auto sink = traffic.InstallSink(server);
    for (uint32_t k = 0; k < users.GetN(); ++k)
    {
        const NetDeviceContainer link = wires.Install(server, users.Get(k));
        traffic.Start(k, link.Get(1), addresses.Assign(link).GetAddress(0));
        addresses.NewNetwork();
    }
    Simulator::Stop(Seconds(PacketLoad::SECONDS));
    Simulator::Run();
    const double mbps = 8e-6 * static_cast<double>(sink->GetTotalRx()) / PacketLoad::SECONDS;
    Simulator::Destroy();
    return mbps;
}

void
BenchPractical(BenchReport& report, double wiredS)
{
    std::vector<double> seconds(3);
    Cost cost{};
    for (double& each : seconds)
    {
        cost = MeasureUplink(report,
                             100,
                             PacketLoad::USERS,
                             PacketLoad::SECONDS,
                             {"--preset=practical"});
        each = cost.seconds;
    }
    report.Add("Packet run under the practical preset", Median(seconds), "s");
    report.Add("Its goodput under the preset", cost.result, "Mbit/s");
    report.AddGoal("The preset over point-to-point",
                   Median(seconds) / wiredS,
                   "times the time",
                   12,
                   false);
}

} // namespace

void
BenchPackets(BenchReport& report)
{
    constexpr int repeats = 5;
    std::vector<double> ownS;
    std::vector<double> mmseS;
    std::vector<double> codedS;
    std::vector<double> fadedS;
    std::vector<double> wiredS;
    Cost own{};
    Cost faded{};
    Cost wired{};
    Cost coded{};
    for (int i = 0; i < repeats; ++i)
    {
        own = MeasureUplink(report, 100, PacketLoad::USERS, PacketLoad::SECONDS);
        wired = MeasureApart(RunPointToPoint);
        mmseS.push_back(MeasureUplink(report,
                                      100,
                                      PacketLoad::USERS,
                                      PacketLoad::SECONDS,
                                      {"--combiner=p-mmse"})
                            .seconds);
        faded = MeasureUplink(report, 100, PacketLoad::USERS, PacketLoad::SECONDS, ListEffects());
        fadedS.push_back(faded.seconds);
        coded = MeasureUplink(report,
                              100,
                              PacketLoad::USERS,
                              PacketLoad::SECONDS,
                              {"--decoder=nr", "--harq=incremental"});
        codedS.push_back(coded.seconds);
        ownS.push_back(own.seconds);
        wiredS.push_back(wired.seconds);
    }
    report.Add("Packet run", Median(ownS), "s");
    report.Add("Its goodput", own.result, "Mbit/s");
    report.Add("Point-to-point links", Median(wiredS), "s");
    report.Add("Their goodput", wired.result, "Mbit/s");
    report.AddGoal("Packet run over point-to-point",
                   Median(ownS) / Median(wiredS),
                   "times the time",
                   3,
                   false);
    report.Add("Packet run under nr with HARQ", Median(codedS), "s");
    report.Add("Its goodput under nr", coded.result, "Mbit/s");
    report.AddGoal("That over the default link",
                   Median(codedS) / Median(ownS),
                   "times the time",
                   1.3,
                   false);
    report.Add("Packet run under p-mmse", Median(mmseS), "s");
    report.AddGoal("That over point-to-point",
                   Median(mmseS) / Median(wiredS),
                   "times the time",
                   5,
                   false);
    report.Add("Packet run with spread, K-factors and ageing", Median(fadedS), "s");
    report.Add("Its goodput with them", faded.result, "Mbit/s");
    report.AddGoal("That over the run without",
                   Median(fadedS) / Median(ownS),
                   "times the time",
                   2,
                   false);
    BenchPractical(report, Median(wiredS));
    if (!report.baselines)
    {
        return;
    }
    const auto lte = MeasureLte();
    if (!lte)
    {
        std::cout << "  Left out: this ns-3 has no LTE module\n";
        return;
    }
    report.Add("LTE", lte->seconds, "s");
    report.Add("LTE goodput", lte->result, "Mbit/s");
    report.AddGoal("Packet run over LTE", lte->seconds / Median(ownS), "times faster", 40, true);
}

void
BenchScale(BenchReport& report)
{
    const Cost small = MeasureUplink(report, 100, PacketLoad::USERS, PacketLoad::SECONDS);
    const Cost longer = MeasureUplink(report, 100, PacketLoad::USERS, 10 * PacketLoad::SECONDS);
    const Cost large = MeasureUplink(report, 1000, 10 * PacketLoad::USERS, PacketLoad::SECONDS);
    const Cost huge = MeasureUplink(report, 10000, PacketLoad::USERS, 1);
    report.Add("100 APs, 40 users, 5 s", small.seconds, "s");
    report.Add("100 APs, 40 users, 5 s: peak", small.peakMegabytes, "MB");
    report.Add("100 APs, 40 users, 50 s: peak", longer.peakMegabytes, "MB");
    report.Add("1,000 APs, 400 users, 5 s", large.seconds, "s");
    report.AddGoal("1,000 APs, 400 users, 5 s: peak", large.peakMegabytes, "MB", 500, false);
    report.AddGoal("100 times the pairs",
                   large.seconds / small.seconds,
                   "times the time",
                   100,
                   false);
    report.Add("10,000 APs, 40 users, 1 s", huge.seconds, "s");
    report.Add("10,000 APs, 40 users, 1 s: peak", huge.peakMegabytes, "MB");
    const Cost faded = MeasureUplink(report, 1000, 10 * PacketLoad::USERS, 1, ListEffects());
    report.Add("1,000 APs, 400 users, 1 s, spread, K-factors and ageing", faded.seconds, "s");
    report.AddGoal("Its peak with them", faded.peakMegabytes, "MB", 500, false);
    for (const char* combiner : {"lp-mmse", "p-mmse"})
    {
        const Cost cost = MeasureUplink(report,
                                        1000,
                                        10 * PacketLoad::USERS,
                                        0.25,
                                        {Concat("--combiner=", combiner)});
        report.Add(Concat("1,000 APs, 400 users, 0.25 s, ", combiner), cost.seconds, "s");
        report.AddGoal("Its peak", cost.peakMegabytes, "MB", 300, false);
    }
}

} // namespace ns3::cellfree

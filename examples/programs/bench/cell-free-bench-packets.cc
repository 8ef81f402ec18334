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

/// The run that takes the least CPU time of each of these, which take turns ten times.
template <std::size_t N>
std::array<Cost, N>
MeasureInTurns(const std::array<std::function<Cost()>, N>& runs)
{
    constexpr int rounds = 10;
    std::array<Cost, N> least{};
    for (int round = 0; round < rounds; ++round)
    {
        for (std::size_t i = 0; i < N; ++i)
        {
            const Cost cost = runs[i]();
            least[i] = round == 0 || cost.seconds < least[i].seconds ? cost : least[i];
        }
    }
    return least;
}

} // namespace

void
BenchPackets(BenchReport& report)
{
    const auto with = [&report](const Arguments& flags) {
        return [&report, flags] {
            return MeasureUplink(report, 100, PacketLoad::USERS, PacketLoad::SECONDS, flags);
        };
    };
    const auto [own, wired, coded, mmse, faded, practical] =
        MeasureInTurns<6>({with({}),
                           [] { return MeasureApart(RunPointToPoint); },
                           with({"--decoder=nr", "--harq=incremental"}),
                           with({"--combiner=p-mmse"}),
                           with(ListEffects()),
                           with({"--preset=practical"})});
    const auto compare =
        [&report](const char* figure, const Cost& cost, const Cost& baseline, double most) {
            report.AddGoal(figure, cost.seconds / baseline.seconds, "times the time", most, false);
        };
    report.Add("Packet run", own.seconds, "s");
    report.Add("Its goodput", own.result, "Mbit/s");
    report.Add("Point-to-point links", wired.seconds, "s");
    report.Add("Their goodput", wired.result, "Mbit/s");
    compare("Packet run over point-to-point", own, wired, 1.6);
    report.Add("Packet run under nr with HARQ", coded.seconds, "s");
    report.Add("Its goodput under nr", coded.result, "Mbit/s");
    compare("That over the default link", coded, own, 1.3);
    report.Add("Packet run under p-mmse", mmse.seconds, "s");
    compare("That over point-to-point", mmse, wired, 5);
    report.Add("Packet run with spread, K-factors and ageing", faded.seconds, "s");
    report.Add("Its goodput with them", faded.result, "Mbit/s");
    compare("That over the run without", faded, own, 2);
    report.Add("Packet run under the practical preset", practical.seconds, "s");
    report.Add("Its goodput under the preset", practical.result, "Mbit/s");
    compare("The preset over point-to-point", practical, wired, 12);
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
    report.AddGoal("Packet run over LTE", lte->seconds / own.seconds, "times faster", 40, true);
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

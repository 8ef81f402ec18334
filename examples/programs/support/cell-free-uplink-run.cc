// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-uplink-run.h"

#include "../../../model/control/cell-free-control-choices.h"
#include "../../../model/phy/cell-free-slot-phy.h"
#include "../../../model/radio/cell-free-sample-chain.h"
#include "cell-free-attribute-defaults.h"
#include "cell-free-console.h"
#include "cell-free-energy-flags.h"
#include "cell-free-idle-settings.h"
#include "cell-free-link-flags.h"
#include "cell-free-policy-link.h"
#include "cell-free-stale-files.h"

#include "ns3/boolean.h"
#include "ns3/cell-free-helper.h"
#include "ns3/config.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv4.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <filesystem>

namespace ns3::cellfree
{

namespace
{

/// Keeps to an allocation from files.
class StoredOptimizer : public Optimizer
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cellfree::StoredOptimizer")
                                .SetParent<Optimizer>()
                                .SetGroupName("CellFree")
                                .AddConstructor<StoredOptimizer>();
        return tid;
    }

    Allocation Optimize(const Problem& problem, const Allocation& /* previous */) override
    {
        return problem.GetSettings().optimalWeights
                   ? WithOptimalWeights(problem.GetSnapshot(), allocation)
                   : allocation;
    }

    Allocation allocation;
};

/// Refuses more blocks in a turn than a slot has. @return the share of the samples that it takes
double
CheckSounding()
{
    const RadioParameters radio = SystemDefaults().radio;
    const Time slot = FadingFlags::GetSlot();
    const uint32_t wanted = ToInteger(ReadDefault("Controller::SoundingBlocks")).value_or(0);
    const uint32_t blocks = CountSoundingBlocks(radio, slot, wanted);
    Require(wanted <= blocks,
            "--ns3::cellfree::Controller::SoundingBlocks: a turn cannot outlast its slot; give at "
            "most ",
            blocks);
    const double samples =
        radio.GetBitRate(1) * ReadDefaultTime("Controller::SoundingInterval").GetSeconds();
    return ReadDefault("Controller::Knowledge") == "perfect" ? 0
                                                             : blocks / samples * radio.pilotLength;
}

} // namespace

UplinkRun::UplinkRun(const Arguments& arguments, std::ostream& log)
    : flags("cell-free-uplink",
            "Moving users send IP traffic through a cell-free uplink while the CPU re-optimises."),
      system(flags),
      m_placement(flags, system)
{
    // ns-3's TCP segments and buffers are too small for this link.
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1448));
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(1 << 18));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", UintegerValue(1 << 18));
    AddFlags();
    flags.Parse(arguments);
    m_placement.Resolve(log);
    system.Resolve(log);
    Require(m_traffic.rates.size() == 1 || m_traffic.rates.size() == system.ues,
            "--rate: the list has ",
            m_traffic.rates.size(),
            " rates; give one, or one for each of the ",
            system.ues,
            " users");
    BooleanValue queueWeights;
    CreateObject<Controller>()->GetAttribute("QueueWeights", queueWeights);
    Require(!queueWeights.Get() ||
                SystemDefaults().GetProblemSettings(system.ues).objective != Objective::MAX_MIN,
            "--queueWeights: the objective max-min takes no weights; use another objective");
    Require(ReadDefault("ApNetDevice::Enabled") == "true",
            "--ns3::cellfree::ApNetDevice::Enabled: with every AP off nothing runs; leave it out");
    Require(ReadDefault("UeNetDevice::Enabled") == "true",
            "--ns3::cellfree::UeNetDevice::Enabled: ",
            m_placement.presence.IsLimited() ? "--presence switches the users"
                                             : "with every user off nothing runs",
            "; leave it out");
    CheckDelayTarget(FadingFlags::GetSlot());
    CheckPolicy(flags);
    const double soundingShare = CheckSounding();
    ReportIdleSettings(flags,
                       system.fading,
                       {{}, m_traffic.kind, m_placement.HasMovement(), m_pcap, directions});
    constexpr double notableShare = 0.1;
    if (soundingShare > notableShare)
    {
        Note(Concat(
            "sounding takes ",
            Fixed(100 * std::min(soundingShare, 1.0), 0),
            "% of the data samples; see the controller's SoundingInterval and SoundingBlocks"));
    }
    m_placement.NoteOddities(m_simTime);
}

void
UplinkRun::AddFlags()
{
    flags.Add("simTime", "Simulated time", "10s", [this](const std::string& text) {
        m_simTime = ParseTime(text, MilliSeconds(1));
    });
    flags.AddChoice("traffic", "What each user sends", m_traffic.kind, TRAFFIC_KINDS);
    flags.AddChoice("direction", "Where that traffic flows", directions, DIRECTION_CHOICES);
    flags.Add("rate",
              "Mean rate of udp and bursty traffic: one for all users, or a list",
              "2Mbps",
              [this](const std::string& text) {
                  m_traffic.rates.clear();
                  for (const auto& entry : Split(text, ','))
                  {
                      Require(!ToInteger(entry) || entry == "0" || entry == text,
                              "'",
                              entry,
                              "' in a list needs a unit; write a decimal point, as in 2.5Mbps");
                      m_traffic.rates.push_back(ParseRate(entry));
                  }
              });
    flags.AddInteger("packetSize", "UDP payload, in bytes", m_traffic.packetBytes, 1, 1472);
    system.AddAttribute("period",
                        "Time between decisions; 0 optimises once",
                        "100ms",
                        "Controller::Period",
                        [](const std::string& text) {
                            const Time period = ParseTime(text, Time(0));
                            return TimeValue(period.IsZero() && ToReal(text).value_or(0) == 0
                                                 ? period
                                                 : ParseTime(text, MicroSeconds(100)));
                        });
    system.AddChoice("knowledge", "The controller's gains", "Controller::Knowledge", KNOWLEDGES);
    system.AddChoice("phy", "Source of each uplink slot's SINR", "CellFreeChannel::Phy", PHYS);
    system.AddChoice("downlinkPhy",
                     "The same for the downlink",
                     "CellFreeChannel::DownlinkPhy",
                     PHYS);
    system.AddChoice("quantizer",
                     "ADC model of the signal PHY",
                     "CellFreeChannel::Quantizer",
                     QUANTIZERS);
    AddLinkFlags(flags);
    AddSleepFlags(flags);
    system.AddAttribute("queueWeights",
                        "Weigh users by their queues",
                        "false",
                        "Controller::QueueWeights",
                        [](const std::string& text) { return BooleanValue(ParseSwitch(text)); });
    AddPolicyFlags(flags);
    flags.Add("pcap",
              "Write the CPU's packets to cpu.pcap",
              "false",
              [this](const std::string& text) { m_pcap = ParseSwitch(text); });
}

CellFreeNetwork
UplinkRun::Build()
{
    NodeContainer aps;
    NodeContainer users;
    aps.Create(system.aps);
    users.Create(system.ues);
    const auto cpu = CreateObject<Node>();

    CellFreeHelper helper;
    if (system.allocation)
    {
        helper.SetOptimizer(StoredOptimizer::GetTypeId().GetName());
    }
    const CellFreeNetwork network = helper.Install(cpu, aps, users);
    helper.AssignStreams(network, 0);
    if (system.allocation)
    {
        DynamicCast<StoredOptimizer>(network.GetController()->GetOptimizer())->allocation =
            *system.allocation;
    }
    if (system.gains.IsGiven())
    {
        system.gains.Install(network.GetChannel());
    }
    else
    {
        network.GetChannel()->SetAttribute("PropagationLossModel",
                                           PointerValue(m_placement.Install(aps, users)));
    }

    system.fading.Install(network);
    m_traffic.Prepare(network);
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.SetRoutingHelper(Ipv4StaticRoutingHelper()); // Every node is one hop away
    internet.Install(NodeContainer(cpu, users));
    m_addresses = Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(network.GetIpDevices());
    StringValue fronthaul;
    network.GetController()->GetAttribute("Fronthaul", fronthaul);
    if (fronthaul.Get() == "udp")
    {
        TimeValue delay;
        network.GetController()->GetAttribute("FronthaulDelay", delay);
        helper.InstallFronthaulStar(network, DataRate("1Gbps"), delay.Get());
    }
    if (m_pcap)
    {
        helper.EnablePcap(JoinPath(system.out, ".cpu.pcap.partial"),
                          network.GetCpuDevice(),
                          false,
                          true);
    }
    return network;
}

std::vector<FlowMeter*>
UplinkRun::InstallMeters()
{
    std::vector<FlowMeter*> meters;
    if (HasUplink(directions))
    {
        meters.push_back(
            &m_meters.emplace_back(m_network,
                                   m_traffic.InstallSink(m_network.GetCpuDevice()->GetNode())));
    }
    if (HasDownlink(directions))
    {
        std::vector<Ptr<PacketSink>> sinks;
        for (uint32_t k = 0; k < system.ues; ++k)
        {
            sinks.push_back(m_traffic.InstallSink(m_network.GetUeDevice(k)->GetNode()));
        }
        meters.push_back(&m_meters.emplace_back(m_network, sinks));
    }
    const EnergyDefaults energy;
    for (FlowMeter* meter : meters)
    {
        meter->patience = energy.followsTraffic ? energy.reaction + energy.delayTarget : Time(0);
    }
    return meters;
}

void
UplinkRun::StartTraffic(const Allocation& /* allocation */)
{
    if (m_recorder->HasBegun())
    {
        return;
    }
    m_recorder->Begin();
    for (uint32_t k = 0; k < system.ues; ++k)
    {
        StartSource(k);
    }
}

void
UplinkRun::StartSource(uint32_t user)
{
    const Time now = Simulator::Now();
    const auto visits = m_placement.presence.GetVisits(user, now, Time::Max());
    const auto device = m_network.GetUeDevice(user);
    if (!visits.empty() && visits.front().start == now)
    {
        const Time end = visits.front().end;
        const auto duration = end < m_simTime ? std::optional(end - now) : std::nullopt;
        if (HasUplink(directions))
        {
            m_traffic.Start(user, device, m_addresses.GetAddress(0), duration);
        }
        if (HasDownlink(directions))
        {
            m_traffic.Start(user,
                            m_network.GetCpuDevice(),
                            m_addresses.GetAddress(user + 1),
                            duration);
        }
    }
}

void
UplinkRun::SchedulePresence()
{
    for (uint32_t k = 0; k < system.ues; ++k)
    {
        const uint32_t node = m_network.GetUeDevice(k)->GetNode()->GetId();
        const auto visits = m_placement.presence.GetVisits(k, Time(0), m_simTime);
        if (visits.empty() || !visits.front().start.IsZero())
        {
            SetPresent(k, false);
        }
        for (const auto& [start, end] : visits)
        {
            if (!start.IsZero())
            {
                Simulator::ScheduleWithContext(node, start, &UplinkRun::Enter, this, k);
            }
            if (end < m_simTime)
            {
                Simulator::ScheduleWithContext(node, end, &UplinkRun::SetPresent, this, k, false);
            }
        }
    }
}

void
UplinkRun::SetPresent(uint32_t user, bool present)
{
    const auto device = m_network.GetUeDevice(user);
    const auto ip = device->GetNode()->GetObject<Ipv4>();
    const int32_t interface = ip->GetInterfaceForDevice(device);
    if (present)
    {
        ip->SetUp(interface);
    }
    else
    {
        ip->SetDown(interface);
    }
    device->SetEnabled(present);
    if (m_recorder->HasBegun())
    {
        m_recorder->Sample();
    }
}

void
UplinkRun::Enter(uint32_t user)
{
    for (auto& meter : m_meters)
    {
        meter.Excuse(user, GetJoiningTime(system.ues));
    }
    SetPresent(user, true);
    if (m_recorder->HasBegun())
    {
        StartSource(user);
    }
}

UplinkResults
UplinkRun::Run()
{
    if (!flags.IsGiven("SchedulerType") &&
        ReadEnvironment("NS_GLOBAL_VALUE").count("SchedulerType") == 0)
    {
        // The events come in the same order as from ns-3's default, which allocates for each.
        Simulator::SetScheduler(ObjectFactory("ns3::PriorityQueueScheduler"));
    }
    m_network = Build();
    const std::vector<FlowMeter*> meters = InstallMeters();
    m_recorder.emplace(m_network, meters, system.out);
    ReportToPolicy(m_network, meters);
    SchedulePresence();
    m_network.GetController()->TraceConnectWithoutContext(
        "Applied",
        MakeCallback(&UplinkRun::StartTraffic, this));
    m_network.GetController()->SetStopTime(m_simTime);
    Simulator::Stop(m_simTime + TimeStep(1)); // So that the slot that ends just then counts
    Simulator::Run();
    FinishPolicy(m_network);

    UplinkResults results =
        m_recorder->HasBegun() ? m_recorder->Finish(m_placement.presence) : UplinkResults();
    Simulator::Destroy();
    m_recorder.reset();
    m_meters.clear();
    m_addresses = {};
    m_network = {};
    Require(results.trafficS > 0,
            "--simTime: the run ended before the first allocation took effect; give a longer time",
            EnergyDefaults().drawVaries ? ", or a shorter --wakeTime" : "");
    if (m_pcap)
    {
        std::filesystem::rename(JoinPath(system.out, ".cpu.pcap.partial"),
                                JoinPath(system.out, "cpu.pcap"));
    }
    RecordRun(system.out, flags, "", system.sites.projection);
    RetireStaleFiles(system.out,
                     flags.GetProgram(),
                     std::vector<std::string>(m_pcap ? 1 : 0, "cpu.pcap"));
    if (!system.allocation && !UsesPolicy())
    {
        NoteLimitingUsers({results.limitingUsers.begin(), results.limitingUsers.end()});
    }
    return results;
}

} // namespace ns3::cellfree

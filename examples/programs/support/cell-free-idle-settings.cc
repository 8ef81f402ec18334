// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-idle-settings.h"

#include "../../../model/optimize/cell-free-schemes.h"
#include "../../../model/radio/cell-free-combiner-kinds.h"
#include "cell-free-attribute-defaults.h"
#include "cell-free-console.h"
#include "cell-free-energy-flags.h"
#include "cell-free-link-flags.h"
#include "cell-free-loss-choice.h"
#include "cell-free-policy-link.h"
#include "cell-free-preset.h"

#include "ns3/global-value.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

/**
 * While the condition holds, the named settings have no effect. A name is a plain flag, an
 * attribute without its namespaces, or the start of such names with a * after it.
 */
struct Rule
{
    bool holds;
    std::string names;
    std::string reason;
    std::string exceptions{};
};

std::string
Shorten(std::string name)
{
    for (const std::string prefix : {"ns3::", "cellfree::"})
    {
        name.erase(0, name.rfind(prefix, 0) == 0 ? prefix.size() : 0);
    }
    return name;
}

bool
IsAmong(const std::string& setting, const std::string& names)
{
    const auto list = Split(names, ' ');
    return std::any_of(list.begin(), list.end(), [&setting](const std::string& name) {
        return !name.empty() && name.back() == '*'
                   ? setting.rfind(name.substr(0, name.size() - 1), 0) == 0
                   : setting == name;
    });
}

constexpr const char* DRAWS = " CellFreeChannel::AdcStepDraw CellFreeChannel::HighAdcDraw "
                              "CellFreeChannel::GainControlDraw CellFreeChannel::RfChainDraw "
                              "CellFreeChannel::ApAwakeDraw CellFreeChannel::LinkDraw "
                              "CellFreeChannel::AmplifierEfficiency ";

constexpr const char* DOWNLINK =
    "CellFreeChannel::DownlinkPower CellFreeChannel::DownlinkPowerRule CellFreeChannel::Precoder";

constexpr const char* NETWORK_GLOBALS = "ChecksumEnabled SchedulerType SimulatorImplementationType";

/// The attributes of the radio and the optimiser, which all programs read.
constexpr const char* SNAPSHOT =
    " CellFreeChannel::Pilot* CellFreeChannel::CoherenceLength CellFreeChannel::Bandwidth "
    "CellFreeChannel::DataPower CellFreeChannel::DownlinkPower CellFreeChannel::Noise* "
    "CellFreeChannel::Combiner CellFreeChannel::Precoder "
    "CellFreeChannel::DownlinkPowerRule "
    "CellFreeChannel::PropagationLossModel ApNetDevice::AdcBits Controller::Pilots "
    "Controller::UsersPerAp Controller::EnergyBudget Controller::Objective Controller::LeastSe "
    "Controller::OptimalWeights Controller::UserWeights SchemeOptimizer::* "
    "CellFreeChannel::Carrier CellFreeChannel::SlotDuration CellFreeChannel::AngularSpread "
    "CellFreeChannel::KFactor CellFreeChannel::Ageing ApNetDevice::Heading UeNetDevice::Speed "
    "Controller::LeastDownlinkSe Controller::AssociationRule Controller::FronthaulRate "
    "CellFreeChannel::FronthaulSampleBits RandomVariableStream::Antithetic ";

/// The further types of which a packet run can have objects.
constexpr const char* PACKETS =
    " CellFreeChannel::* Controller::* ApNetDevice::* PacketNetDevice::* UeNetDevice::* "
    "PipeOptimizer::* CpuNetDevice::* NetDevice::* Application::* OnOffApplication::* "
    "BulkSendApplication::* "
    "ExponentialRandomVariable::Bound Ipv4::* Ipv4L3Protocol::* UdpSocket::* Tcp* Rtt* "
    "QueueDisc::* FqCoDelQueueDisc::* CoDelQueueDisc::MinBytes DropTailQueue<Packet>::* "
    "PointToPointNetDevice::* PcapFileWrapper::* RealtimeSimulatorImpl::* ";

std::vector<Rule>
ListSnapshotRules(const Flags& flags, const RunFacts& facts)
{
    const SystemDefaults defaults;
    std::set<Scheme> schemes;
    std::set<CombinerKind> combiners;
    AdcList adcs;
    for (const auto& [study, points] : facts.studies)
    {
        for (const auto& point : points)
        {
            schemes.insert(point.schemes.begin(), point.schemes.end());
            combiners.insert(point.combiner);
            adcs.insert(adcs.end(), point.adcs.begin(), point.adcs.end());
        }
    }
    if (facts.studies.empty())
    {
        schemes = {defaults.scheme};
        combiners = {defaults.radio.combiner};
        adcs = defaults.adcs;
    }
    const auto all = [](const auto& items, auto test) {
        return std::all_of(items.begin(), items.end(), test);
    };
    const auto only = [&](Study study) {
        return !facts.studies.empty() && all(facts.studies, [study](const auto& entry) {
            return entry.first == study || entry.first == Study::EXHAUSTIVE;
        });
    };
    const bool packets = facts.traffic.has_value();
    const bool validates = flags.GetProgram() == "cell-free-validate";
    const bool onlySe =
        (validates || !facts.studies.empty()) && facts.studies.count(Study::SPEED) == 0;
    const bool stored = flags.IsGiven("allocation");
    const bool gains = flags.IsGiven("gains");
    const bool noise = ReadDefault("CellFreeChannel::NoisePower") != "0";
    const bool plansDownlink = ReadDefault("Controller::LeastDownlinkSe") != "0";
    const std::string setByStudy = "the study sets it";
    return {
        {gains,
         "side CellFreeChannel::PropagationLossModel CellFreeChannel::GainUpdateInterval "
         "CellFreeChannel::UpdateStandingNodes",
         "--gains fixes the gains"},
        {true,
         "CellFreeChannel::Scheduler CellFreeChannel::LinkAdaptation CellFreeChannel::ErrorModel "
         "Controller::PilotAssignment Controller::Association",
         "the programs have only the built-in one; a script can choose its own"},
        {!gains, "gainUnit", "it is the unit of --gains"},
        {ReadDefault("ShadowingLossModel::Mode") == "none",
         "ShadowingLossModel::*",
         "--shadowing is none",
         "ShadowingLossModel::Mode"},
        {flags.IsGiven("apPositions") && flags.IsGiven("uePositions") &&
             !(packets && facts.usersMove),
         "side",
         "files place both APs and users"},
        {ReadDefault("ShadowingLossModel::Sigma") == "0",
         "ShadowingLossModel::*",
         "with a Sigma of 0 there is no shadowing",
         "ShadowingLossModel::Sigma"},
        {noise, "CellFreeChannel::NoiseFigure", "the noise power is given"},
        {noise && onlySe, "CellFreeChannel::Bandwidth", "the noise power is given"},
        {!facts.studies.empty() && !plansDownlink, DOWNLINK, "this program rates only the uplink"},
        {validates && !HasDownlink(facts.directions) && !plansDownlink,
         DOWNLINK,
         "--direction is uplink"},
        {validates && !HasUplink(facts.directions), "quantizer", "--direction is downlink"},
        {all(combiners, IsCentral),
         "Controller::OptimalWeights",
         "a central combiner takes no weights"},
        {onlySe && !(FadingFlags::IsAgeing() && facts.usersMove) &&
             defaults.radio.pilotLength < RadioParameters().coherenceLength,
         "CellFreeChannel::CoherenceLength",
         "it enters bit rates, and this program gives only the se"},
        {validates, "CellFreeChannel::Quantizer", "this program takes --quantizer"},
        {!packets,
         Concat("SchemeOptimizer::WarmEffort ", NETWORK_GLOBALS),
         "only cell-free-uplink runs a network"},
        {stored,
         "SchemeOptimizer::* Controller::UsersPerAp Controller::Objective "
         "Controller::UserWeights Controller::QueueWeights",
         "--allocation takes the optimiser's place"},
        {stored && !packets, "Controller::LeastSe", "--allocation takes the optimiser's place"},
        {stored && validates,
         "Controller::EnergyBudget",
         "--allocation takes the optimiser's place"},
        {stored && validates && !HasDownlink(facts.directions),
         DRAWS,
         "--allocation takes the optimiser's place"},
        {schemes.count(Scheme::UC_JOINT) == 0,
         "SchemeOptimizer::Effort SchemeOptimizer::WarmEffort",
         "only the scheme uc-joint has restarts"},
        {schemes.count(Scheme::UC_BPSO_SCA) + schemes.count(Scheme::UC_BPSO_RPC) == 0,
         "SchemeOptimizer::Particles SchemeOptimizer::Iterations SchemeOptimizer::Patience",
         "only the schemes with bpso have a swarm"},
        {all(schemes, ServesAll), "Controller::UsersPerAp", "under cf-* each AP serves all users"},
        {all(schemes, [](Scheme scheme) { return !CanPursue(scheme, Objective::MAX_MIN); }),
         "Controller::UserWeights Controller::QueueWeights",
         "the scheme optimises nothing"},
        {all(adcs, [](Adc adc) { return !adc.IsHigh(); }),
         "CellFreeChannel::HighAdcDraw",
         "no ADC is high"},
        {all(adcs, [](Adc adc) { return adc.IsHigh(); }),
         "CellFreeChannel::AdcStepDraw",
         "all ADCs are high"},
        {all(adcs, [](Adc adc) { return adc.IsHigh() || adc.GetBits() == 1; }),
         "CellFreeChannel::GainControlDraw",
         "ADCs of 1 bit and high ones have no gain control"},
        {only(Study::APS), "aps", setByStudy},
        {only(Study::UES), "ues", setByStudy},
        {only(Study::KAPPA), "ApNetDevice::AdcBits", setByStudy},
        {only(Study::USERS_PER_AP), "Controller::UsersPerAp", setByStudy}};
}

std::vector<Rule>
ListFadingRules(const Flags& flags, const RunFacts& facts, const FadingFlags& fading)
{
    const bool packets = facts.traffic.has_value();
    const bool gains = flags.IsGiven("gains");
    const bool walk = packets && !gains;
    const bool study = facts.studies.count(Study::SPEED) > 0;
    const bool ages = study || (FadingFlags::IsAgeing() && facts.usersMove);
    const std::string whyFresh = FadingFlags::IsAgeing() ? "nobody moves" : "--ageing is false";
    bool oneAntenna = !facts.studies.empty() || SystemDefaults().adcs.size() == 1;
    for (const auto& entry : facts.studies)
    {
        for (const auto& point : entry.second)
        {
            oneAntenna &= point.adcs.size() == 1;
        }
    }
    return {
        {study, "speed UeNetDevice::Speed", "the study sets it"},
        {walk, "UeNetDevice::Speed", "the users' mobility models give their speeds"},
        {!walk && !FadingFlags::IsAgeing(),
         "speed UeNetDevice::Speed",
         gains ? "--gains fixes the gains, and --ageing is false"
               : "nobody moves in a snapshot, and --ageing is false"},
        {FadingFlags::IsAgeing() && !ages, "CellFreeChannel::Ageing", "nobody moves; give --speed"},
        {!packets && !ages,
         "CellFreeChannel::SlotDuration",
         "only ageing gives it one in a snapshot, and " + whyFresh},
        {!ages && (gains || !LossChoice().FollowsCarrier()),
         "CellFreeChannel::Carrier",
         Concat(gains ? "--gains fixes the gains" : "this --lossModel has no Frequency",
                ", and ",
                whyFresh)},
        {!fading.IsSpatial(),
         "angles ApNetDevice::Heading",
         "only --angularSpread and --kFactor use angles"},
        {oneAntenna,
         "angles ApNetDevice::Heading CellFreeChannel::AngularSpread",
         "an AP has one antenna"},
        {gains || flags.IsGiven("angles"),
         "ApNetDevice::Heading",
         "the angles do not come from positions"},
        {fading.HasHeadings(), "ApNetDevice::Heading", "--apPositions has a column heading"}};
}

std::vector<Rule>
ListPacketRules(const Flags& flags, const RunFacts& facts)
{
    using Kind = Traffic::Kind;
    const bool tcp = facts.traffic == Kind::TCP;
    const bool paced = facts.traffic == Kind::UDP || facts.traffic == Kind::BURSTY;
    const bool uplink = tcp || HasUplink(facts.directions);
    const bool downlink = tcp || HasDownlink(facts.directions);
    const bool uplinkSamples = uplink && ReadDefault("CellFreeChannel::Phy") == "signal";
    const bool downlinkSamples =
        downlink && ReadDefault("CellFreeChannel::DownlinkPhy") == "signal";
    const bool wired = ReadDefault("Controller::Fronthaul") == "udp";
    const bool traced = flags.IsGiven("mobilityTrace");
    std::string tcpTypes = "TcpSocket::* TcpSocketBase::* TcpL4Protocol::*";
    for (const char* choice : {"SocketType", "RecoveryType"})
    {
        for (TypeId type =
                 TypeId::LookupByName(GetEffectiveDefault(Concat("ns3::TcpL4Protocol::", choice)));
             type.HasParent();
             type = type.GetParent())
        {
            tcpTypes += Concat(' ', Shorten(type.GetName()), "::*");
        }
    }
    const LinkDefaults link;
    StringValue simulator;
    GlobalValue::GetValueByName("SimulatorImplementationType", simulator);
    return {
        {!UsesPolicy(), "PipeOptimizer::*", "no --policy makes the decisions"},
        {UsesPolicy(),
         "SchemeOptimizer::* Controller::Objective Controller::UserWeights "
         "Controller::QueueWeights",
         "a policy takes the optimiser's place"},
        {traced, "speed", "--mobilityTrace moves the users"},
        {traced && flags.IsGiven("apPositions"), "side", "files place both APs and users"},
        {!facts.usersMove && ReadDefault("CellFreeChannel::UpdateStandingNodes") == "false",
         "CellFreeChannel::GainUpdateInterval",
         "nobody moves"},
        {!LossChoice().IsForeign(),
         "CellFreeChannel::UpdateStandingNodes",
         "this module's loss models do not vary in time"},
        {ReadDefault("Controller::Knowledge") == "perfect",
         "Controller::Sounding* Controller::SmoothingTime Controller::EstimateLifetime",
         "with --knowledge=perfect nobody sounds"},
        {ParseTime(ReadDefault("Controller::Period"), Time(0)).IsZero(),
         "SchemeOptimizer::WarmEffort",
         "with --period=0 there is no later decision"},
        {!uplink, "CellFreeChannel::Phy CellFreeChannel::Quantizer", "the uplink carries no data"},
        {!downlink,
         "CellFreeChannel::DownlinkPhy CellFreeChannel::DownlinkShare",
         "the downlink carries no data; --direction or --traffic=tcp gives it some"},
        {!uplinkSamples, "CellFreeChannel::Quantizer", "only --phy=signal simulates the ADCs"},
        {!uplinkSamples && !downlinkSamples,
         "CellFreeChannel::SymbolsPerBlock",
         "only --phy=signal or --downlinkPhy=signal simulates samples, in a direction with data"},
        {!link.isNr,
         "CellFreeChannel::McsTable CellFreeChannel::CodingGap",
         "only --decoder=nr has codes"},
        {!link.hasHarq,
         "CellFreeChannel::HarqFeedbackDelay",
         "with --harq=none a failure is known at once"},
        {!link.limitsSenders,
         "CellFreeChannel::UsersPerSlot",
         "--scheduler is all, which has no limit"},
        {!paced, "rate OnOffApplication::*", "only udp and bursty traffic have a rate"},
        {facts.traffic != Kind::BURSTY, "ExponentialRandomVariable::Bound", "there are no bursts"},
        {tcp, "packetSize", "TCP has ns3::TcpSocket::SegmentSize in its place"},
        {tcp && !wired, "UdpSocket::*", "the traffic is TCP"},
        {!tcp, "Tcp* Rtt* BulkSendApplication::*", "only --traffic=tcp uses it"},
        {true, "Tcp*", "ns3::TcpL4Protocol::SocketType and RecoveryType name others", tcpTypes},
        {!wired, "PointToPointNetDevice::*", "only the udp fronthaul has wires"},
        {!facts.pcap, "PcapFileWrapper::*", "only --pcap writes such a file"},
        {simulator.Get() != "ns3::RealtimeSimulatorImpl",
         "RealtimeSimulatorImpl::*",
         "--SimulatorImplementationType names another"},
        {true,
         "OnOffApplication::* BulkSendApplication::* PointToPointNetDevice::DataRate "
         "PointToPointNetDevice::Address PointToPointNetDevice::TxQueue",
         "the program sets it itself",
         "OnOffApplication::MaxBytes OnOffApplication::Tos BulkSendApplication::MaxBytes "
         "BulkSendApplication::Tos"}};
}

std::vector<Rule>
ListEnergyRules(const Flags& flags, const RunFacts& facts)
{
    const EnergyDefaults energy;
    const bool stored = flags.IsGiven("allocation");
    return {{stored,
             "Controller::AssociationRule Controller::FronthaulRate Controller::LeastDownlinkSe "
             "Controller::FollowTraffic Controller::DelayTarget",
             "--allocation takes the optimiser's place"},
            {facts.studies.empty() && ServesAll(SystemDefaults().scheme),
             "Controller::AssociationRule",
             "under cf-* each AP serves all users"},
            {facts.studies.empty() && !KeepsBudget(SystemDefaults().scheme) && !UsesPolicy(),
             "Controller::FronthaulRate CellFreeChannel::FronthaulSampleBits",
             "the scheme keeps neither the budget nor this limit"},
            {stored || SystemDefaults().GetProblemSettings(1).fronthaulBps == 0,
             "CellFreeChannel::FronthaulSampleBits",
             "no --fronthaulRate limits the fronthaul's load"},
            {energy.seeksLeastEnergy,
             "Controller::UserWeights Controller::QueueWeights",
             "the objective least-energy takes no weights"},
            {facts.traffic && !energy.followsTraffic,
             "Controller::DelayTarget",
             "--followTraffic is false"},
            {facts.traffic && !energy.chargesSounding,
             "CellFreeChannel::SleepSoundingInterval",
             "--chargeSounding is false"},
            {facts.traffic && ReadDefault("Controller::Knowledge") == "perfect",
             "CellFreeChannel::ChargeSounding CellFreeChannel::SleepSoundingInterval",
             "with --knowledge=perfect nobody sounds"}};
}

std::vector<Rule>
ListRules(const Flags& flags, const RunFacts& facts, const FadingFlags& fading)
{
    std::vector<Rule> rules = ListSnapshotRules(flags, facts);
    const auto ofFading = ListFadingRules(flags, facts, fading);
    rules.insert(rules.end(), ofFading.begin(), ofFading.end());
    const auto ofEnergy = ListEnergyRules(flags, facts);
    rules.insert(rules.end(), ofEnergy.begin(), ofEnergy.end());
    std::string used = Concat(SNAPSHOT, DRAWS, facts.traffic ? PACKETS : "");
    const bool gains = flags.IsGiven("gains");
    for (const auto& name : gains ? std::set<std::string>() : LossChoice().ListAttributes())
    {
        used += Shorten(name) + ' ';
    }
    if (gains && FadingFlags::IsAgeing() && facts.usersMove)
    {
        used += "ThreeSlopeLossModel::Frequency "; // It is the carrier
    }
    if (facts.traffic)
    {
        const auto more = ListPacketRules(flags, facts);
        rules.insert(rules.end(), more.begin(), more.end());
    }
    rules.push_back({true,
                     "ThreeSlopeLossModel::* ShadowingLossModel::*",
                     gains ? "--gains fixes the gains" : "PropagationLossModel takes its place",
                     used});
    rules.push_back({!facts.traffic, PACKETS, "only cell-free-uplink runs a network", used});
    rules.push_back({true, "::", "the run has no such object, or sets the attribute itself", used});
    return rules;
}

/// @return nothing if the setting has an effect
std::optional<std::string>
FindReason(const std::vector<Rule>& rules, const std::string& setting)
{
    const std::string name = Shorten(setting);
    for (const auto& rule : rules)
    {
        const bool named =
            rule.names == "::" ? name.find("::") != std::string::npos : IsAmong(name, rule.names);
        if (rule.holds && named && !IsAmong(name, rule.exceptions))
        {
            return rule.reason;
        }
    }
    return std::nullopt;
}

/// @return the notes, which are held back so that a refusal is the only line
std::vector<std::string>
ApplyRules(const Flags& flags, const std::vector<Rule>& rules)
{
    std::vector<std::string> notes;
    for (const auto& [name, value] : flags.GetGiven())
    {
        const auto reason = FindReason(rules, flags.GetSetting(name));
        if (reason && name.find("::") != std::string::npos)
        {
            flags.Forbid(name, "it has no effect, since " + *reason);
        }
        if (reason && !flags.RepeatsDefault(name) && !(name == "speed" && value == "0"))
        {
            notes.push_back(Concat("--", name, " has no effect, since ", *reason));
        }
    }
    for (const auto& [name, value] : ReadEnvironment("NS_ATTRIBUTE_DEFAULT"))
    {
        if (const auto reason =
                HasDefault(name) ? FindReason(rules, name) : "no attribute of that name can be set")
        {
            notes.push_back(
                Concat(name, " in NS_ATTRIBUTE_DEFAULT has no effect, since ", *reason));
        }
    }
    for (const auto& [name, value] : ReadEnvironment("NS_GLOBAL_VALUE"))
    {
        StringValue global;
        if (const auto reason = GlobalValue::GetValueByNameFailSafe(name, global)
                                    ? FindReason(rules, name)
                                    : "there is no such global value")
        {
            notes.push_back(Concat(name, " in NS_GLOBAL_VALUE has no effect, since ", *reason));
        }
    }
    return notes;
}

} // namespace

void
ReportAllBut(const Flags& flags, const std::string& attributes, const std::string& reason)
{
    const auto notes =
        ApplyRules(flags, {{true, "::", reason, attributes}, {true, NETWORK_GLOBALS, reason}});
    std::for_each(notes.begin(), notes.end(), Note);
}

void
ReportIdleSettings(const Flags& flags, const FadingFlags& fading, const RunFacts& facts)
{
    auto notes = ApplyRules(flags, ListRules(flags, facts, fading));
    const SystemDefaults defaults;
    if (facts.studies.empty() && !flags.IsGiven("allocation") &&
        AssumesMaximumRatio(defaults.scheme) && defaults.radio.combiner != CombinerKind::MR)
    {
        notes.push_back(Concat("the scheme ",
                               NameOf(SCHEMES, defaults.scheme),
                               " chooses as it does for mr; only uc-joint optimises for ",
                               NameOf(COMBINERS, defaults.radio.combiner)));
    }
    if (flags.IsGiven("allocation") &&
        (HasDownlink(facts.directions) || defaults.radio.precoder != CombinerKind::MR))
    {
        notes.emplace_back("the downlink uses only the links that --allocation lists, so it can "
                           "differ from that of the run which stored them");
    }
    for (const auto& more :
         {ListPresetNotes(flags),
          flags.IsGiven("allocation") ? std::vector<std::string>()
                                      : ListEnergyNotes(facts.traffic.has_value())})
    {
        notes.insert(notes.end(), more.begin(), more.end());
    }
    std::for_each(notes.begin(), notes.end(), Note);
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-system-flags.h"

#include "../../../helper/files/cell-free-output.h"
#include "../../../helper/files/cell-free-parsers.h"
#include "../../../model/control/cell-free-control-choices.h"
#include "../../../model/optimize/cell-free-association.h"
#include "../../../model/optimize/cell-free-limiting-users.h"
#include "../../../model/optimize/cell-free-schemes.h"
#include "../../../model/optimize/paper/cell-free-exhaustive.h"
#include "../../../model/radio/cell-free-combiner-kinds.h"
#include "cell-free-attribute-defaults.h"
#include "cell-free-console.h"
#include "cell-free-energy-flags.h"
#include "cell-free-loss-choice.h"
#include "cell-free-policy-link.h"
#include "cell-free-preset.h"
#include "cell-free-scenario-notes.h"

#include "ns3/boolean.h"
#include "ns3/cell-free-network.h"
#include "ns3/cell-free-pilots.h"
#include "ns3/cell-free-scheme-optimizer.h"
#include "ns3/double.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <fstream>

namespace ns3::cellfree
{

namespace
{

auto
ToCount(uint64_t least, uint64_t most)
{
    return [least, most](const std::string& text) {
        return UintegerValue(ParseInteger(text, least, most));
    };
}

DoubleValue
FromMilliwatts(const std::string& text)
{
    return {ParseReal(text, 1e-9, 1e6) / 1000};
}

DoubleValue
FromWatts(const std::string& text)
{
    return {ParseReal(text, 0, 1e3)};
}

StringValue
ToAmounts(const std::string& text)
{
    ParseAmounts(text);
    return {text};
}

/// The vehicular loss models come without a channel condition, and crash without one.
void
ProvideChannelCondition()
{
    const std::string model = GetEffectiveDefault(LossChoice::MODEL);
    const std::string condition = "ns3::ThreeGppPropagationLossModel::ChannelConditionModel";
    if (model.rfind("ns3::ThreeGppV2v", 0) == 0 && !IsDefaultSet(condition))
    {
        const char* road = model.rfind("ns3::ThreeGppV2vHighway", 0) == 0 ? "Highway" : "Urban";
        SetAttributeDefault(condition,
                            Concat("ns3::ProbabilisticV2v", road, "ChannelConditionModel"));
    }
}

/// The combiner of the run that stored an allocation, if its record is still there.
std::optional<std::string>
FindStoredCombiner(const std::string& folder)
{
    for (const char* name : {"run-cell-free-solve.txt", "../run-cell-free-uplink.txt"})
    {
        std::ifstream record(JoinPath(folder, name));
        if (!record)
        {
            continue;
        }
        for (std::string line; std::getline(record, line);)
        {
            const auto parts = Split(line, '=');
            if (parts.size() == 2 && (parts[0] == "--combiner" ||
                                      parts[0] == "--ns3::cellfree::CellFreeChannel::Combiner"))
            {
                return parts[1];
            }
        }
        return NameOf(COMBINERS, CombinerKind::MR);
    }
    return std::nullopt;
}

/// Each local combiner's outputs have their own scale, so weights suit only the one they are for.
void
NoteUnfitWeights(const Allocation& allocation, const std::string& folder, const Snapshot& snapshot)
{
    const CombinerKind combiner = snapshot.GetRadio().combiner;
    const bool fits = snapshot.GetShapes() != nullptr;
    if (allocation.fitsWeights && fits && !IsCentral(combiner))
    {
        return;
    }
    if (std::all_of(allocation.links.begin(), allocation.links.end(), [](const Link& link) {
            return link.weight == 1;
        }))
    {
        return;
    }
    const auto stored = FindStoredCombiner(folder);
    if (IsCentral(combiner))
    {
        Note("the weights in links.csv are not used, since a central combiner takes none");
    }
    else if (allocation.fitsWeights)
    {
        Note("the weights in links.csv are for a channel with a spread, K-factors or ageing, and "
             "may suit this one badly; --weights=optimal computes them anew");
    }
    else if (stored && *stored != NameOf(COMBINERS, combiner))
    {
        Note(Concat("the weights in links.csv are for --combiner=",
                    *stored,
                    ", and may suit ",
                    NameOf(COMBINERS, combiner),
                    " badly; --weights=optimal computes them anew"));
    }
}

} // namespace

SystemDefaults::SystemDefaults()
    : adcs(CreateObject<ApNetDevice>()->GetAdcs())
{
    ProvideChannelCondition();
    const auto channel = CreateObject<CellFreeChannel>();
    radio = channel->GetRadioParameters();
    powerModel = channel->GetPowerModel();
    StringValue rule;
    CreateObject<Controller>()->GetAttribute("Pilots", rule);
    pilotRule = rule.Get();
    const auto optimizer = CreateObject<SchemeOptimizer>();
    scheme = optimizer->GetScheme();
    solverOptions = optimizer->GetSolverOptions();
}

ProblemSettings
SystemDefaults::GetProblemSettings(uint32_t users) const
{
    ProblemSettings settings = CreateObject<Controller>()->GetProblemSettings(users, powerModel);
    settings.fronthaulSampleBits =
        ToInteger(GetEffectiveDefault("ns3::cellfree::CellFreeChannel::FronthaulSampleBits"))
            .value();
    settings.optimalWeights &= !IsCentral(radio.combiner);
    return settings;
}

SystemFlags::SystemFlags(Flags& flags)
    : out(JoinPath("cell-free-results",
                   flags.GetProgram().substr(std::string("cell-free-").size()))),
      sites(flags),
      fading(flags, sites, gains),
      m_flags(flags)
{
    flags.AddInteger("aps", "APs in a random drop", aps, 1, MAX_APS);
    flags.AddInteger("ues", "Users in a random drop", ues, 1, MAX_USERS);
    sites.AddFlags();
    gains.AddTo(flags);
    AddLossFlags();
    AddRadioFlags();
    fading.AddFlags();
    AddOptimizerFlags();
    AddEnergyFlags(flags);
    AddPresetFlag(flags);
    flags.AddPath("allocation",
                  "Folder with a users.csv and a links.csv to use, in place of optimising",
                  m_allocationPath);
    flags.AddPath("out", "Folder for the files", out);
}

void
SystemFlags::AddLossFlags()
{
    m_flags.Add(
        "lossModel",
        "TypeId of an ns-3 loss model, in place of the paper's path loss and shadowing",
        "",
        [](const std::string& text) { SetAttributeDefault(LossChoice::MODEL, text); },
        LossChoice::MODEL);
    m_flags.Add(
        "shadowing",
        "Log-normal shadowing: independent, shared or none",
        "independent",
        [](const std::string& text) { SetAttributeDefault(LossChoice::SHADOWING, text); },
        LossChoice::SHADOWING);
}

void
SystemFlags::AddRadioFlags()
{
    AddAttribute("adcBits",
                 "Resolution behind each antenna of an AP: 1 to 16, or high",
                 "1,2,3,high",
                 "ApNetDevice::AdcBits",
                 [](const std::string& text) { return StringValue(ToString(ParseAdcList(text))); });
    AddChoice("combiner", "Of the uplink", "CellFreeChannel::Combiner", COMBINERS);
    AddChoice("precoder", "Of the downlink", "CellFreeChannel::Precoder", COMBINERS);
    AddChoice("downlinkPowerRule",
              "How the users share the APs' power",
              "CellFreeChannel::DownlinkPowerRule",
              DOWNLINK_POWER_RULES);
    AddAttribute("pilotLength",
                 "Pilot samples in a block",
                 "10",
                 "CellFreeChannel::PilotLength",
                 ToCount(1, MAX_USERS));
    AddAttribute("coherenceLength",
                 "Samples in a block",
                 "200",
                 "CellFreeChannel::CoherenceLength",
                 ToCount(2, 1000000));
    AddAttribute("pilots",
                 "greedy, round-robin, random, or a list such as 0,1,0",
                 "greedy",
                 "Controller::Pilots",
                 [](const std::string& text) {
                     CheckPilotRule(text);
                     return StringValue(text);
                 });
    AddAttribute("powerMw",
                 "A user's full data power, in mW",
                 "100",
                 "CellFreeChannel::DataPower",
                 FromMilliwatts);
    AddAttribute("pilotPowerMw",
                 "A user's pilot power, in mW",
                 "100",
                 "CellFreeChannel::PilotPower",
                 FromMilliwatts);
    AddAttribute("noiseDbm",
                 "Noise power, in dBm; derived from bandwidth and noise figure unless given",
                 "",
                 "CellFreeChannel::NoisePower",
                 [](const std::string& text) {
                     return DoubleValue(std::pow(10, ParseReal(text, -200, 60) / 10 - 3));
                 });
    AddAttribute("rfChainW",
                 "Draw of each antenna that is on, in W",
                 "0",
                 "CellFreeChannel::RfChainDraw",
                 FromWatts);
    AddAttribute("apAwakeW",
                 "Draw of each AP that is awake, in W",
                 "0",
                 "CellFreeChannel::ApAwakeDraw",
                 FromWatts);
    AddAttribute("linkW",
                 "Fronthaul draw of each link in use, in W",
                 "0",
                 "CellFreeChannel::LinkDraw",
                 FromWatts);
}

void
SystemFlags::AddOptimizerFlags()
{
    static constexpr Choices<bool, 2> weights{{{false, "equal"}, {true, "optimal"}}};
    AddAttribute("usersPerAp",
                 "Most users that an AP serves",
                 "5",
                 "Controller::UsersPerAp",
                 ToCount(1, 1000000000));
    AddAttribute("energyBudget",
                 "Share of the draw with everything on",
                 "0.75",
                 "Controller::EnergyBudget",
                 [](const std::string& text) {
                     const double share = ToReal(text).value_or(0);
                     Require(share >= 1e-30 && share <= 1,
                             "'",
                             text,
                             "' is not a share above 0 and at most 1, such as 0.75");
                     return DoubleValue(share);
                 });
    AddChoice("scheme", "Method", "SchemeOptimizer::Scheme", SCHEMES);
    AddChoice("objective", "What to pursue", "Controller::Objective", OBJECTIVES);
    AddAttribute("weights",
                 "The CPU's weights on the APs: equal or optimal",
                 "equal",
                 "Controller::OptimalWeights",
                 [](const std::string& text) { return BooleanValue(Choose(weights, text)); });
    AddAttribute("userWeights",
                 "Weights in the objective: one for all users, or a list",
                 "1",
                 "Controller::UserWeights",
                 ToAmounts);
    AddAttribute("leastSe",
                 "Least se in bit/s/Hz: one for all users, or a list",
                 "0",
                 "Controller::LeastSe",
                 ToAmounts);
    AddAttribute("effort",
                 "Restarts of uc-joint",
                 Concat(SolverOptions().effort),
                 "SchemeOptimizer::Effort",
                 ToCount(0, 1000000));
}

void
SystemFlags::AdoptSize(const std::string& flag, uint32_t size, const std::string& path)
{
    uint32_t& value = flag == "aps" ? aps : ues;
    const auto [source, isFirst] = m_sizeSources.emplace(flag, path);
    Require(isFirst || value == size,
            path,
            " has ",
            size,
            flag == "aps" ? " APs" : " users",
            ", but ",
            source->second,
            " has ",
            value,
            "; give files that belong together");
    Require(!m_flags.IsGiven(flag) || value == size,
            "--",
            flag,
            "=",
            value,
            " contradicts ",
            path,
            ", which has ",
            size,
            "; leave the flag out");
    if (value != size)
    {
        m_flags.WithdrawDefault(flag);
    }
    value = size;
}

void
SystemFlags::Resolve(std::ostream& log)
{
    sites.Read(log);
    for (const auto& [flag, file] : {std::pair("aps", &sites.aps), {"ues", &sites.users}})
    {
        if (!file->path.empty())
        {
            AdoptSize(flag, file->list.positions.size(), file->path);
        }
    }
    if (m_flags.IsSet("lossModel") && !m_flags.IsSet("shadowing"))
    {
        m_flags.WithdrawDefault("shadowing");
    }
    if (gains.IsGiven())
    {
        gains.Read(SystemDefaults().radio.noiseW, log);
        AdoptSize("aps", gains.GetNAps(), gains.GetPath());
        AdoptSize("ues", gains.GetNUsers(), gains.GetPath());
    }
    BlameFlag("--aps, --ues", [this] { Snapshot::CheckSize(aps, ues); });
    fading.Resolve(aps, ues, log);
    if (!m_allocationPath.empty())
    {
        allocation =
            ReadAllocation(m_allocationPath, std::vector<AdcList>(aps, SystemDefaults().adcs), ues);
        log << "Read " << ues << " powers and " << allocation->links.size() << " links from "
            << m_allocationPath << '\n';
    }
    if (allocation || ServesAll(SystemDefaults().scheme))
    {
        Config::SetDefault("ns3::cellfree::Controller::UsersPerAp", UintegerValue(ues));
        if (!m_flags.IsGiven("usersPerAp"))
        {
            m_flags.WithdrawDefault("usersPerAp");
        }
    }
    const SystemDefaults defaults;
    CheckFit(defaults, aps, ues, defaults.GetProblemSettings(ues).usersPerAp);
    if (!gains.IsGiven())
    {
        for (const auto* file : {&sites.aps, &sites.users, &sites.trace})
        {
            BlameFlag(file->path, [file] { LossChoice().CheckHeights(file->list.positions); });
        }
    }
    BlameFlag("--out", [this] { PrepareFolder(out); });
}

void
SystemFlags::CheckFit(const SystemDefaults& defaults,
                      uint32_t apCount,
                      uint32_t userCount,
                      uint32_t usersPerAp) const
{
    BlameFlag("--aps, --ues", [&] { Snapshot::CheckSize(apCount, userCount); });
    const ProblemSettings settings = defaults.GetProblemSettings(userCount);
    RadioParameters precoding;
    precoding.precoder = defaults.radio.precoder;
    precoding.downlinkPowerRule = defaults.radio.downlinkPowerRule;
    BlameFlag("--downlinkPowerRule, --precoder", [&] { precoding.Check(); });
    BlameFlag("--pilotLength, --coherenceLength", [&] { defaults.radio.Check(); });
    BlameFlag("--pilots", [&] {
        AssignPilots(defaults.pilotRule,
                     RealMatrix::Zero(1, userCount),
                     defaults.radio.pilotLength);
    });
    BlameFlag("--usersPerAp",
              [&] { CheckPlaces(apCount, mostPresent.value_or(userCount), usersPerAp); });
    for (const auto& [flag, values] :
         {std::pair("--userWeights", settings.userWeights), {"--leastSe", settings.leastSe}})
    {
        Require(values.size() == userCount,
                flag,
                ": the list has ",
                values.size(),
                " values; give one, or one for each of the ",
                userCount,
                " users");
    }
    CheckLeastDownlinkSe(settings, userCount);
    Require(settings.userWeights.maxCoeff() > 0,
            "--userWeights: all are 0; give at least one user a weight");
    Require(settings.objective != Objective::MAX_MIN || settings.userWeights.isOnes(),
            "--userWeights: the objective max-min takes none; leave them out");
    if (!allocation)
    {
        BlameFlag("--scheme, --objective", [&] { CheckPair(defaults.scheme, settings.objective); });
        BlameFlag("--scheme, --combiner", [&] { CheckCombiner(defaults.scheme, defaults.radio); });
        if (KeepsBudget(defaults.scheme) || UsesPolicy())
        {
            BlameFlag("--fronthaulRate",
                      [&] { CheckFronthaulRate(defaults.radio, defaults.adcs, settings); });
        }
        const uint64_t bits =
            uint64_t{apCount} * std::min(usersPerAp, userCount) * defaults.adcs.size();
        BlameFlag("--scheme",
                  [&] { CheckExhaustiveSize(defaults.scheme == Scheme::EXHAUSTIVE ? bits : 0); });
    }
}

void
SystemFlags::NoteOddities() const
{
    fading.NoteOddities();
    if (!gains.IsGiven())
    {
        NoteOddScenario(sites, aps, ues);
    }
}

Problem
SystemFlags::PoseProblem() const
{
    const SystemDefaults defaults;
    const RandomLayout layout(0);
    const RealMatrix used =
        gains.IsGiven()
            ? gains.GetSnapshot()
            : layout.ComputeGains(sites.PlaceAps(aps), sites.PlaceUsers(ues), sites.GetWrapSide());
    if (!gains.IsGiven() && LossChoice().IsForeign())
    {
        NoteOddLoss(used);
    }
    auto pilots = AssignPilots(defaults.pilotRule,
                               used,
                               defaults.radio.pilotLength,
                               layout.GetSeed(RandomLayout::Purpose::PILOTS));
    const Snapshot snapshot(used, defaults.adcs, std::move(pilots), defaults.radio);
    return Problem(snapshot.WithFading(fading.Make(layout, aps, ues)),
                   defaults.GetProblemSettings(ues));
}

Solution
SystemFlags::FindSolution(const Problem& problem, std::ostream& log) const
{
    Solution solution;
    if (allocation)
    {
        const auto stored =
            ParsePilots(TextFile::Load(JoinPath(m_allocationPath, "users.csv")), ues);
        if (!stored.empty() && stored != problem.GetSnapshot().GetPilots())
        {
            Note("users.csv lists other pilots than --pilots gives; those of --pilots are used");
        }
        if (!problem.GetSettings().optimalWeights)
        {
            NoteUnfitWeights(*allocation, m_allocationPath, problem.GetSnapshot());
        }
        solution.allocation = problem.GetSettings().optimalWeights
                                  ? WithOptimalWeights(problem.GetSnapshot(), *allocation)
                                  : *allocation;
        return solution;
    }
    SystemDefaults defaults;
    defaults.solverOptions.seed = RandomLayout(0).GetSeed(RandomLayout::Purpose::SCHEME);
    solution = Solve(problem, defaults.scheme, defaults.solverOptions);
    NoteLimitingUsers(FindLimitingUsers(problem));
    ReportShortfall(problem, solution, log);
    return solution;
}

std::string
SystemFlags::GetMethodName() const
{
    if (UsesPolicy())
    {
        return "policy";
    }
    return allocation ? "allocation" : ToString(SystemDefaults().scheme);
}

} // namespace ns3::cellfree

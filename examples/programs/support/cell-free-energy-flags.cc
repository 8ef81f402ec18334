// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-energy-flags.h"

#include "../../../model/optimize/cell-free-schemes.h"
#include "../../../model/optimize/outer/cell-free-fronthaul-fit.h"
#include "cell-free-attribute-defaults.h"
#include "cell-free-console.h"

#include "ns3/cell-free-rate.h"

#include <algorithm>
#include <iomanip>

namespace ns3::cellfree
{

namespace
{

bool
HasAmount(const char* attribute)
{
    const auto amounts = ParseAmounts(ReadDefault(attribute));
    return std::any_of(amounts.begin(), amounts.end(), [](double amount) { return amount > 0; });
}

std::string
ToDuration(const std::string& text, Time least)
{
    Require(ParseTime(text, least) <= Seconds(100), "'", text, "' is too long; give at most 100s");
    return text;
}

std::string
ToEfficiency(const std::string& text)
{
    const double share = text == "none" ? 0 : ToReal(text).value_or(-1);
    Require(share == 0 || (share >= 1e-6 && share <= 1),
            "'",
            text,
            "' is neither none nor a share from 1e-6 to 1, such as 0.4");
    return Concat(std::setprecision(15), share);
}

} // namespace

void
AddEnergyFlags(Flags& flags)
{
    flags.AddAttribute("leastDownlinkSe",
                       "Least downlink se under least-energy: one for all users, or a list",
                       "0",
                       "ns3::cellfree::Controller::LeastDownlinkSe",
                       [](const std::string& text) {
                           ParseAmounts(text);
                           return text;
                       });
    flags.AddAttribute("association",
                       "Which users an AP may serve: " + ListNames(ASSOCIATION_RULES),
                       "strongest",
                       "ns3::cellfree::Controller::AssociationRule",
                       [](const std::string& text) {
                           return NameOf(ASSOCIATION_RULES, Choose(ASSOCIATION_RULES, text));
                       });
    flags.AddAttribute(
        "fronthaulRate",
        "The most that an AP's fronthaul carries, such as 1Gbps; no limit unless given",
        "",
        "ns3::cellfree::Controller::FronthaulRate",
        [](const std::string& text) {
            return Concat(text == "none" ? 0 : ParseRate(text).GetBitRate(), "bps");
        });
    flags.AddAttribute("amplifierEfficiency",
                       "If given, the transmit power over this counts in the draw",
                       "",
                       "ns3::cellfree::CellFreeChannel::AmplifierEfficiency",
                       ToEfficiency);
}

void
AddSleepFlags(Flags& flags)
{
    flags.AddAttribute("followTraffic",
                       "Set each user's least se from the traffic that the CPU sees",
                       "false",
                       "ns3::cellfree::Controller::FollowTraffic",
                       ToSwitch);
    flags.AddAttribute("delayTarget",
                       "For the 95th percentile of the delay, when following traffic",
                       "20ms",
                       "ns3::cellfree::Controller::DelayTarget",
                       [](const std::string& text) { return ToDuration(text, MicroSeconds(1)); });
    flags.AddAttribute("wakeTime",
                       "How long a sleeping AP draws before it can serve",
                       "0ms",
                       "ns3::cellfree::CellFreeChannel::WakeTime",
                       [](const std::string& text) { return ToDuration(text, Time(0)); });
    flags.AddAttribute("chargeSounding",
                       "An AP must be awake to sound, and sounding counts in the draw",
                       "false",
                       "ns3::cellfree::CellFreeChannel::ChargeSounding",
                       ToSwitch);
}

EnergyDefaults::EnergyDefaults()
    : seeksLeastEnergy(Choose(OBJECTIVES, ReadDefault("Controller::Objective")) ==
                       Objective::LEAST_ENERGY),
      hasLeastSe(HasAmount("Controller::LeastSe") || HasAmount("Controller::LeastDownlinkSe")),
      followsTraffic(ReadDefault("Controller::FollowTraffic") == "true"),
      chargesSounding(ReadDefault("CellFreeChannel::ChargeSounding") == "true"),
      drawVaries(chargesSounding || !ReadDefaultTime("CellFreeChannel::WakeTime").IsZero() ||
                 ReadDefault("CellFreeChannel::AmplifierEfficiency") != "0"),
      delayTarget(ReadDefaultTime("Controller::DelayTarget")),
      reaction(ReadDefaultTime("Controller::ComputingDelay") +
               ReadDefaultTime("Controller::FronthaulDelay") +
               ReadDefaultTime("CellFreeChannel::WakeTime"))
{
}

void
CheckLeastDownlinkSe(const ProblemSettings& settings, uint32_t users)
{
    Require(settings.leastDownlinkSe.size() == users,
            "--leastDownlinkSe: the list has ",
            settings.leastDownlinkSe.size(),
            " values; give one, or one for each of the ",
            users,
            " users");
    Require(settings.objective == Objective::LEAST_ENERGY || settings.leastDownlinkSe.isZero(0),
            "--leastDownlinkSe: the objective ",
            NameOf(OBJECTIVES, settings.objective),
            " rates only the uplink; use --objective=least-energy");
}

void
CheckFronthaulRate(const RadioParameters& radio,
                   const AdcList& adcs,
                   const ProblemSettings& settings)
{
    ProblemSettings ofOneLink;
    ofOneLink.powerModel = settings.powerModel;
    ofOneLink.fronthaulBps = settings.fronthaulBps;
    ofOneLink.fronthaulSampleBits = settings.fronthaulSampleBits;
    CheckFronthaulServes(Problem(Snapshot(RealMatrix{{1e-10}}, adcs, {0}, radio), ofOneLink));
}

void
CheckDelayTarget(Time slot)
{
    const EnergyDefaults energy;
    Require(!energy.followsTraffic || energy.delayTarget >= slot + slot,
            "--delayTarget: a packet waits for one slot and takes one; give at least ",
            2e3 * slot.GetSeconds(),
            "ms, or a shorter --slot");
}

std::vector<std::string>
ListEnergyNotes(bool hasPackets)
{
    const EnergyDefaults energy;
    const bool follows = hasPackets && energy.followsTraffic;
    if (energy.seeksLeastEnergy && !energy.hasLeastSe && !follows)
    {
        return {Concat(
            "least-energy switches everything off, since no user needs a rate; give --leastSe",
            hasPackets ? ", --leastDownlinkSe or --followTraffic" : " or --leastDownlinkSe")};
    }
    if (follows && !energy.seeksLeastEnergy)
    {
        return {Concat("under ",
                       ReadDefault("Controller::Objective"),
                       ", --followTraffic protects the users' rates, but the draw does not follow "
                       "the load; --objective=least-energy saves energy")};
    }
    if (follows && energy.reaction > energy.delayTarget)
    {
        return {"--wakeTime and the controller's delays are longer than --delayTarget, so a flow "
                "that begins or grows will miss it"};
    }
    return {};
}

void
ReportShortfall(const Problem& problem, const Solution& solution, std::ostream& log)
{
    if (solution.usersBelowLeast.empty())
    {
        return;
    }
    log << "The least se is unreachable, so this is the best effort. Users under it:";
    for (uint32_t k : solution.usersBelowLeast)
    {
        log << ' ' << k;
    }
    log << '\n';
    const ProblemSettings& settings = problem.GetSettings();
    if (settings.objective != Objective::LEAST_ENERGY)
    {
        return;
    }
    const RealVector up = ComputeUplinkSe(problem.GetSnapshot(), solution.allocation);
    const RealVector down =
        ComputeDownlinkSinr(problem.GetSnapshot(), solution.allocation, settings.powerModel);
    for (uint32_t k : solution.usersBelowLeast)
    {
        const auto report = [&log, k](const char* direction, double se, double least) {
            if (se < least)
            {
                log << "  User " << k << " gets " << Fixed(se, 4) << " of " << least
                    << " bit/s/Hz in the " << direction << '\n';
            }
        };
        report("uplink", up[k], settings.leastSe[k]);
        report("downlink", ToSpectralEfficiency(down[k]), settings.leastDownlinkSe[k]);
    }
}

} // namespace ns3::cellfree

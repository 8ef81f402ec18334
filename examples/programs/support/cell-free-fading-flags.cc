// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-fading-flags.h"

#include "../../../helper/files/cell-free-link-tables.h"
#include "../../../helper/files/gains/cell-free-gain-readers.h"
#include "../../../model/propagation/cell-free-link-geometry.h"
#include "../../../model/radio/fading/cell-free-block-ages.h"
#include "cell-free-attribute-defaults.h"
#include "cell-free-console.h"
#include "cell-free-loss-choice.h"

#include "ns3/cell-free-three-slope-loss-model.h"
#include "ns3/double.h"
#include "ns3/pointer.h"

#include <algorithm>
#include <filesystem>
#include <iomanip>

namespace ns3::cellfree
{

namespace
{

constexpr const char* SLOT = "ns3::cellfree::CellFreeChannel::SlotDuration";
constexpr const char* SPREAD = "ns3::cellfree::CellFreeChannel::AngularSpread";
constexpr const char* K_FACTOR = "ns3::cellfree::CellFreeChannel::KFactor";
constexpr const char* AGEING = "ns3::cellfree::CellFreeChannel::Ageing";
constexpr const char* HEADING = "ns3::cellfree::ApNetDevice::Heading";
constexpr const char* SPEED = "ns3::cellfree::UeNetDevice::Speed";

constexpr double WALKING_SPEED = 1.5;

double
ReadReal(const char* attribute)
{
    return ToReal(GetEffectiveDefault(attribute)).value();
}

std::optional<AngularSpread>
GetSpread()
{
    return ParseAngularSpread(GetEffectiveDefault(SPREAD));
}

KFactorRule
GetKFactorRule()
{
    return ParseKFactor(GetEffectiveDefault(K_FACTOR));
}

std::string
ToCarrier(const std::string& text)
{
    return Concat(std::setprecision(15), 1e6 * ParseReal(text, 1, 1e6));
}

std::string
ToSlot(const std::string& text)
{
    const Time slot = ParseTime(text, Time(0));
    Require(slot >= MicroSeconds(1) && slot <= Seconds(1),
            "'",
            text,
            "' is not a time from 1us to 1s, such as 0.5ms");
    return text;
}

std::string
ToSpread(const std::string& text)
{
    ParseAngularSpread(text);
    return text;
}

} // namespace

FadingFlags::FadingFlags(Flags& flags, const Sites& sites, const GainFlags& gains)
    : m_flags(flags),
      m_sites(sites),
      m_gains(gains)
{
}

void
FadingFlags::AddFlags()
{
    m_flags.AddAttribute("carrierMhz",
                         "Carrier for ageing and for the loss model, in MHz",
                         "1900",
                         LossChoice::CARRIER,
                         ToCarrier);
    m_flags.AddAttribute("slot", "Duration of a slot, and so of a block", "1ms", SLOT, ToSlot);
    m_flags.AddAttribute("angularSpread",
                         "Spread of the scattered paths at an AP, in degrees, as AZ or AZ,EL",
                         "",
                         SPREAD,
                         ToSpread);
    m_flags.AddPath("angles",
                    "File with ap, user, azimuth_rad and elevation_rad, in place of the angles of "
                    "the positions",
                    m_anglesPath);
    m_flags.Add(
        "kFactor",
        "Direct over scattered power, as a linear value, distance, or a file laid out like the "
        "gains",
        "0",
        [this](const std::string& text) { TakeKFactor(text); },
        K_FACTOR);
    m_flags.AddAttribute("ageing",
                         "Let a moving user's channel drift from its estimate within a block",
                         "false",
                         AGEING,
                         ToSwitch);
    m_flags.Add("speed",
                "The users' speed, in m/s; 0 stands still",
                Concat(WALKING_SPEED),
                [this](const std::string& text) { m_speed = ParseReal(text, 0, 1000); });
}

void
FadingFlags::TakeKFactor(const std::string& text)
{
    const bool isRule = ToReal(Trim(text)) || ToLower(Trim(text)) == "distance";
    if (isRule)
    {
        ParseKFactor(text);
    }
    std::error_code error;
    Require(isRule || std::filesystem::exists(text, error) ||
                std::filesystem::exists(text.substr(0, text.rfind(':')), error),
            "'",
            text,
            "' is no number, and there is no such file; give a linear K-factor that is not "
            "negative, such as 2.5, or distance, or a file laid out like the gains");
    m_kFactorPath = isRule ? "" : text;
    SetAttributeDefault(K_FACTOR, isRule ? text : "0");
}

void
FadingFlags::Resolve(uint32_t aps, uint32_t users, std::ostream& log)
{
    const KFactorRule rule = GetKFactorRule();
    Require(!m_gains.IsGiven() || !rule.byDistance,
            "--kFactor: distance needs positions, and --gains has none; give a linear value, or a "
            "file laid out like the gains");
    Require(!HasKFactorFile() || !rule.IsRician(),
            "--kFactor: ",
            K_FACTOR,
            " gives the same setting another value; leave one of them out");
    ResolveSpeed();
    ResolveCarrier();
    ReadFiles(aps, users, log);
    if (DrawsAzimuths())
    {
        m_files.azimuths =
            DrawAzimuths(aps, users, RandomLayout(0).GetSeed(RandomLayout::Purpose::AZIMUTHS));
        m_notes.emplace_back(
            "--gains has no angles, so the azimuths are drawn uniformly; --angles=FILE gives them");
    }
}

void
FadingFlags::ResolveSpeed()
{
    Require(!m_speed || !IsDefaultSet(SPEED) || *m_speed == ReadReal(SPEED),
            "--speed: ",
            SPEED,
            " gives the same setting another value; leave one of them out");
    if (!m_speed && GetSpeed() != WALKING_SPEED)
    {
        m_flags.WithdrawDefault("speed");
    }
}

void
FadingFlags::ResolveCarrier()
{
    // Another loss model keeps its own Frequency, which only ageing has to read.
    const bool isUnknown =
        !IsAgeing() && ReadReal(LossChoice::CARRIER) == 0 && LossChoice().IsForeign();
    if (isUnknown || GetCarrierHz() != ThreeSlopeLossModel::DEFAULT_FREQUENCY)
    {
        m_flags.WithdrawDefault("carrierMhz");
    }
    constexpr double lowestHz = 150e6; // Of Hata's model
    constexpr double highestHz = 6e9;
    const double carrierHz = m_flags.IsSet("carrierMhz") ? GetCarrierHz() : lowestHz;
    if (carrierHz < lowestHz)
    {
        m_notes.push_back(Concat("the carrier is only ",
                                 carrierHz / 1e6,
                                 " MHz; for 3.5 GHz, give --carrierMhz=3500"));
    }
    else if (carrierHz > highestHz && !m_gains.IsGiven() && !LossChoice().IsForeign())
    {
        m_notes.emplace_back("the paper's path loss was fitted up to 2 GHz, and means little at "
                             "this carrier; --lossModel gives another");
    }
}

void
FadingFlags::ReadFiles(uint32_t aps, uint32_t users, std::ostream& log)
{
    if (!m_anglesPath.empty())
    {
        m_files =
            ParseAngles(TextFile::Load(m_anglesPath),
                        m_gains.IsGiven() ? m_gains.GetGreatest() : RealMatrix::Ones(aps, users),
                        m_notes);
        log << "Read the angles of " << aps << " APs x " << users << " users from " << m_anglesPath
            << '\n';
    }
    else if (IsSpatial() && m_sites.aps.text)
    {
        m_headings = ParseHeadings(*m_sites.aps.text);
    }
    if (HasKFactorFile())
    {
        LoadedGains loaded = LoadKFactors(m_kFactorPath, aps, users);
        m_files.kFactors = std::move(loaded.history.initial);
        m_notes.insert(m_notes.end(), loaded.notes.begin(), loaded.notes.end());
        log << "Read the K-factors of " << aps << " APs x " << users << " users from "
            << m_kFactorPath << '\n';
    }
}

void
FadingFlags::NoteOddities(bool ownsSpeed) const
{
    std::for_each(m_notes.begin(), m_notes.end(), Note);
    const bool isChosen = m_speed || IsDefaultSet(SPEED) || !m_sites.trace.path.empty();
    if (ownsSpeed && IsAgeing() && !isChosen && GetSpeed() > 0)
    {
        Note(Concat("the channels age at the default of ",
                    GetSpeed(),
                    " m/s, which is walking; --speed gives another"));
    }
}

std::string
FadingFlags::Describe(bool ownsSpeed) const
{
    std::string text;
    const auto add = [&text](const auto&... parts) {
        text += Concat(text.empty() ? "Channel: " : "; ", parts...);
    };
    if (const auto spread = GetSpread())
    {
        add("spread of ",
            spread->azimuth * 180 / M_PI,
            " by ",
            spread->elevation * 180 / M_PI,
            " degrees");
    }
    if (const KFactorRule rule = GetKFactorRule(); rule.IsRician())
    {
        add(rule.byDistance ? "K-factors by distance" : Concat("K-factor ", rule.value));
    }
    if (HasKFactorFile())
    {
        add("K-factors from ", m_kFactorPath);
    }
    if (IsSpatial())
    {
        add(DrawsAzimuths()
                ? "random azimuths"
                : "angles from " + (m_anglesPath.empty() ? "the positions" : m_anglesPath),
            HasHeadings() ? " and headings" : "");
    }
    if (IsAgeing() && ownsSpeed)
    {
        add("ageing at ",
            m_sites.trace.path.empty() ? Concat(GetSpeed(), " m/s") : "the trace's speeds");
    }
    const bool hasSlots = m_flags.GetProgram() == "cell-free-uplink";
    if (ownsSpeed && (IsAgeing() || (hasSlots && m_flags.IsGiven("slot"))))
    {
        add("slots of ", 1e3 * GetSlot().GetSeconds(), " ms");
    }
    if (IsAgeing() || !ownsSpeed ||
        (ReadReal(LossChoice::CARRIER) > 0 && !m_gains.IsGiven() && LossChoice().FollowsCarrier()))
    {
        add("carrier at ", GetCarrierHz() / 1e6, " MHz");
    }
    return text.empty() ? text : text + '\n';
}

Fading
FadingFlags::Make(const RandomLayout& layout, uint32_t aps, uint32_t users) const
{
    Fading fading = IsSpatial() ? m_files : Fading();
    fading.spread = GetSpread();
    const KFactorRule rule = GetKFactorRule();
    if (rule.byDistance || (IsSpatial() && fading.azimuths.size() == 0))
    {
        const LossChoice loss;
        LinkGeometry links =
            MeasureLinks(loss.LiftAps(m_sites.PlaceAps(aps, layout)),
                         loss.LiftUsers(m_sites.PlaceUsers(users, layout)),
                         HasHeadings() ? m_headings : std::vector(aps, ReadReal(HEADING)),
                         FindTerrain(layout.MakeLossModel(m_sites.GetWrapSide())));
        if (fading.azimuths.size() == 0)
        {
            fading.azimuths = std::move(links.azimuths);
            fading.elevations = std::move(links.elevations);
        }
        if (rule.byDistance)
        {
            fading.kFactors = ComputeKFactors(links.distances);
        }
    }
    if (rule.IsRician() && !rule.byDistance)
    {
        fading.kFactors.setConstant(aps, users, rule.value);
    }
    if (IsAgeing())
    {
        fading.dopplerCycles.setConstant(
            users,
            CountDopplerCycles(GetSpeed(), GetCarrierHz(), GetSlot().GetSeconds()));
    }
    return fading;
}

void
FadingFlags::Install(const CellFreeNetwork& network) const
{
    const auto channel = network.GetChannel();
    if (IsSpatial())
    {
        channel->SetAngles(m_files.azimuths, m_files.elevations);
        channel->SetKFactors(m_files.kFactors);
    }
    for (uint32_t m = 0; m < m_headings.size(); ++m)
    {
        network.GetApDevice(m)->SetAttribute("Heading", DoubleValue(m_headings[m]));
    }
    if (IsAgeing() && m_gains.IsGiven())
    {
        // An idle --lossModel must not bring its own carrier.
        channel->SetAttribute("PropagationLossModel",
                              PointerValue(CreateObject<ThreeSlopeLossModel>()));
        for (uint32_t k = 0; k < m_gains.GetNUsers(); ++k)
        {
            network.GetUeDevice(k)->SetAttribute("Speed", DoubleValue(GetSpeed()));
        }
    }
}

Time
FadingFlags::GetSlot()
{
    return ParseTime(GetEffectiveDefault(SLOT), Time(0));
}

bool
FadingFlags::IsAgeing()
{
    return GetEffectiveDefault(AGEING) == "true";
}

double
FadingFlags::GetSpeed() const
{
    // The attribute is for users that have no mobility model.
    const bool walk = m_flags.GetProgram() == "cell-free-uplink" && !m_gains.IsGiven();
    if (!m_speed && !walk && IsDefaultSet(SPEED))
    {
        return ReadReal(SPEED);
    }
    return m_speed.value_or(m_sites.users.path.empty() ? WALKING_SPEED : 0);
}

double
FadingFlags::GetCarrierHz() const
{
    const double setting = ReadReal(LossChoice::CARRIER);
    const Ptr<PropagationLossModel> loss =
        m_gains.IsGiven() ? Ptr<PropagationLossModel>(CreateObject<ThreeSlopeLossModel>())
                          : LossChoice().Make(0, 0);
    return BlameFlag("--carrierMhz", [&] {
        ShareCarrier(setting, loss);
        return FindCarrier(setting, loss);
    });
}

bool
FadingFlags::IsSpatial() const
{
    return GetSpread() || GetKFactorRule().IsRician() || HasKFactorFile();
}

bool
FadingFlags::HasKFactorFile() const
{
    return !m_kFactorPath.empty();
}

bool
FadingFlags::HasHeadings() const
{
    return !m_headings.empty();
}

bool
FadingFlags::DrawsAzimuths() const
{
    return IsSpatial() && m_gains.IsGiven() && m_anglesPath.empty();
}

} // namespace ns3::cellfree

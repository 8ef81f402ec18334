// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-radio-state.h"

#include "../radio/cell-free-combiner-kinds.h"
#include "../radio/cell-free-scene-rates.h"

#include "ns3/abort.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <tuple>

namespace ns3::cellfree
{

NS_LOG_COMPONENT_DEFINE("CellFreeRadioState");

namespace
{

/// The CPU applies the turns, so they follow its allocation and not an AP's last command.
void
CopyTurns(const std::vector<RunningLink>& decided, std::vector<RunningLink>& live)
{
    for (const auto& source : decided)
    {
        if (!source.turns)
        {
            continue;
        }
        const auto [first, last] =
            std::equal_range(live.begin(), live.end(), source, [](const auto& a, const auto& b) {
                return a.user < b.user;
            });
        for (auto link = first; link != last; ++link)
        {
            link->turns = link->ap == source.ap ? source.turns : link->turns;
        }
    }
}

} // namespace

bool
HasClosedForm(const RadioParameters& radio, LinkDirection direction)
{
    return direction == LinkDirection::UPLINK ? UsesMaximumRatio(radio) : UsesPaperDownlink(radio);
}

bool
IsProcessedCentrally(const RadioParameters& radio, LinkDirection direction)
{
    return IsCentral(direction == LinkDirection::UPLINK
                         ? GetNearestKind(radio.combiner, radio.ownCombiner)
                         : GetNearestKind(radio.precoder, radio.ownPrecoder));
}

void
RadioState::Resize(uint32_t aps, uint32_t users)
{
    m_adcs.resize(aps);
    m_aps.resize(aps);
    m_usersOn.assign(users, true);
}

void
RadioState::Start(const RadioParameters& radio,
                  const PowerModel& powerModel,
                  const SleepSettings& sleep)
{
    m_sleep = sleep;
    m_radio = radio;
    m_powerModel = powerModel;
    m_started = true;
}

void
RadioState::CheckUnchanged(const RadioParameters& radio,
                           const PowerModel& powerModel,
                           const SleepSettings& sleep) const
{
    const auto list = [](const RadioParameters& r, const PowerModel& p, const SleepSettings& s) {
        return std::tuple(r.pilotLength,
                          r.coherenceLength,
                          r.bandwidthHz,
                          r.dataPowerW,
                          r.pilotPowerW,
                          r.downlinkPowerW,
                          r.noiseW,
                          r.combiner,
                          r.precoder,
                          r.downlinkPowerRule,
                          r.ownCombiner.get(),
                          r.ownPrecoder.get(),
                          p.adcStepW,
                          p.highAdcW,
                          p.gainControlW,
                          p.rfChainW,
                          p.apAwakeW,
                          p.linkW,
                          p.amplifierEfficiency,
                          s.wakeTime,
                          s.chargeSounding,
                          s.soundingInterval);
    };
    NS_ABORT_MSG_IF(m_started &&
                        list(m_radio, m_powerModel, m_sleep) != list(radio, powerModel, sleep),
                    "cell-free: the channel's radio and power-draw attributes cannot change once "
                    "the controller has started");
}

bool
RadioState::HasStarted() const
{
    return m_started;
}

const PowerModel&
RadioState::GetPowerModel() const
{
    return m_powerModel;
}

void
RadioState::SetAdcs(uint32_t ap, const AdcList& adcs)
{
    m_adcs[ap] = adcs;
}

void
RadioState::SetDrawListener(uint32_t ap, std::function<void(double)> listener)
{
    m_aps[ap].drawListener = std::move(listener);
}

void
RadioState::SetApOn(uint32_t ap, bool on)
{
    m_aps[ap].on = on;
    if (!on)
    {
        m_aps[ap].held = {};
    }
    UpdateAp(ap);
}

bool
RadioState::IsApOn(uint32_t ap) const
{
    return m_aps[ap].on;
}

const AntennaSet&
RadioState::GetAntennasOn(uint32_t ap) const
{
    return m_aps[ap].antennasOn;
}

void
RadioState::Hold(uint32_t ap, Errand errand, const AntennaSet& antennas)
{
    if (m_aps[ap].on && m_aps[ap].held[errand] != antennas)
    {
        m_aps[ap].held[errand] = antennas;
        UpdatePowered(ap);
        ReportDraw(ap);
    }
}

const AntennaSet&
RadioState::GetPoweredAntennas(uint32_t ap) const
{
    return m_aps[ap].powered;
}

std::optional<Time>
RadioState::GetAwakeTime(uint32_t ap) const
{
    return m_aps[ap].powered.any() ? std::optional(m_aps[ap].awakeTime) : std::nullopt;
}

uint32_t
RadioState::CountAwakeAps() const
{
    return std::count_if(m_aps.begin(), m_aps.end(), [](const Ap& ap) { return ap.powered.any(); });
}

void
RadioState::SetUserOn(uint32_t user, bool on)
{
    m_usersOn[user] = on;
}

bool
RadioState::HasAllocation() const
{
    return !m_allocation.pilots.empty();
}

const RunningAllocation&
RadioState::GetAllocation() const
{
    return m_allocation;
}

uint64_t
RadioState::GetRevision() const
{
    return m_revision;
}

void
RadioState::SetApLinks(uint32_t ap, std::vector<RunningLink> links)
{
    for (auto& link : links)
    {
        link.ap = ap;
        link.sums = SumAlphas(m_adcs[ap], link.antennas);
    }
    SetTransmitAntennas(links, m_adcs, m_powerModel);
    m_aps[ap].links = std::move(links);
    UpdateAp(ap);
}

void
RadioState::UpdateAp(uint32_t ap)
{
    m_liveLinksAreStale = true;
    ++m_revision;
    AntennaSet on;
    uint32_t inUse = 0;
    for (const auto& link : m_aps[ap].links)
    {
        on |= link.antennas;
        inUse += link.antennas.any() ? 1 : 0;
    }
    Ap& own = m_aps[ap];
    own.linked = own.on ? on : AntennaSet();
    UpdatePowered(ap);
    own.waits = own.linked.any() && own.awakeTime > Simulator::Now();
    if (own.waits)
    {
        Simulator::Schedule(own.awakeTime - Simulator::Now(), &RadioState::UpdateAp, this, ap);
    }
    own.antennasOn = own.waits ? AntennaSet() : own.linked;
    own.linksInUse = own.antennasOn.any() ? inUse : 0;
    ReportDraw(ap);
}

void
RadioState::UpdatePowered(uint32_t ap)
{
    Ap& own = m_aps[ap];
    const AntennaSet powered = own.linked | own.held[DECISION] | own.held[SOUNDING];
    if (own.powered.none() && powered.any())
    {
        own.awakeTime = Simulator::Now() + m_sleep.wakeTime;
    }
    own.powered = powered;
}

void
RadioState::ReportDraw(uint32_t ap)
{
    const Ap& own = m_aps[ap];
    const AntennaSet& powered = own.powered;
    const double drawW =
        powered.any() ? m_powerModel.GetApDrawW(m_adcs[ap], powered, own.linksInUse) : 0;
    NS_LOG_LOGIC("AP " << ap << (own.on ? " is on" : " is off") << ", has " << powered.count()
                       << " antennas for " << own.linksInUse << " users, and draws " << drawW
                       << " W");
    if (own.drawListener)
    {
        own.drawListener(drawW);
    }
}

const std::vector<RunningLink>&
RadioState::GetLiveLinks() const
{
    if (m_liveLinksAreStale)
    {
        m_liveLinks.clear();
        for (const auto& ap : m_aps)
        {
            if (ap.on && !ap.waits)
            {
                m_liveLinks.insert(m_liveLinks.end(), ap.links.begin(), ap.links.end());
            }
        }
        SortByUser(m_liveLinks);
        CopyTurns(m_allocation.links, m_liveLinks);
        m_liveLinksAreStale = false;
    }
    return m_liveLinks;
}

void
RadioState::SetAllocation(RunningAllocation allocation)
{
    m_allocation = std::move(allocation);
    m_liveLinksAreStale = true;
    ++m_revision;
    SetTransmitAntennas(m_allocation.links, m_adcs, m_powerModel);
    for (LinkDirection direction : DIRECTIONS)
    {
        m_served[direction].assign(GetNUsers(), false);
    }
    const bool central = IsProcessedCentrally(m_radio, LinkDirection::UPLINK);
    for (const auto& link : m_allocation.links)
    {
        // A central combiner takes no weights.
        const bool counts = central ? link.estimateVariance > 0 : link.scale != 0;
        if (counts && link.sums.t > 0 && m_allocation.power[link.user] > 0)
        {
            m_served[LinkDirection::UPLINK][link.user] = true;
        }
        if (link.estimateVariance > 0 && link.transmitAntennas > 0)
        {
            m_served[LinkDirection::DOWNLINK][link.user] = true;
        }
    }
}

} // namespace ns3::cellfree

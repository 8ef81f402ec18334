// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-control-port.h"

#include "../device/cell-free-layers.h"
#include "../mac/cell-free-ranking-scheduler.h"

#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::cellfree
{

ControlPort::ControlPort(Ptr<CellFreeChannel> channel)
    : m_channel(channel),
      m_layers(channel->GetLayers()),
      m_state(m_layers.GetState())
{
    m_layers.Start();
}

uint32_t
ControlPort::GetNAps() const
{
    return m_state.GetNAps();
}

uint32_t
ControlPort::GetNUsers() const
{
    return m_state.GetNUsers();
}

const RadioParameters&
ControlPort::GetRadio() const
{
    return m_state.GetRadio();
}

const PowerModel&
ControlPort::GetPowerModel() const
{
    return m_state.GetPowerModel();
}

const std::vector<AdcList>&
ControlPort::GetAdcs() const
{
    return m_state.GetAdcs();
}

Time
ControlPort::GetSlotDuration() const
{
    return m_layers.GetMac().GetSlotDuration();
}

Ptr<NetDevice>
ControlPort::GetCpuDevice() const
{
    return m_layers.GetAddressBook().GetDevice(AddressBook::CPU);
}

Ptr<Node>
ControlPort::GetApNode(uint32_t ap) const
{
    return m_layers.GetApNode(ap);
}

uint32_t
ControlPort::GetUsersPerSlot() const
{
    return m_layers.GetMac().GetMostUsers();
}

const McsMenu*
ControlPort::GetMenu() const
{
    return m_layers.GetMac().GetMenu();
}

bool
ControlPort::FavoursNeedyUsers() const
{
    const auto ranking = DynamicCast<RankingScheduler>(m_layers.GetPlugIns().scheduler.Get());
    return ranking && !ranking->KeepsTurnsEqual();
}

void
ControlPort::Promise(RealVector meanSe)
{
    if (const auto ranking = DynamicCast<RankingScheduler>(m_layers.GetPlugIns().scheduler.Get()))
    {
        ranking->Promise(LinkDirection::UPLINK, std::move(meanSe));
    }
}

bool
ControlPort::IsUserOn(uint32_t user) const
{
    return m_state.GetUsersOn()[user];
}

double
ControlPort::GetBacklogBytes(uint32_t user) const
{
    return m_layers.GetMac().GetUplinkBacklogBytes(user);
}

FlowTotals
ControlPort::GetTotals(LinkDirection direction, uint32_t user) const
{
    return m_layers.GetMac().GetTotals(direction, user);
}

double
ControlPort::GetDownlinkShare() const
{
    return m_layers.GetMac().GetDownlinkShare();
}

void
ControlPort::PlanDownlinkShare(std::optional<double> share)
{
    m_layers.GetMac().PlanDownlinkShare(share);
}

uint32_t
ControlPort::GetFronthaulSampleBits() const
{
    UintegerValue bits;
    m_channel->GetAttribute("FronthaulSampleBits", bits);
    return bits.Get();
}

Time
ControlPort::GetWakeTime() const
{
    return m_state.GetSleep().wakeTime;
}

const SleepSettings&
ControlPort::GetSleep() const
{
    return m_state.GetSleep();
}

bool
ControlPort::IsApOn(uint32_t ap) const
{
    return m_state.IsApOn(ap);
}

const AntennaSet&
ControlPort::GetAntennasOn(uint32_t ap) const
{
    return m_state.GetAntennasOn(ap);
}

std::optional<Time>
ControlPort::GetAwakeTime(uint32_t ap) const
{
    return m_state.GetAwakeTime(ap);
}

void
ControlPort::Hold(uint32_t ap, RadioState::Errand errand, const AntennaSet& antennas)
{
    m_state.Hold(ap, errand, antennas);
}

std::vector<bool>
ControlPort::ListServingAps() const
{
    std::vector<bool> serving(GetNAps());
    for (const auto& link : m_state.GetAllocation().links)
    {
        serving[link.ap] = serving[link.ap] || link.antennas.any();
    }
    return serving;
}

Time
ControlPort::GetTurnDuration(uint32_t blocks) const
{
    const double samples =
        static_cast<double>(CountSoundingBlocks(blocks)) * GetRadio().coherenceLength;
    return std::clamp(Seconds(samples / GetRadio().bandwidthHz), TimeStep(1), GetSlotDuration());
}

uint32_t
ControlPort::CountSoundingBlocks(uint32_t wanted) const
{
    return cellfree::CountSoundingBlocks(GetRadio(), GetSlotDuration(), wanted);
}

std::vector<Report>
ControlPort::Sound(uint32_t firstUser, uint32_t blocks, uint32_t sequence)
{
    blocks = CountSoundingBlocks(blocks);
    const double samples = static_cast<double>(blocks) * GetRadio().pilotLength;
    m_layers.GetMac().ChargeSamples(samples);
    if (GetSleep().chargeSounding)
    {
        m_layers.GetAmplifiers().Sound(firstUser,
                                       std::min(firstUser + GetRadio().pilotLength, GetNUsers()),
                                       samples,
                                       GetTurnDuration(blocks));
    }
    return m_layers.GetSounder().Sound(m_layers.GetGains(),
                                       m_layers.GetShapes().get(),
                                       firstUser,
                                       blocks,
                                       sequence);
}

void
ControlPort::ShareEstimates(std::shared_ptr<const RealMatrix> estimates)
{
    m_layers.GetPhy().ShareEstimates(std::move(estimates));
}

RealMatrix
ControlPort::RevealGains() const
{
    RealMatrix gains = m_layers.GetGains();
    for (uint32_t m = 0; m < GetNAps(); ++m)
    {
        if (!m_state.IsApOn(m))
        {
            gains.row(m).setZero();
        }
    }
    for (uint32_t k = 0; k < GetNUsers(); ++k)
    {
        if (!IsUserOn(k))
        {
            gains.col(k).setZero();
        }
    }
    return gains;
}

std::shared_ptr<const ChannelShapes>
ControlPort::GetShapes() const
{
    return m_layers.GetShapes();
}

bool
ControlPort::Command(uint32_t ap, std::vector<RunningLink> links)
{
    // An AP that was off during a decision has no share in its budget, so it comes back idle.
    const bool on = m_state.IsApOn(ap);
    m_state.SetApLinks(ap, on ? std::move(links) : std::vector<RunningLink>());
    return on;
}

void
ControlPort::Enact(RunningAllocation allocation)
{
    m_state.SetAllocation(std::move(allocation));
    m_layers.GetMac().NotifyAllocation();
    if (m_enacted)
    {
        m_enacted();
    }
}

void
ControlPort::SetEnactListener(std::function<void()> listener)
{
    m_enacted = std::move(listener);
}

} // namespace ns3::cellfree

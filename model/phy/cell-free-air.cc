// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-air.h"

#include "../base/cell-free-attributes.h"

#include "ns3/node.h"
#include "ns3/simulator.h"

namespace ns3::cellfree
{

Air::Air(CellFreeChannel& channel)
    : soundingStream(CreateObject<UniformRandomVariable>()),
      trueGains([&channel] {
          return TrueGains::Settings{channel.m_loss,
                                     channel.m_dataPowerW,
                                     channel.m_gainInterval,
                                     channel.m_refreshStanding};
      }),
      addresses(*this),
      scheduler(*this, channel),
      m_channel(channel)
{
}

Air&
Air::Of(const CellFreeChannel& channel)
{
    return *channel.m_air;
}

void
Air::Connect(Ptr<CpuNetDevice> cpuDevice,
             std::vector<Ptr<ApNetDevice>> apDevices,
             std::vector<Ptr<UeNetDevice>> ueDevices)
{
    cpu = cpuDevice;
    aps = std::move(apDevices);
    ues = std::move(ueDevices);
    m_apRunningLinks.resize(aps.size());
    cpu->Join(&m_channel, 0);
    cpu->CreateLanes(ues.size());
    NodeContainer apNodes;
    NodeContainer userNodes;
    for (uint32_t m = 0; m < aps.size(); ++m)
    {
        aps[m]->Join(&m_channel, m);
        apNodes.Add(aps[m]->GetNode());
    }
    for (uint32_t k = 0; k < ues.size(); ++k)
    {
        ues[k]->Join(&m_channel, k);
        ues[k]->CreateLanes(1);
        userNodes.Add(ues[k]->GetNode());
    }
    trueGains.SetNodes(apNodes, userNodes);
}

void
Air::Release()
{
    cpu = nullptr;
    aps.clear();
    ues.clear();
    trueGains.Release();
}

int64_t
Air::AssignStreams(int64_t stream)
{
    soundingStream->SetStream(stream);
    scheduler.SetStream(stream + 1);
    trueGains.Reset();
    return 2 + (m_channel.m_loss ? m_channel.m_loss->AssignStreams(stream + 2) : 0);
}

void
Air::Start()
{
    radio = m_channel.GetRadioParameters();
    powerModel = m_channel.GetPowerModel();
    AbortIfRefused([this] { radio.Check(); });
    NS_ABORT_MSG_IF(m_channel.m_slot.IsZero(),
                    "cell-free: SlotDuration is below the time resolution");
    adcs.clear();
    for (const auto& ap : aps)
    {
        adcs.push_back(ap->GetAdcs());
    }
    trueGains.Start();
}

bool
Air::HasStarted() const
{
    return !adcs.empty();
}

void
Air::CheckUnchanged() const
{
    const auto list = [](const RadioParameters& r, const PowerModel& p) {
        return std::tuple(r.pilotLength,
                          r.coherenceLength,
                          r.bandwidthHz,
                          r.dataPowerW,
                          r.pilotPowerW,
                          r.downlinkPowerW,
                          r.noiseW,
                          p.adcStepW,
                          p.highAdcW,
                          p.gainControlW,
                          p.rfChainW,
                          p.apAwakeW,
                          p.linkW);
    };
    NS_ABORT_MSG_IF(HasStarted() && list(radio, powerModel) != list(m_channel.GetRadioParameters(),
                                                                    m_channel.GetPowerModel()),
                    "cell-free: the channel's radio and power-draw attributes cannot change once "
                    "the controller has started");
}

const RealMatrix&
Air::GetGains()
{
    if (Simulator::Now() >= m_nextCheck)
    {
        CheckUnchanged();
        m_nextCheck = Simulator::Now() + m_channel.m_gainInterval;
    }
    return trueGains.Get();
}

RealVector
Air::GetAnalyticalRates()
{
    RealVector rates = RealVector::Zero(ues.size());
    if (HasPlan())
    {
        std::vector<bool> active;
        for (const auto& ue : ues)
        {
            active.push_back(ue->IsLinkUp());
        }
        const auto& terms = m_closedForm.Uplink(GetTrueScene(active));
        for (std::size_t k = 0; k < ues.size(); ++k)
        {
            rates[k] = radio.GetBitRate(ToSpectralEfficiency(terms[k].GetSinr()));
        }
    }
    return rates;
}

void
Air::SetPlan(RunningAllocation plan)
{
    m_plan = std::move(plan);
    SetTransmitAntennas(m_plan.links, adcs, powerModel);
    m_uplinkServed.assign(ues.size(), false);
    m_downlinkServed.assign(ues.size(), false);
    for (const auto& link : m_plan.links)
    {
        if (link.scale != 0 && link.sums.t > 0 && m_plan.power[link.user] > 0)
        {
            m_uplinkServed[link.user] = true;
        }
        if (link.estimateVariance > 0 && link.transmitAntennas > 0)
        {
            m_downlinkServed[link.user] = true;
        }
    }
    scheduler.NotifyPlan();
}

bool
Air::HasPlan() const
{
    return !m_plan.pilots.empty();
}

bool
Air::IsServed(uint32_t user, bool uplink) const
{
    return (uplink ? m_uplinkServed : m_downlinkServed)[user];
}

void
Air::SetApRunningLinks(uint32_t ap, std::vector<RunningLink> links)
{
    for (auto& link : links)
    {
        link.ap = ap;
        link.sums = SumAlphas(adcs[ap], link.antennas);
    }
    SetTransmitAntennas(links, adcs, powerModel);
    m_apRunningLinks[ap] = std::move(links);
    UpdateAp(ap);
}

void
Air::UpdateAp(uint32_t ap)
{
    m_liveRunningLinksAreStale = true;
    AntennaSet on;
    uint32_t links = 0;
    for (const auto& link : m_apRunningLinks[ap])
    {
        on |= link.antennas;
        links += link.antennas.any() ? 1 : 0;
    }
    aps[ap]->SetDrawW(aps[ap]->IsLinkUp() && links > 0 ? powerModel.GetApDrawW(adcs[ap], on, links)
                                                       : 0);
}

Scene
Air::GetTrueScene(const std::vector<bool>& active)
{
    if (m_liveRunningLinksAreStale)
    {
        m_liveRunningLinks.clear();
        for (std::size_t m = 0; m < aps.size(); ++m)
        {
            if (aps[m]->IsLinkUp())
            {
                m_liveRunningLinks.insert(m_liveRunningLinks.end(),
                                          m_apRunningLinks[m].begin(),
                                          m_apRunningLinks[m].end());
            }
        }
        SortByUser(m_liveRunningLinks);
        m_liveRunningLinksAreStale = false;
    }
    return {radio, GetGains(), adcs, m_liveRunningLinks, m_plan.pilots, m_plan.power, active};
}

Scene
Air::GetBelievedScene(const std::vector<bool>& active) const
{
    return {radio, *estimates, adcs, m_plan.links, m_plan.pilots, m_plan.power, active};
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-control-port.h"

#include "../base/cell-free-attributes.h"

#include "ns3/node.h"

#include <random>

namespace ns3::cellfree
{

ControlPort::ControlPort(Ptr<CellFreeChannel> channel)
    : m_channel(channel),
      m_air(Air::Of(*channel)),
      m_random(DrawSeed(m_air.soundingStream))
{
    m_air.Start();
}

uint32_t
ControlPort::GetNAps() const
{
    return m_air.aps.size();
}

uint32_t
ControlPort::GetNUsers() const
{
    return m_air.ues.size();
}

const RadioParameters&
ControlPort::GetRadio() const
{
    return m_air.radio;
}

const PowerModel&
ControlPort::GetPowerModel() const
{
    return m_air.powerModel;
}

const std::vector<AdcList>&
ControlPort::GetAdcs() const
{
    return m_air.adcs;
}

Time
ControlPort::GetSlotDuration() const
{
    return m_air.scheduler.GetSlotDuration();
}

Ptr<NetDevice>
ControlPort::GetCpuDevice() const
{
    return m_air.cpu;
}

Ptr<Node>
ControlPort::GetApNode(uint32_t ap) const
{
    return m_air.aps[ap]->GetNode();
}

bool
ControlPort::IsUserOn(uint32_t user) const
{
    return m_air.ues[user]->IsEnabled();
}

double
ControlPort::GetBacklogBytes(uint32_t user) const
{
    return m_air.ues[user]->GetBacklogBytes(0);
}

std::vector<Report>
ControlPort::Sound(uint32_t firstUser, uint32_t blocks, uint32_t sequence)
{
    const uint32_t wholeSlot = m_air.scheduler.GetBlocksPerSlot();
    blocks = blocks == 0 ? wholeSlot : std::min(blocks, wholeSlot);
    m_air.scheduler.ChargeSamples(static_cast<double>(blocks) * m_air.radio.pilotLength);

    const RealMatrix& gains = m_air.GetGains();
    const double pilotSnr = GetPilotSnr(m_air.radio);
    const uint32_t users = std::min(m_air.radio.pilotLength, GetNUsers() - firstUser);
    std::vector<Report> reports;
    reports.reserve(GetNAps());
    for (uint32_t m = 0; m < GetNAps(); ++m)
    {
        if (!m_air.aps[m]->IsLinkUp())
        {
            continue;
        }
        // The mean of so many independent exponential powers.
        const double observations = static_cast<double>(blocks) * m_air.adcs[m].size();
        std::gamma_distribution<double> fading(observations, 1 / observations);
        reports.push_back({m, sequence, firstUser, std::vector<float>(users)});
        for (uint32_t i = 0; i < users; ++i)
        {
            const double gain = IsUserOn(firstUser + i) ? gains(m, firstUser + i) : 0;
            const double power = (1 + pilotSnr * gain) * fading(m_random);
            reports.back().gains[i] = static_cast<float>((power - 1) / pilotSnr);
        }
    }
    return reports;
}

void
ControlPort::ShareEstimates(std::shared_ptr<const RealMatrix> estimates)
{
    m_air.estimates = std::move(estimates);
}

RealMatrix
ControlPort::RevealGains() const
{
    RealMatrix gains = m_air.GetGains();
    for (uint32_t m = 0; m < GetNAps(); ++m)
    {
        if (!m_air.aps[m]->IsLinkUp())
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

bool
ControlPort::Command(uint32_t ap, std::vector<RunningLink> links)
{
    // An AP that was off during a decision has no share in its budget, so it comes back idle.
    const bool on = m_air.aps[ap]->IsLinkUp();
    m_air.SetApRunningLinks(ap, on ? std::move(links) : std::vector<RunningLink>());
    return on;
}

void
ControlPort::Enact(RunningAllocation plan)
{
    m_air.SetPlan(std::move(plan));
}

} // namespace ns3::cellfree

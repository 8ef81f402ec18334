// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-slot-scheduler.h"

#include "../radio/cell-free-sample-chain.h"
#include "cell-free-air.h"
#include "cell-free-attributes.h"
#include "cell-free-lane.h"

#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

namespace ns3::cellfree
{

NS_LOG_COMPONENT_DEFINE("CellFreeSlotScheduler");

namespace
{

/// The most slots that a direction gets while it cannot fill them and the other can.
constexpr double TRICKLE_SHARE = 0.125;

/// A user below this se would hold its direction for seconds with a few packets.
constexpr double USEFUL_SE = 0.01;

} // namespace

SlotScheduler::SlotScheduler(Air& air, const CellFreeChannel& channel)
    : m_air(air),
      m_channel(channel),
      m_fadingStream(CreateObject<UniformRandomVariable>())
{
}

void
SlotScheduler::SetStream(int64_t stream)
{
    m_fadingStream->SetStream(stream);
}

Time
SlotScheduler::GetSlotDuration() const
{
    return m_channel.m_slot;
}

uint32_t
SlotScheduler::GetBlocksPerSlot() const
{
    const double samples = m_air.radio.bandwidthHz * m_channel.m_slot.GetSeconds();
    return static_cast<uint32_t>(
        std::clamp(std::round(samples / m_air.radio.coherenceLength), 1.0, 1e9));
}

void
SlotScheduler::Wake()
{
    if (m_running || !m_air.HasPlan())
    {
        return;
    }
    m_running = true;
    const int64_t slot = m_channel.m_slot.GetTimeStep();
    const Time toBoundary = TimeStep((slot - Simulator::Now().GetTimeStep() % slot) % slot);
    Simulator::ScheduleWithContext(m_air.cpu->GetNode()->GetId(),
                                   toBoundary,
                                   &SlotScheduler::Tick,
                                   this);
}

void
SlotScheduler::NotifyPlan()
{
    for (Direction* direction : {&m_uplink, &m_downlink})
    {
        std::for_each(direction->margins.begin(),
                      direction->margins.end(),
                      std::mem_fn(&Margin::Relax));
    }
    Wake();
}

SlotScheduler::Direction&
SlotScheduler::GetDirection(bool uplink)
{
    return uplink ? m_uplink : m_downlink;
}

std::pair<PacketNetDevice*, uint32_t>
SlotScheduler::GetSender(uint32_t user, bool uplink) const
{
    if (uplink)
    {
        return {PeekPointer(m_air.ues[user]), 0};
    }
    return {PeekPointer(m_air.cpu), user};
}

void
SlotScheduler::Tick()
{
    EndSlot();
    const bool uplinkWaits = FindActive(true);
    const bool downlinkWaits = FindActive(false);
    if (!uplinkWaits && !downlinkWaits)
    {
        m_running = false;
        TraceFronthaulLoad(0);
        return;
    }
    const double wanted = m_channel.m_downlinkShare;
    const double share = !downlinkWaits ? wanted
                         : !uplinkWaits ? std::max(wanted, 1 - TRICKLE_SHARE)
                                        : FindDownlinkShare();
    m_downlinkCredit = share > 0 ? std::min(m_downlinkCredit, 1.0) + share : 0;
    m_isUplink = uplinkWaits && !(downlinkWaits && m_downlinkCredit >= 1 - 1e-9);
    m_downlinkCredit = m_isUplink ? m_downlinkCredit : std::max(m_downlinkCredit - 1, 0.0);
    BeginSlot();
    Simulator::Schedule(m_channel.m_slot, &SlotScheduler::Tick, this);
}

double
SlotScheduler::FindDownlinkShare()
{
    const double wanted = m_channel.m_downlinkShare;
    const bool uplinkFills = CanFillSlot(true);
    if (uplinkFills == CanFillSlot(false))
    {
        return wanted;
    }
    return uplinkFills ? std::min(wanted, TRICKLE_SHARE) : std::max(wanted, 1 - TRICKLE_SHARE);
}

bool
SlotScheduler::CanFillSlot(bool uplink)
{
    const Direction& direction = GetDirection(uplink);
    const Scene scene = m_air.estimates ? m_air.GetBelievedScene(direction.active)
                                        : m_air.GetTrueScene(direction.active);
    RealVector sinr(direction.active.size());
    if (uplink)
    {
        const auto& terms = m_closedForm.Uplink(scene);
        std::transform(terms.begin(), terms.end(), sinr.data(), std::mem_fn(&SinrTerms::GetSinr));
    }
    else
    {
        sinr = m_closedForm.Downlink(scene);
    }
    const double samples = m_air.radio.GetBitRate(1) * m_channel.m_slot.GetSeconds();
    for (uint32_t k = 0; k < direction.active.size(); ++k)
    {
        const auto [device, lane] = GetSender(k, uplink);
        const double se = ToSpectralEfficiency(sinr[k]);
        if (se >= USEFUL_SE &&
            8 * device->GetBacklogBytes(lane) + direction.hiddenBits[k] >= samples * se)
        {
            return true;
        }
    }
    return false;
}

bool
SlotScheduler::FindActive(bool uplink)
{
    Direction& direction = GetDirection(uplink);
    direction.active.resize(m_air.ues.size());
    direction.margins.resize(m_air.ues.size());
    direction.hiddenBits.resize(m_air.ues.size());
    bool anyServed = false;
    for (uint32_t k = 0; k < m_air.ues.size(); ++k)
    {
        const auto [device, lane] = GetSender(k, uplink);
        const bool hasData = device->HasData(lane);
        const bool served = hasData && m_air.IsServed(k, uplink);
        direction.active[k] = hasData;
        anyServed |= served;
        if (uplink)
        {
            m_air.ues[k]->SetStarved(hasData && !served);
        }
    }
    return anyServed;
}

void
SlotScheduler::ChargeSamples(double samples)
{
    const double idle = m_air.radio.GetBitRate(1) * (Simulator::Now() - m_owedSince).GetSeconds();
    m_owedSamples = std::max(m_owedSamples - (m_running ? 0 : idle), 0.0) + samples;
    m_owedSince = Simulator::Now();
}

double
SlotScheduler::TakeDataSamples()
{
    // Sounding that fell into idle slots has been paid for by them.
    const double perSecond = m_air.radio.GetBitRate(1);
    const double idleS =
        std::max(Simulator::Now() - m_owedSince - m_channel.m_slot, Time(0)).GetSeconds();
    const double samples = perSecond * m_channel.m_slot.GetSeconds();
    m_owedSamples = std::max(m_owedSamples - perSecond * idleS, 0.0);
    const double paid = std::min(m_owedSamples, samples);
    m_owedSamples -= paid;
    m_owedSince = Simulator::Now();
    return samples - paid;
}

void
SlotScheduler::FindUplinkSinr()
{
    const auto read = [](const std::vector<SinrTerms>& terms, RealVector& sinr) {
        sinr.resize(terms.size());
        std::transform(terms.begin(), terms.end(), sinr.data(), std::mem_fn(&SinrTerms::GetSinr));
    };
    const Scene scene = m_air.GetTrueScene(m_uplink.active);
    const auto& terms = m_closedForm.Uplink(scene);
    read(terms, m_sinr);
    m_predicted = m_sinr;
    if (m_channel.m_phy == Phy::SIGNAL)
    {
        ReceiverOptions options;
        options.blocks = std::max(GetBlocksPerSlot(), 2U);
        options.symbols = m_channel.m_symbolsPerBlock;
        options.quantizer = m_channel.m_quantizer;
        options.seed = DrawSeed(m_fadingStream);
        const auto measured = MeasureScene(scene, options, false);
        std::transform(measured.begin(),
                       measured.end(),
                       m_sinr.data(),
                       std::mem_fn(&MeasuredUplink::sinr));
    }
    for (uint32_t k = 0; k < terms.size(); ++k)
    {
        if (m_uplink.active[k])
        {
            m_air.ues[k]->m_termsTrace.Fire(*m_air.ues[k], terms[k]);
        }
    }
    if (m_air.estimates)
    {
        read(m_closedForm.Uplink(m_air.GetBelievedScene(m_uplink.active)), m_predicted);
    }
}

void
SlotScheduler::FindDownlinkSinr()
{
    m_sinr = m_closedForm.Downlink(m_air.GetTrueScene(m_downlink.active));
    m_predicted =
        m_air.estimates ? m_closedForm.Downlink(m_air.GetBelievedScene(m_downlink.active)) : m_sinr;
}

void
SlotScheduler::BeginSlot()
{
    m_isUplink ? FindUplinkSinr() : FindDownlinkSinr();
    const double samples = TakeDataSamples();
    const Direction& direction = GetDirection(m_isUplink);
    for (uint32_t k = 0; k < direction.active.size(); ++k)
    {
        if (!direction.active[k])
        {
            continue;
        }
        const double picked = direction.margins[k].Apply(m_predicted[k]);
        const double capacity = samples * ToSpectralEfficiency(picked);
        if (capacity > 0)
        {
            const auto [device, lane] = GetSender(k, m_isUplink);
            m_backlogBits.push_back(8 * device->GetBacklogBytes(lane));
            m_blocks.emplace_back(
                k,
                BlockReport{capacity, m_sinr[k], m_predicted[k], picked <= m_sinr[k]});
        }
    }

    // Under a single queue disc, the packets for one user wait behind those for the others.
    for (bool moved = !m_isUplink; moved;)
    {
        moved = false;
        for (const auto& [k, report] : m_blocks)
        {
            moved |= m_air.cpu->FillBlock(k, report.bits);
        }
    }
    for (std::size_t i = 0; i < m_blocks.size(); ++i)
    {
        if (m_isUplink)
        {
            Simulator::ScheduleWithContext(m_air.ues[m_blocks[i].first]->GetNode()->GetId(),
                                           Time(0),
                                           &SlotScheduler::LoadBlock,
                                           this,
                                           i);
        }
        else
        {
            LoadBlock(i);
        }
    }
    NS_LOG_LOGIC((m_isUplink ? "Uplink" : "Downlink")
                 << " slot with " << m_blocks.size() << " blocks");
    TraceFronthaulLoad(samples);
}

void
SlotScheduler::LoadBlock(std::size_t index)
{
    auto& [k, report] = m_blocks[index];
    const auto [device, lane] = GetSender(k, m_isUplink);
    const double capacity = report.bits;
    device->FillBlock(lane, capacity);
    report.bits = device->m_lanes[lane].BeginBlock(capacity);
    const bool refilled = report.bits == capacity && m_backlogBits[index] < capacity;
    GetDirection(m_isUplink).hiddenBits[k] = refilled ? 2 * capacity : 0;
}

void
SlotScheduler::EndSlot()
{
    for (const auto& [k, report] : m_blocks)
    {
        const auto [device, index] = GetSender(k, m_isUplink);
        Lane& lane = device->m_lanes[index];
        if (lane.GetBlockBits() == 0)
        {
            continue; // The user was switched off during the slot
        }
        const Ptr<UeNetDevice>& ue = m_air.ues[k];
        GetDirection(m_isUplink)
            .margins[k]
            .Update(report.decoded, m_channel.m_marginStepDb, m_channel.m_targetErrorRate);
        const Lane::Frames frames =
            report.decoded ? lane.Acknowledge() : lane.Fail(m_channel.m_retryLimit);
        (m_isUplink ? ue->m_uplinkTrace : ue->m_downlinkTrace).Fire(*ue, report);
        for (const auto& frame : frames)
        {
            if (!report.decoded)
            {
                Simulator::ScheduleWithContext(device->GetNode()->GetId(),
                                               Time(0),
                                               &PacketNetDevice::Drop,
                                               device,
                                               frame,
                                               DropReason::RETRY_LIMIT,
                                               true);
            }
            else if (m_isUplink)
            {
                m_air.cpu->Receive(frame, k);
            }
            else
            {
                Simulator::ScheduleWithContext(ue->GetNode()->GetId(),
                                               Time(0),
                                               &UeNetDevice::Deliver,
                                               ue,
                                               frame);
            }
        }
    }
    m_blocks.clear();
    m_backlogBits.clear();
}

void
SlotScheduler::TraceFronthaulLoad(double samples)
{
    // Uplink: a combined sample for each data symbol of each link. Downlink: the users' bits.
    std::vector<double> bitsOfUser(m_air.ues.size());
    for (const auto& [k, report] : m_blocks)
    {
        bitsOfUser[k] = m_isUplink ? samples * m_channel.m_fronthaulSampleBits : report.bits;
    }
    m_loads.assign(m_air.aps.size(), 0);
    if (!m_blocks.empty())
    {
        for (const auto& branch : m_air.GetTrueScene(m_uplink.active).branches)
        {
            m_loads[branch.ap] += (m_isUplink ? branch.sums.t > 0 : branch.transmitAntennas > 0)
                                      ? bitsOfUser[branch.user]
                                      : 0;
        }
    }
    const double slotsPerSecond = 1 / m_channel.m_slot.GetSeconds();
    for (std::size_t m = 0; m < m_loads.size(); ++m)
    {
        m_air.aps[m]->SetFronthaulLoad(m_loads[m] * slotsPerSecond);
    }
}

} // namespace ns3::cellfree

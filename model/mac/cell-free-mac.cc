// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-mac.h"

#include "cell-free-margin-link-adaptation.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <cmath>

namespace ns3::cellfree
{

NS_LOG_COMPONENT_DEFINE("CellFreeMac");

CellFreeMac::CellFreeMac(const RadioState& state,
                         SlotPhy& phy,
                         FronthaulMeter& fronthaul,
                         const PlugIns& plugIns,
                         std::function<Settings()> getSettings)
    : m_state(state),
      m_phy(phy),
      m_fronthaul(fronthaul),
      m_plugIns(plugIns),
      m_getSettings(std::move(getSettings)),
      m_clock([this] { return GetSlotDuration(); }, [this] { return Tick(); })
{
}

void
CellFreeMac::SetCpu(CpuPort port)
{
    m_cpu = std::move(port);
    m_users.resize(m_state.GetNUsers());
    for (uint32_t k = 0; k < m_users.size(); ++k)
    {
        m_users[k].flows[LinkDirection::DOWNLINK] = {m_cpu.buffer, k, 0, {}};
    }
}

void
CellFreeMac::SetUser(uint32_t user, UserPort port)
{
    m_users.resize(m_state.GetNUsers());
    m_users[user].flows[LinkDirection::UPLINK].buffer = port.buffer;
    m_users[user].port = std::move(port);
}

void
CellFreeMac::Wake()
{
    if (m_state.HasAllocation())
    {
        m_clock.Wake(m_cpu.nodeId);
    }
}

void
CellFreeMac::DropUser(uint32_t user)
{
    for (LinkDirection direction : DIRECTIONS)
    {
        const Flow& flow = m_users[user].flows[direction];
        flow.buffer->Flush(flow.lane, DropReason::SWITCHED_OFF);
    }
    SetStarved(user, false);
}

void
CellFreeMac::CheckUser(uint32_t user) const
{
    NS_ABORT_MSG_IF(user >= m_users.size(),
                    "cell-free: the scheduler names user " << user << ", but there are "
                                                           << m_users.size());
}

RealVector
CellFreeMac::GetExpectedSe(LinkDirection direction, const std::vector<uint32_t>& users) const
{
    std::vector<bool> active(m_users.size());
    for (uint32_t k : users)
    {
        CheckUser(k);
        active[k] = true;
    }
    return m_phy.Expect(direction, active).unaryExpr(&ToSpectralEfficiency);
}

void
CellFreeMac::NotifyAllocation()
{
    m_plugIns.linkAdaptation.Use().NotifyAllocation();
    Wake();
}

void
CellFreeMac::ChargeSamples(double samples)
{
    m_clock.Charge(samples, m_state.GetRadio().GetBitRate(1));
}

Time
CellFreeMac::GetSlotDuration() const
{
    return m_getSettings().slot;
}

double
CellFreeMac::GetUplinkBacklogBytes(uint32_t user) const
{
    return m_users[user].port.buffer->GetBacklogBytes(0);
}

uint32_t
CellFreeMac::CountFrames(LinkDirection direction, uint32_t user) const
{
    const Flow& flow = m_users[user].flows[direction];
    return flow.buffer->CountFrames(flow.lane);
}

const std::vector<uint32_t>&
CellFreeMac::GetWaitingUsers(LinkDirection direction) const
{
    return m_waiting[direction];
}

bool
CellFreeMac::IsServed(LinkDirection direction, uint32_t user) const
{
    CheckUser(user);
    return m_state.IsServed(direction, user);
}

double
CellFreeMac::GetQueuedBits(LinkDirection direction, uint32_t user) const
{
    CheckUser(user);
    const Flow& flow = m_users[user].flows[direction];
    return flow.buffer->HasData(flow.lane)
               ? 8 * flow.buffer->GetBacklogBytes(flow.lane) + flow.hiddenBits
               : 0;
}

uint32_t
CellFreeMac::GetPilot(uint32_t user) const
{
    CheckUser(user);
    return m_state.GetAllocation().pilots[user];
}

double
CellFreeMac::GetDataSamples() const
{
    return m_state.GetRadio().GetBitRate(1) * GetSlotDuration().GetSeconds();
}

double
CellFreeMac::GetDownlinkShare() const
{
    return m_getSettings().downlinkShare;
}

bool
CellFreeMac::Tick()
{
    for (const auto& block : m_blocks)
    {
        EndBlock(block);
    }
    m_blocks.clear();
    if (!FindWaitingUsers())
    {
        NS_LOG_LOGIC("No user that is served has data, so the slots rest");
        MeterFronthaul(0);
        return false;
    }
    const double samples = PlanBlocks();
    LoadBlocks();
    MeterFronthaul(samples);
    return true;
}

bool
CellFreeMac::FindWaitingUsers()
{
    bool anyServed = false;
    for (LinkDirection direction : DIRECTIONS)
    {
        m_waiting[direction].clear();
        for (uint32_t k = 0; k < m_users.size(); ++k)
        {
            const Flow& flow = m_users[k].flows[direction];
            const bool hasData = flow.buffer->HasData(flow.lane);
            const bool served = hasData && m_state.IsServed(direction, k);
            if (hasData)
            {
                m_waiting[direction].push_back(k);
            }
            if (direction == LinkDirection::UPLINK)
            {
                SetStarved(k, hasData && !served);
            }
            anyServed |= served;
        }
    }
    return anyServed;
}

void
CellFreeMac::SetStarved(uint32_t user, bool starved)
{
    if (starved != m_users[user].starved)
    {
        NS_LOG_INFO("User " << user << (starved ? " has data, but no rate" : " starves no longer"));
        m_users[user].starved = starved;
        m_users[user].port.starvedChanged(starved);
    }
}

double
CellFreeMac::PlanBlocks()
{
    SlotScheduler& scheduler = m_plugIns.scheduler.Use();
    m_direction = scheduler.PickDirection(*this);
    NS_ABORT_MSG_UNLESS(m_direction == LinkDirection::UPLINK ||
                            m_direction == LinkDirection::DOWNLINK,
                        "cell-free: the scheduler picks neither the uplink nor the downlink");
    std::vector<bool> active(m_users.size());
    for (uint32_t k : scheduler.PickUsers(*this, m_direction))
    {
        CheckUser(k);
        const Flow& flow = m_users[k].flows[m_direction];
        active[k] = flow.buffer->HasData(flow.lane);
    }

    const SlotSinr& sinr = m_phy.Run(m_direction, active);
    const double samples = m_clock.TakeDataSamples(m_state.GetRadio().GetBitRate(1));
    m_picker = &m_plugIns.linkAdaptation.Use();
    if (auto* margins = dynamic_cast<MarginLinkAdaptation*>(m_picker))
    {
        const Settings settings = m_getSettings();
        margins->Configure(settings.marginStepDb, settings.targetErrorRate);
    }
    for (uint32_t k : m_waiting[m_direction])
    {
        if (!active[k])
        {
            continue;
        }
        if (!sinr.terms.empty())
        {
            m_users[k].port.uplinkBegan(sinr.terms[k]);
        }
        const double se = m_picker->PickSe(m_direction, k, sinr.expected[k]);
        NS_ABORT_MSG_UNLESS(std::isfinite(se) && se >= 0,
                            "cell-free: link adaptation gives user "
                                << k << " a rate of " << se
                                << "; it must be finite and not negative");
        if (samples * se > 0)
        {
            const Flow& flow = m_users[k].flows[m_direction];
            m_blocks.push_back({k,
                                samples * se,
                                8 * flow.buffer->GetBacklogBytes(flow.lane),
                                sinr.expected[k],
                                {sinr.actual[k], se, 0, k, m_direction}});
        }
    }
    NS_LOG_LOGIC("A slot of the " << m_direction << " begins, with " << m_blocks.size()
                                  << " transport blocks");
    return samples;
}

void
CellFreeMac::LoadBlocks()
{
    // Under a single queue disc, the packets for one user wait behind those for the others.
    for (bool moved = m_direction == LinkDirection::DOWNLINK; moved;)
    {
        moved = false;
        for (const auto& block : m_blocks)
        {
            moved |= m_cpu.buffer->FillBlock(block.user, block.capacityBits);
        }
    }
    for (std::size_t i = 0; i < m_blocks.size(); ++i)
    {
        if (m_direction == LinkDirection::UPLINK)
        {
            Simulator::ScheduleWithContext(m_users[m_blocks[i].user].port.nodeId,
                                           Time(0),
                                           &CellFreeMac::LoadBlock,
                                           this,
                                           i);
        }
        else
        {
            LoadBlock(i);
        }
    }
}

void
CellFreeMac::LoadBlock(std::size_t index)
{
    TransportBlock& block = m_blocks[index];
    Flow& flow = m_users[block.user].flows[m_direction];
    flow.buffer->FillBlock(flow.lane, block.capacityBits);
    block.attempt.bits = flow.buffer->GetSegmenter(flow.lane).BeginBlock(block.capacityBits);
    const bool refilled =
        block.attempt.bits == block.capacityBits && block.backlogBits < block.capacityBits;
    // Twice a block, so that the next one counts as full even if the rate rises.
    flow.hiddenBits = refilled ? 2 * block.capacityBits : 0;
    NS_LOG_INFO("User " << block.user << ", " << m_direction << ": " << block.attempt.bits
                        << " bits go out at " << block.attempt.se
                        << " bit/s/Hz, for an expected SINR of " << block.expectedSinr);
}

void
CellFreeMac::MeterFronthaul(double samples)
{
    const Settings settings = m_getSettings();
    FronthaulMeter::Slot slot{m_direction,
                              settings.slot.GetSeconds(),
                              samples,
                              settings.fronthaulSampleBits,
                              {}};
    slot.blocks.reserve(m_blocks.size());
    for (const auto& block : m_blocks)
    {
        slot.blocks.emplace_back(block.user, block.attempt.bits);
    }
    m_fronthaul.Meter(slot);
}

void
CellFreeMac::EndBlock(const TransportBlock& block)
{
    User& user = m_users[block.user];
    Flow& flow = user.flows[m_direction];
    Segmenter& segmenter = flow.buffer->GetSegmenter(flow.lane);
    if (segmenter.GetBlockBits() == 0)
    {
        return; // The user was switched off during the slot
    }
    flow.failures.resize(segmenter.GetNFailures());
    const bool decoded = block.attempt.sinr > 0 &&
                         m_plugIns.errorModel.Use().IsDecoded(block.attempt, flow.failures);
    NS_LOG_INFO("User " << block.user << ", " << m_direction << ": try " << flow.failures.size() + 1
                        << (decoded ? " is decoded" : " fails") << " at an SINR of "
                        << block.attempt.sinr);
    if (!decoded)
    {
        flow.failures.push_back(block.attempt);
    }
    m_picker->NotifyOutcome(m_direction, block.user, decoded);
    const Segmenter::Frames frames =
        decoded ? segmenter.Acknowledge() : segmenter.Fail(m_getSettings().retryLimit);
    user.port.blockEnded(m_direction,
                         {block.attempt.bits, block.attempt.sinr, block.expectedSinr, decoded});

    const bool uplink = m_direction == LinkDirection::UPLINK;
    for (const auto& frame : frames)
    {
        if (!decoded)
        {
            Simulator::ScheduleWithContext(uplink ? user.port.nodeId : m_cpu.nodeId,
                                           Time(0),
                                           &SendBuffer::GiveUp,
                                           flow.buffer,
                                           frame,
                                           DropReason::RETRY_LIMIT);
        }
        else if (uplink)
        {
            m_cpu.receive(frame, block.user);
        }
        else
        {
            Simulator::ScheduleWithContext(user.port.nodeId,
                                           Time(0),
                                           &CellFreeMac::DeliverToUser,
                                           this,
                                           block.user,
                                           frame);
        }
    }
}

void
CellFreeMac::DeliverToUser(uint32_t user, Ptr<Packet> frame)
{
    m_users[user].port.receive(frame);
}

} // namespace ns3::cellfree

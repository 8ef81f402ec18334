// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-mac.h"

#include "../phy/cell-free-nr-error-model.h"
#include "cell-free-ranking-scheduler.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

NS_LOG_COMPONENT_DEFINE("CellFreeMac");

CellFreeMac::CellFreeMac(const RadioState& state,
                         SlotPhy& phy,
                         FronthaulMeter& fronthaul,
                         Amplifiers& amplifiers,
                         const PlugIns& plugIns,
                         std::function<Settings()> getSettings)
    : m_state(state),
      m_phy(phy),
      m_fronthaul(fronthaul),
      m_amplifiers(amplifiers),
      m_plugIns(plugIns),
      m_getSettings(std::move(getSettings)),
      m_clock([this] { return GetSlotDuration(); }, [this] { return Tick(); }),
      m_rates(plugIns.linkAdaptation),
      m_gate(phy)
{
}

void
CellFreeMac::SetCpu(CpuPort port)
{
    m_cpu = std::move(port);
    m_users.resize(m_state.GetNUsers());
    for (uint32_t k = 0; k < m_users.size(); ++k)
    {
        m_users[k].flows[LinkDirection::DOWNLINK] = {m_cpu.buffer, k};
    }
}

void
CellFreeMac::SetUser(uint32_t user, UserPort port)
{
    m_users.resize(m_state.GetNUsers());
    m_users[user].flows[LinkDirection::UPLINK] = {port.buffer, 0};
    m_users[user].port = std::move(port);
}

void
CellFreeMac::AddBlockListener(LinkDirection direction, BlockListener listener)
{
    m_blockListeners[direction].push_back(std::move(listener));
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
        m_users[user].flows[direction].Drop(DropReason::SWITCHED_OFF);
    }
    SetStarved(user, false);
    m_amplifiers.Silence(user);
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
    const McsMenu* menu = GetMenu();
    return m_phy.Expect(direction, active).unaryExpr([menu](double sinr) {
        return menu ? menu->GetMeanSe(sinr) : ToSpectralEfficiency(sinr);
    });
}

void
CellFreeMac::NotifyAllocation()
{
    m_plugIns.linkAdaptation.Use().NotifyAllocation();
    m_gate.Forget();
    Wake();
}

void
CellFreeMac::ChargeSamples(double samples)
{
    m_clock.Charge(samples, m_state.GetRadio().GetBitRate(1));
    for (uint32_t k = 0; k < m_users.size() && m_coding.decoder == Decoder::NR; ++k)
    {
        if (IsStarved(LinkDirection::UPLINK, k) || IsStarved(LinkDirection::DOWNLINK, k))
        {
            Wake(); // New estimates may give it an MCS
        }
    }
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
    return m_users[user].flows[direction].CountFrames();
}

bool
CellFreeMac::IsStarved(LinkDirection direction, uint32_t user) const
{
    return m_users[user].flows[direction].HasData() &&
           (!IsServed(direction, user) || m_gate.WasKeptOut(direction, user));
}

const McsMenu*
CellFreeMac::GetMenu() const
{
    return m_rates.GetMenu(m_getSettings().coding, GetDataSamples()).get();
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
    return m_state.IsServed(direction, user) && !m_gate.IsHopeless(direction, user);
}

double
CellFreeMac::GetQueuedBits(LinkDirection direction, uint32_t user) const
{
    CheckUser(user);
    return m_users[user].flows[direction].GetQueuedBits();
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
    return m_plannedShare.value_or(m_getSettings().downlinkShare);
}

void
CellFreeMac::PlanDownlinkShare(std::optional<double> share)
{
    m_plannedShare = share;
}

FlowTotals
CellFreeMac::GetTotals(LinkDirection direction, uint32_t user) const
{
    return m_users[user].flows[direction].GetTotals();
}

uint32_t
CellFreeMac::GetUsersPerSlot() const
{
    const uint32_t given = m_getSettings().usersPerSlot;
    return given > 0 ? given : m_state.GetRadio().pilotLength;
}

uint32_t
CellFreeMac::GetPilotLength() const
{
    return m_state.GetRadio().pilotLength;
}

uint32_t
CellFreeMac::GetMostUsers() const
{
    return m_plugIns.scheduler.Get()->GetMostUsers(GetUsersPerSlot());
}

bool
CellFreeMac::Tick()
{
    const auto ranking = DynamicCast<RankingScheduler>(m_plugIns.scheduler.Get());
    for (const auto& block : m_blocks)
    {
        EndBlock(block, PeekPointer(ranking));
    }
    m_blocks.clear();
    if (!FindWaitingUsers())
    {
        NS_LOG_LOGIC("No user that is served can send");
        MeterFronthaul(0);
        m_amplifiers.Rest();
        return m_awaitsFeedback;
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
    m_awaitsFeedback = false;
    const double slotS = GetSlotDuration().GetSeconds();
    for (LinkDirection direction : DIRECTIONS)
    {
        m_waiting[direction].clear();
        for (uint32_t k = 0; k < m_users.size(); ++k)
        {
            Flow& flow = m_users[k].flows[direction];
            const bool hasData = flow.HasData();
            if (hasData && flow.CanSend())
            {
                m_waiting[direction].push_back(k);
                flow.NoteWait(slotS);
                anyServed |= IsServed(direction, k);
            }
            else
            {
                m_awaitsFeedback |= hasData;
            }
            if (direction == LinkDirection::UPLINK && (hasData || m_users[k].starved))
            {
                SetStarved(k, hasData && IsStarved(direction, k));
            }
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

std::vector<bool>
CellFreeMac::PickUsers()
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
        active[k] = m_users[k].flows[m_direction].CanSend() && !m_gate.IsHopeless(m_direction, k);
    }
    if (const McsMenu* menu = GetMenu())
    {
        m_gate.Admit(m_direction, menu->GetLeastSinr(), active);
    }
    return active;
}

void
CellFreeMac::PlanBlock(uint32_t user, const SlotSinr& sinr, double samples)
{
    Flow& flow = m_users[user].flows[m_direction];
    if (const BlockWindow::Block* due = flow.GetWindow().FindDue())
    {
        if (samples > 0 && sinr.expected[user] > 0)
        {
            TransportBlockAttempt attempt = due->failures.front();
            attempt.sinr = sinr.actual[user];
            attempt.se =
                std::max(attempt.se, attempt.bits / samples); // Sounding may leave less room
            m_blocks.push_back({user, 0, 0, sinr.expected[user], attempt, due->mcs, true});
            flow.GetWindow().Repeat();
        }
        return;
    }
    const auto [se, mcs, order] = m_rates.Pick(m_direction, user, sinr.expected[user]);
    if (samples * se > 0)
    {
        m_blocks.push_back({user,
                            samples * se,
                            flow.GetSendableBits(),
                            sinr.expected[user],
                            {sinr.actual[user], se, 0, user, m_direction, order, m_coding.harq},
                            mcs,
                            false});
    }
}

double
CellFreeMac::PlanBlocks()
{
    const std::vector<bool> active = PickUsers();
    const auto& waiting = m_waiting[m_direction];
    const bool withTerms = std::any_of(waiting.begin(), waiting.end(), [this](uint32_t k) {
        return m_users[k].port.wantsTerms();
    });
    const SlotSinr& sinr = m_phy.Run(m_direction, active, withTerms);
    const double samples = m_clock.TakeDataSamples(m_state.GetRadio().GetBitRate(1));
    m_coding = m_getSettings().coding;
    m_rates.BeginSlot(m_coding, GetDataSamples());
    if (auto* codes = dynamic_cast<NrErrorModel*>(PeekPointer(m_plugIns.errorModel.Get())))
    {
        codes->SetGap(m_coding.gapDb);
    }
    for (uint32_t k : waiting)
    {
        if (active[k] && !sinr.terms.empty())
        {
            m_users[k].port.uplinkBegan(sinr.terms[k]);
        }
        if (active[k])
        {
            PlanBlock(k, sinr, samples);
        }
    }
    NS_LOG_LOGIC("A slot of the " << m_direction << " begins, with " << m_blocks.size()
                                  << " transport blocks");
    MeterAmplifiers(sinr, samples);
    return samples;
}

void
CellFreeMac::MeterAmplifiers(const SlotSinr& sinr, double samples)
{
    if (!m_amplifiers.Count() || m_blocks.empty())
    {
        m_amplifiers.Rest();
        return;
    }
    std::vector<bool> users(m_users.size());
    for (const auto& block : m_blocks)
    {
        users[block.user] = true;
    }
    m_amplifiers.BeginSlot(m_direction, users, samples / GetDataSamples(), sinr.radiatedShares);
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
            moved |=
                !block.isRepeat && m_users[block.user].flows[m_direction].Fill(block.capacityBits);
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
    if (!block.isRepeat)
    {
        block.attempt.bits = m_users[block.user].flows[m_direction].Begin(block.capacityBits,
                                                                          block.backlogBits,
                                                                          block.mcs);
    }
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
    m_fronthaul.Meter(std::move(slot));
}

bool
CellFreeMac::Decode(const TransportBlock& block, const BlockWindow::Block& held)
{
    const bool decoded = block.attempt.sinr > 0 &&
                         m_plugIns.errorModel.Use().IsDecoded(block.attempt, held.failures);
    NS_LOG_INFO("User " << block.user << ", " << m_direction << ": try " << held.failures.size() + 1
                        << (decoded ? " is decoded" : " fails") << " at an SINR of "
                        << block.attempt.sinr);
    return decoded;
}

void
CellFreeMac::EndBlock(const TransportBlock& block, RankingScheduler* ranking)
{
    User& user = m_users[block.user];
    Flow& flow = user.flows[m_direction];
    const BlockWindow::Block* held = flow.GetWindow().FindOnAir();
    if (!held)
    {
        return; // The user was switched off during the slot
    }
    const BlockReport report{block.attempt.bits,
                             block.attempt.sinr,
                             block.expectedSinr,
                             Decode(block, *held),
                             block.mcs,
                             static_cast<uint32_t>(held->failures.size()),
                             block.isRepeat};
    const Time heard = m_coding.harq == Harq::NONE
                           ? Simulator::Now()
                           : Simulator::Now() + GetSlotDuration() * int64_t{m_coding.feedbackSlots};
    flow.End(block.attempt, report.decoded, m_coding.retryLimit, heard, m_released);
    if (report.decoded)
    {
        flow.NoteDecoded(report.bits, block.capacityBits);
    }
    if (!block.isRepeat)
    {
        m_rates.Report(m_direction, block.user, report.decoded, heard);
    }
    if (ranking && report.decoded)
    {
        ranking->NotifyDecoded(m_direction, block.user, report.bits / GetDataSamples());
    }
    for (const auto& listener : m_blockListeners[m_direction])
    {
        listener(block.user, report);
    }
    user.port.blockEnded(m_direction, report);
    HandOver(block.user, m_released);
    m_released.whole.clear();
    m_released.lost.clear();
}

void
CellFreeMac::HandOver(uint32_t user, const BlockWindow::Released& released)
{
    const bool uplink = m_direction == LinkDirection::UPLINK;
    const uint32_t userNode = m_users[user].port.nodeId;
    for (const auto& frame : released.lost)
    {
        Simulator::ScheduleWithContext(uplink ? userNode : m_cpu.nodeId,
                                       Time(0),
                                       &SendBuffer::GiveUp,
                                       m_users[user].flows[m_direction].GetBuffer(),
                                       frame,
                                       DropReason::RETRY_LIMIT);
    }
    for (const auto& frame : released.whole)
    {
        if (uplink)
        {
            m_cpu.receive(frame, user);
        }
        else
        {
            Simulator::ScheduleWithContext(userNode,
                                           Time(0),
                                           &CellFreeMac::DeliverToUser,
                                           this,
                                           user,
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

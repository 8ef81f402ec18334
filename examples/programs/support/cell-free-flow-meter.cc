// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-flow-meter.h"

#include "../../../model/device/cell-free-layers.h"
#include "../../../model/mac/cell-free-frame.h"

#include "ns3/inet-socket-address.h"
#include "ns3/ipv4.h"
#include "ns3/simulator.h"
#include "ns3/tcp-header.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/traffic-control-layer.h"

namespace ns3::cellfree
{

namespace
{

class DepartureTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cellfree::DepartureTag")
                                .SetParent<Tag>()
                                .SetGroupName("CellFree")
                                .AddConstructor<DepartureTag>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof(timeStep) + sizeof(user) + sizeof(serial);
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU64(timeStep);
        buffer.WriteU32(user);
        buffer.WriteU32(serial);
    }

    void Deserialize(TagBuffer buffer) override
    {
        timeStep = buffer.ReadU64();
        user = buffer.ReadU32();
        serial = buffer.ReadU32();
    }

    void Print(std::ostream& stream) const override
    {
        stream << TimeStep(timeStep);
    }

    uint64_t timeStep{0};
    uint32_t user{0};
    uint32_t serial{0};
};

using Flow = FlowMeter::Flow;

/// Books a fragment's end. @return false if that loses no packet that was not lost before
bool
Settle(Flow& flow, const Packet& fragment, bool lost)
{
    DepartureTag tag;
    const auto entry = !flow.fragmented.empty() && fragment.PeekPacketTag(tag)
                           ? flow.fragmented.find(tag.serial)
                           : flow.fragmented.end();
    if (entry == flow.fragmented.end())
    {
        return lost;
    }
    const bool firstLoss = lost && !entry->second.lost;
    entry->second.lost |= lost;
    if (--entry->second.underWay == 0 && entry->second.lost)
    {
        flow.fragmented.erase(entry);
    }
    return firstLoss;
}

/// Of the transport protocol.
uint32_t
CountHeaderBytes(const Ipv4Header& header, const Packet& packet)
{
    if (header.GetProtocol() != TcpL4Protocol::PROT_NUMBER)
    {
        return UDP_HEADER_BYTES;
    }
    TcpHeader tcp;
    return packet.PeekHeader(tcp);
}

void
OnConsume(Flow* flow, Ptr<const Packet> packet, const Address& /* from */)
{
    flow->payloadBytes += packet->GetSize();
}

} // namespace

void
FlowMeter::Blocks::Add(const BlockReport& report)
{
    retransmissions += report.earlierTries > 0 ? 1 : 0;
    if (!report.combined)
    {
        ++first;
        failed += report.decoded ? 0 : 1;
        withMcs += report.mcs ? 1 : 0;
        mcsSum += report.mcs.value_or(0);
    }
}

double
FlowMeter::Blocks::GetErrorRate() const
{
    return first > 0 ? static_cast<double>(failed) / static_cast<double>(first) : 0;
}

std::optional<double>
FlowMeter::Blocks::GetMeanMcs() const
{
    return withMcs > 0 ? std::optional(static_cast<double>(mcsSum) / static_cast<double>(withMcs))
                       : std::nullopt;
}

FlowMeter::Blocks&
FlowMeter::Blocks::operator+=(const Blocks& other)
{
    first += other.first;
    failed += other.failed;
    withMcs += other.withMcs;
    mcsSum += other.mcsSum;
    retransmissions += other.retransmissions;
    return *this;
}

FlowMeter::FlowMeter(const CellFreeNetwork& network, LinkDirection direction)
    : flows(network.GetUeDevices().GetN()),
      m_network(network),
      m_direction(direction),
      m_mtu(network.GetCpuDevice()->GetMtu())
{
    for (uint32_t k = 0; k < flows.size(); ++k)
    {
        const auto device = network.GetUeDevice(k);
        const auto ip = device->GetNode()->GetObject<Ipv4>();
        m_addresses.push_back(
            ip->GetAddress(ip->GetInterfaceForDevice(device), 0).GetLocal().Get());
    }
    // The devices' traces would take an event for each block, to fire in the user's context.
    network.GetChannel()->GetLayers().GetMac().AddBlockListener(
        direction,
        [this](uint32_t user, const BlockReport& report) {
            flows[user].linkBits += report.decoded ? report.bits : 0;
            flows[user].blocks.Add(report);
        });
}

FlowMeter::FlowMeter(const CellFreeNetwork& network, Ptr<PacketSink> sink)
    : FlowMeter(network, LinkDirection::UPLINK)
{
    for (uint32_t k = 0; k < flows.size(); ++k)
    {
        WatchSender(network.GetUeDevice(k));
        network.GetUeDevice(k)->TraceConnectWithoutContext("Starved",
                                                           MakeBoundCallback(&OnStarved, this, k));
    }
    WatchReceiver(network.GetCpuDevice());
    sink->TraceConnectWithoutContext("Rx", MakeCallback(&FlowMeter::Consume, this));
}

FlowMeter::FlowMeter(const CellFreeNetwork& network, const std::vector<Ptr<PacketSink>>& sinks)
    : FlowMeter(network, LinkDirection::DOWNLINK)
{
    WatchSender(network.GetCpuDevice());
    for (uint32_t k = 0; k < flows.size(); ++k)
    {
        WatchReceiver(network.GetUeDevice(k));
        sinks[k]->TraceConnectWithoutContext("Rx", MakeBoundCallback(&OnConsume, &flows[k]));
    }
}

uint32_t
FlowMeter::FindUser(Ipv4Address address) const
{
    const uint32_t wanted = address.Get();
    const uint32_t inOrder = wanted - m_addresses.front();
    return inOrder < m_addresses.size() && m_addresses[inOrder] == wanted
               ? inOrder
               : std::find(m_addresses.begin(), m_addresses.end(), wanted) - m_addresses.begin();
}

void
FlowMeter::WatchSender(Ptr<PacketNetDevice> device)
{
    const Ptr<Node> node = device->GetNode();
    node->GetObject<Ipv4>()->TraceConnectWithoutContext("SendOutgoing",
                                                        MakeCallback(&FlowMeter::Send, this));
    device->TraceConnectWithoutContext("Drop", MakeCallback(&FlowMeter::LoseInDevice, this));
    const auto root = node->GetObject<TrafficControlLayer>()->GetRootQueueDiscOnDevice(device);
    root->TraceConnectWithoutContext("Drop", MakeCallback(&FlowMeter::LoseInDisc, this));
    if (root->GetWakeMode() == QueueDisc::WAKE_ROOT)
    {
        m_discs.push_back(root);
        return;
    }
    for (std::size_t i = 0; i + 1 < root->GetNQueueDiscClasses(); ++i)
    {
        m_discs.push_back(root->GetQueueDiscClass(i)->GetQueueDisc());
    }
}

void
FlowMeter::WatchReceiver(Ptr<PacketNetDevice> device)
{
    device->GetNode()->GetObject<Ipv4>()->TraceConnectWithoutContext(
        "LocalDeliver",
        MakeCallback(&FlowMeter::Deliver, this));
    m_unwatched.push_back(device);
}

LinkDirection
FlowMeter::GetDirection() const
{
    return m_direction;
}

void
FlowMeter::Send(const Ipv4Header& header, Ptr<const Packet> packet, uint32_t /* interface */)
{
    const uint32_t user = FindUser(m_direction == LinkDirection::UPLINK ? header.GetSource()
                                                                        : header.GetDestination());
    if (user == flows.size())
    {
        return; // On the fronthaul
    }
    Flow& flow = flows[user];
    DepartureTag tag;
    tag.timeStep = Simulator::Now().GetTimeStep();
    tag.user = user;
    tag.serial = static_cast<uint32_t>(flow.sent++);
    flow.offeredBytes += packet->GetSize() - CountHeaderBytes(header, *packet);
    packet->AddPacketTag(tag);
    const uint32_t room = m_mtu - IPV4_HEADER_BYTES;
    if (packet->GetSize() > room)
    {
        const uint32_t piece = room & ~7U;
        flow.fragmented[tag.serial] = {(packet->GetSize() + piece - 1) / piece, false};
        for (const auto& device : std::exchange(m_unwatched, {}))
        {
            device->TraceConnectWithoutContext("MacRx", MakeCallback(&FlowMeter::Arrive, this));
        }
    }
}

void
FlowMeter::Lose(const Packet& fragment)
{
    DepartureTag tag;
    if (fragment.PeekPacketTag(tag))
    {
        flows[tag.user].dropped += Settle(flows[tag.user], fragment, true) ? 1 : 0;
    }
}

void
FlowMeter::LoseInDevice(Ptr<const Packet> frame, DropReason /* reason */)
{
    Lose(*frame);
}

void
FlowMeter::LoseInDisc(Ptr<const QueueDiscItem> item)
{
    Lose(*item->GetPacket());
}

void
FlowMeter::LookForStarvation()
{
    NetworkLayers& layers = m_network.GetChannel()->GetLayers();
    for (uint32_t k = 0; m_direction == LinkDirection::DOWNLINK && k < flows.size(); ++k)
    {
        OnStarved(this, k, false, layers.GetMac().IsStarved(m_direction, k));
    }
}

void
FlowMeter::OnStarved(FlowMeter* meter, uint32_t user, bool /* before */, bool now)
{
    Flow& flow = meter->flows[user];
    if (now && !flow.starvedNow && !meter->patience.IsZero())
    {
        flow.starvedSince = Simulator::Now();
        Simulator::Schedule(meter->patience, &FlowMeter::JudgeStarved, meter, user);
    }
    flow.starvedNow = now;
    meter->JudgeStarved(user);
}

void
FlowMeter::JudgeStarved(uint32_t user)
{
    Flow& flow = flows[user];
    if (flow.starvedNow &&
        Simulator::Now() >= std::max(flow.joinedBy, flow.starvedSince + patience))
    {
        NetworkLayers& layers = m_network.GetChannel()->GetLayers();
        (layers.GetState().IsServed(m_direction, user) && layers.GetMac().GetMenu()
             ? flow.belowMcs
             : flow.unserved) = true;
    }
}

void
FlowMeter::Excuse(uint32_t user, Time time)
{
    flows[user].joinedBy = Simulator::Now() + time;
    Simulator::Schedule(time, &FlowMeter::JudgeStarved, this, user);
}

void
FlowMeter::Arrive(Ptr<const Packet> frame)
{
    DepartureTag tag;
    if (frame->PeekPacketTag(tag))
    {
        Settle(flows[tag.user], *frame, false);
    }
}

void
FlowMeter::Deliver(const Ipv4Header& /* header */,
                   Ptr<const Packet> packet,
                   uint32_t /* interface */)
{
    DepartureTag tag;
    if (packet->PeekPacketTag(tag))
    {
        Flow& flow = flows[tag.user];
        flow.fragmented.erase(tag.serial);
        const double seconds =
            1e-9 *
            static_cast<double>((Simulator::Now() - TimeStep(tag.timeStep)).GetNanoSeconds());
        ++flow.received;
        flow.delays.Add(seconds);
    }
}

void
FlowMeter::Consume(Ptr<const Packet> packet, const Address& from)
{
    flows.at(FindUser(InetSocketAddress::ConvertFrom(from).GetIpv4())).payloadBytes +=
        packet->GetSize();
}

DelayHistogram
FlowMeter::GatherDelays() const
{
    DelayHistogram all;
    for (const Flow& flow : flows)
    {
        all += flow.delays;
    }
    return all;
}

uint64_t
FlowMeter::CountDropped(uint32_t user) const
{
    uint64_t packets = flows[user].dropped;
    for (const auto& [serial, fragments] : flows[user].fragmented)
    {
        packets += fragments.underWay == 0 ? 1 : 0;
    }
    return packets;
}

uint64_t
FlowMeter::CountPending(uint32_t user) const
{
    uint64_t packets = m_network.GetChannel()->GetLayers().GetMac().CountFrames(m_direction, user);
    if (user < m_discs.size())
    {
        // A disc does not count the packet that it has taken back from a full queue among its own.
        const QueueDisc::Stats& stats = m_discs[user]->GetStats();
        packets +=
            stats.nTotalReceivedPackets - stats.nTotalDroppedPackets - stats.nTotalSentPackets;
    }
    for (const auto& [serial, fragments] : flows[user].fragmented)
    {
        packets =
            packets - fragments.underWay + (fragments.underWay > 0 && !fragments.lost ? 1 : 0);
    }
    return packets;
}

} // namespace ns3::cellfree

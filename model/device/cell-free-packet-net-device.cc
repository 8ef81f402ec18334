// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-packet-net-device.h"

#include "../mac/cell-free-segmenter.h"
#include "../mac/cell-free-tx-queue.h"
#include "../phy/cell-free-air.h"
#include "cell-free-backpressure.h"
#include "cell-free-relay.h"

#include "ns3/ethernet-header.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

namespace ns3::cellfree
{

NS_LOG_COMPONENT_DEFINE("CellFreePacketNetDevice");
NS_OBJECT_ENSURE_REGISTERED(PacketNetDevice);

std::ostream&
operator<<(std::ostream& stream, DropReason reason)
{
    constexpr Choices<DropReason, 5> names{{{DropReason::QUEUE_FULL, "queue-full"},
                                            {DropReason::RETRY_LIMIT, "retry-limit"},
                                            {DropReason::SWITCHED_OFF, "switched-off"},
                                            {DropReason::NO_DESTINATION, "no-destination"},
                                            {DropReason::TOO_LARGE, "too-large"}}};
    return stream << NameOf(names, reason);
}

TypeId
PacketNetDevice::GetTypeId()
{
    using Self = PacketNetDevice;
    static TypeId tid =
        TypeId("ns3::cellfree::PacketNetDevice")
            .SetParent<CellFreeNetDevice>()
            .SetGroupName("CellFree")
            .AddAttribute("Mtu",
                          "The largest packet, in bytes.",
                          UintegerValue(1500),
                          MakeUintegerAccessor(&Self::SetMtu, &Self::GetMtu),
                          MakeUintegerChecker<uint16_t>(68))
            .AddAttribute(
                "TxQueue",
                "The transmit queue. The CPU's holds MaxSize for each user, and its counters and "
                "traces cover them all. Its Drop trace reports every drop of the device.",
                TypeId::ATTR_GET,
                PointerValue(),
                MakePointerAccessor(&Self::GetQueue),
                MakePointerChecker<Queue<Packet>>())
            .AddTraceSource("MacTx",
                            "A frame was queued.",
                            MakeTraceSourceAccessor(&Self::m_txTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("PhyTxBegin",
                            "A frame's first bits go on the air.",
                            MakeTraceSourceAccessor(&Self::m_txBeginTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("MacRx",
                            "A frame for this device arrived whole.",
                            MakeTraceSourceAccessor(&Self::m_rxTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Drop",
                            "A frame was given up, with the reason.",
                            MakeTraceSourceAccessor(&Self::m_dropTrace),
                            "ns3::cellfree::PacketNetDevice::DropCallback")
            .AddTraceSource("Sniffer",
                            "Every frame that this device sends or receives, for pcap.",
                            MakeTraceSourceAccessor(&Self::m_snifferTrace),
                            "ns3::Packet::TracedCallback");
    return tid;
}

PacketNetDevice::PacketNetDevice()
    : m_queue(CreateObject<TxQueue>())
{
}

PacketNetDevice::~PacketNetDevice() = default;

void
PacketNetDevice::DoDispose()
{
    m_lanes.clear();
    m_backpressure.reset();
    m_queue = nullptr;
    CellFreeNetDevice::DoDispose();
}

Ptr<Queue<Packet>>
PacketNetDevice::GetQueue() const
{
    return m_queue;
}

uint32_t
PacketNetDevice::GetNPendingPackets() const
{
    uint32_t packets = m_queue ? m_queue->GetNPackets() : 0;
    for (const auto& lane : m_lanes)
    {
        packets += lane.GetNFrames();
    }
    return packets;
}

void
PacketNetDevice::CreateLanes(uint32_t count)
{
    m_lanes.resize(count);
    m_queue->SetNLanes(count);
    m_backpressure =
        std::make_unique<Backpressure>(*this, *m_queue, count, [this](const QueueItem& item) {
            return FindLane(item);
        });
}

bool
PacketNetDevice::Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol)
{
    Air* air = GetAir();
    if (!air)
    {
        return false;
    }
    const Mac48Address given = Mac48Address::ConvertFrom(destination);
    RelayTag relay;
    const bool relayed = packet->RemovePacketTag(relay);
    const auto [receiver, address] = relayed
                                         ? std::pair(relay.user, given)
                                         : air->addresses.Resolve(*packet, given, protocol, *this);
    const bool fits = relayed || packet->GetSize() <= GetMtu();
    EthernetHeader header(false);
    header.SetSource(relayed ? relay.source : m_address);
    header.SetDestination(address);
    header.SetLengthType(protocol);
    packet->AddHeader(header);
    if (!fits || receiver == AddressBook::NOBODY)
    {
        Drop(packet, fits ? DropReason::NO_DESTINATION : DropReason::TOO_LARGE, false);
        return false;
    }
    return Dispatch(packet, receiver);
}

bool
PacketNetDevice::Enqueue(Ptr<Packet> frame, uint32_t lane)
{
    if (!m_queue->HasRoom(lane, frame->GetSize()))
    {
        Drop(frame, DropReason::QUEUE_FULL, false);
        return false;
    }
    m_queue->Push(lane, frame);
    m_backpressure->NotifyQueued(lane, frame->GetSize());
    m_txTrace(frame);
    GetAir()->scheduler.Wake();
    return true;
}

bool
PacketNetDevice::HasData(uint32_t lane) const
{
    return m_lanes[lane].GetNFrames() + m_queue->CountFrames(lane) > 0;
}

double
PacketNetDevice::GetBacklogBytes(uint32_t lane) const
{
    return m_lanes[lane].GetBitsLeft() / 8 + m_queue->CountBytes(lane) +
           m_backpressure->GetHeldBytes(lane);
}

bool
PacketNetDevice::FillBlock(uint32_t lane, double capacityBits)
{
    bool tookAny = false;
    while (m_lanes[lane].GetBitsLeft() < capacityBits && m_queue->CountFrames(lane) > 0)
    {
        const Ptr<Packet> frame = m_queue->Pop(lane);
        m_lanes[lane].Append(frame);
        m_backpressure->NotifySent(lane, frame->GetSize());
        m_txBeginTrace(frame);
        m_snifferTrace(frame);
        tookAny = true;
    }
    return tookAny;
}

void
PacketNetDevice::Flush(uint32_t lane, DropReason reason)
{
    const uint32_t queuedBytes = m_queue->CountBytes(lane);
    while (m_queue->CountFrames(lane) > 0)
    {
        m_lanes[lane].Append(m_queue->Pop(lane));
    }
    for (const auto& frame : m_lanes[lane].Abandon())
    {
        Drop(frame, reason, true);
    }
    m_backpressure->NotifySent(lane, queuedBytes);
}

void
PacketNetDevice::Drop(Ptr<Packet> frame, DropReason reason, bool wasQueued)
{
    NS_LOG_INFO("Dropping packet " << frame->GetUid() << ": " << reason);
    if (wasQueued)
    {
        m_queue->DropAfterDequeue(frame);
    }
    else
    {
        m_queue->DropBeforeEnqueue(frame);
    }
    m_dropTrace(frame, reason);
}

void
PacketNetDevice::Deliver(Ptr<Packet> frame)
{
    m_snifferTrace(frame);
    m_rxTrace(frame);
    const Ptr<Packet> packet = frame->Copy(); // A trace's listener may have kept the frame
    EthernetHeader header(false);
    packet->RemoveHeader(header);
    const Mac48Address to = header.GetDestination();
    if (!m_promiscuousReceive.IsNull())
    {
        const PacketType type = to.IsBroadcast() ? PACKET_BROADCAST
                                : to.IsGroup()   ? PACKET_MULTICAST
                                                 : PACKET_HOST;
        m_promiscuousReceive(this, packet, header.GetLengthType(), header.GetSource(), to, type);
    }
    m_receive(this, packet, header.GetLengthType(), header.GetSource());
}

} // namespace ns3::cellfree

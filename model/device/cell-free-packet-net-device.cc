// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-packet-net-device.h"

#include "../mac/cell-free-frame.h"
#include "cell-free-layers.h"
#include "cell-free-relay.h"

#include "ns3/ethernet-header.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

namespace ns3::cellfree
{

NS_LOG_COMPONENT_DEFINE("CellFreePacketNetDevice");
NS_OBJECT_ENSURE_REGISTERED(PacketNetDevice);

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
    m_buffer.reset();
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
    return m_buffer ? m_buffer->CountFrames() : 0;
}

SendBuffer&
PacketNetDevice::GetBuffer() const
{
    return *m_buffer;
}

SendBuffer&
PacketNetDevice::CreateBuffer(uint32_t self, uint32_t lanes)
{
    m_self = self;
    GetLayers()->GetAddressBook().Add(self, this, GetMacAddress());
    SendBuffer::Events events;
    events.started = [this](Ptr<const Packet> frame) {
        NS_LOG_INFO("Packet " << frame->GetUid() << " leaves the queue for the air");
        m_txBeginTrace(frame);
        m_snifferTrace(frame);
    };
    events.dropped = [this](Ptr<const Packet> frame, DropReason reason) {
        NS_LOG_INFO("Packet " << frame->GetUid() << " is dropped: " << reason);
        m_dropTrace(frame, reason);
    };
    const auto findLane = [this](const QueueItem& item) { return FindLane(item); };
    m_buffer = std::make_unique<SendBuffer>(*this, m_queue, lanes, findLane, std::move(events));
    return *m_buffer;
}

bool
PacketNetDevice::Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol)
{
    NetworkLayers* layers = GetLayers();
    if (!layers)
    {
        return false;
    }
    const Mac48Address given = Mac48Address::ConvertFrom(destination);
    RelayTag relay;
    const bool relayed = m_self == AddressBook::CPU && packet->RemovePacketTag(relay);
    const auto [receiver, address] =
        relayed ? std::pair(relay.user, given)
                : layers->GetAddressBook().Resolve(*packet, given, protocol, m_self);
    const bool fits = relayed || packet->GetSize() <= GetMtu();
    EthernetHeader header(false);
    header.SetSource(relayed ? relay.source : GetMacAddress());
    header.SetDestination(address);
    header.SetLengthType(protocol);
    packet->AddHeader(header);
    if (!fits || receiver == AddressBook::NOBODY)
    {
        m_buffer->Refuse(packet, fits ? DropReason::NO_DESTINATION : DropReason::TOO_LARGE);
        return false;
    }
    return Dispatch(packet, receiver);
}

bool
PacketNetDevice::Enqueue(Ptr<Packet> frame, uint32_t lane)
{
    if (!m_buffer->Enqueue(lane, frame))
    {
        return false;
    }
    NS_LOG_INFO("Packet " << frame->GetUid() << " of " << frame->GetSize() << " bytes is queued "
                          << (m_self == AddressBook::CPU ? "for user " : "at user ")
                          << (m_self == AddressBook::CPU ? lane : m_self));
    m_txTrace(frame);
    GetLayers()->GetMac().Wake();
    return true;
}

void
PacketNetDevice::Receive(const Ptr<Packet>& frame, const EthernetHeader& header, bool isForThis)
{
    NS_LOG_INFO("Packet " << frame->GetUid() << (isForThis ? " is delivered" : " is relayed"));
    m_snifferTrace(frame);
    if (isForThis)
    {
        m_rxTrace(frame);
        const Ptr<Packet> packet = frame->Copy(); // A trace's listener may have kept the frame
        packet->RemoveAtStart(FRAME_HEADER_BYTES);
        PassUp(packet, header.GetLengthType(), header.GetSource(), header.GetDestination());
    }
}

} // namespace ns3::cellfree

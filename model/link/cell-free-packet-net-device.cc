// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-packet-net-device.h"

#include "cell-free-air.h"
#include "cell-free-lane.h"
#include "cell-free-tx-queue.h"

#include "ns3/ethernet-header.h"
#include "ns3/log.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::cellfree
{

NS_LOG_COMPONENT_DEFINE("CellFreePacketNetDevice");
NS_OBJECT_ENSURE_REGISTERED(PacketNetDevice);
NS_OBJECT_ENSURE_REGISTERED(TxQueue);

namespace
{

/// A QueueItem holds its queue's index in a byte. Broadcasts and further lanes share the last.
constexpr uint32_t MAX_LANE_QUEUES = 255;

constexpr uint32_t FRAME_HEADER_BYTES = 14;

} // namespace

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
                "A user's transmit queue. The CPU has a queue of this MaxSize for each user. "
                "Its Drop trace reports every drop of the device.",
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
    m_queue = nullptr;
    m_flowControl = nullptr;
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
    uint32_t packets = 0;
    for (const auto& lane : m_lanes)
    {
        packets += lane.GetNPackets();
    }
    return packets;
}

void
PacketNetDevice::CreateLanes(uint32_t count)
{
    m_lanes.resize(count);
    const uint32_t queues = count == 1 ? 1 : std::min(count, MAX_LANE_QUEUES) + 1;
    m_flowControl =
        CreateObjectWithAttributes<NetDeviceQueueInterface>("NTxQueues", UintegerValue(queues));
    m_flowControl->SetSelectQueueCallback(
        [this](Ptr<QueueItem> item) { return GetTxQueueIndex(FindLane(*item)); });
    AggregateObject(m_flowControl);
}

uint32_t
PacketNetDevice::GetTxQueueIndex(uint32_t lane) const
{
    return std::min<uint32_t>(lane, m_flowControl->GetNTxQueues() - 1);
}

bool
PacketNetDevice::Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol)
{
    Air* air = GetAir();
    if (!air)
    {
        return false;
    }
    const auto [receiver, address] =
        air->addresses.Resolve(*packet, Mac48Address::ConvertFrom(destination), protocol, *this);
    const bool fits = packet->GetSize() <= GetMtu();
    EthernetHeader header(false);
    header.SetSource(m_address);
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
    Ptr<Queue<Packet>>& queue = m_lanes[lane].queue;
    if (!queue)
    {
        queue = m_lanes.size() == 1 ? m_queue : CreateObject<TxQueue>();
        queue->SetMaxSize(m_queue->GetMaxSize());
    }
    if (!HasRoom(*queue, frame->GetSize()))
    {
        Drop(frame, DropReason::QUEUE_FULL, false);
        return false;
    }
    queue->Enqueue(frame);
    m_txTrace(frame);
    m_flowControl->GetTxQueue(GetTxQueueIndex(lane))->NotifyQueuedBytes(frame->GetSize());
    UpdateFlowControl(lane);
    GetAir()->scheduler.Wake();
    return true;
}

void
PacketNetDevice::UpdateFlowControl(uint32_t lane)
{
    Lane& state = m_lanes[lane];
    if (lane >= MAX_LANE_QUEUES || !state.queue)
    {
        return; // Stopping a shared queue would hold up other users
    }
    const auto above = m_flowControl->GetTxQueue(lane);
    state.stalled = state.stalled && !state.queue->IsEmpty();
    if (state.stalled || state.queue->IsEmpty() ||
        HasRoom(*state.queue, GetMtu() + FRAME_HEADER_BYTES))
    {
        if (above->IsStopped())
        {
            state.stallCheck.Cancel();
            above->Wake();
        }
        return;
    }
    above->Stop();
    if (m_lanes.size() > 1 && state.stallCheck.IsExpired())
    {
        // A single queue disc on the CPU waits for any full lane, so one that stays full must give
        // way.
        state.stallCheck =
            Simulator::Schedule(MilliSeconds(100), &PacketNetDevice::DeclareStalled, this, lane);
    }
}

void
PacketNetDevice::DeclareStalled(uint32_t lane)
{
    m_lanes[lane].stalled = true;
    UpdateFlowControl(lane);
}

double
PacketNetDevice::BeginBlock(uint32_t lane, double capacityBits)
{
    while (m_lanes[lane].WantsFrame(capacityBits))
    {
        const Ptr<Packet> frame = m_lanes[lane].StartFrame();
        m_txBeginTrace(frame);
        m_snifferTrace(frame);
        m_flowControl->GetTxQueue(GetTxQueueIndex(lane))->NotifyTransmittedBytes(frame->GetSize());
        UpdateFlowControl(lane);
    }
    return m_lanes[lane].BeginBlock(capacityBits);
}

void
PacketNetDevice::Flush(uint32_t lane, DropReason reason)
{
    while (m_lanes[lane].queue && !m_lanes[lane].queue->IsEmpty())
    {
        const uint32_t bytes = m_lanes[lane].StartFrame()->GetSize();
        m_flowControl->GetTxQueue(GetTxQueueIndex(lane))->NotifyTransmittedBytes(bytes);
    }
    for (const auto& frame : m_lanes[lane].Abandon())
    {
        Drop(frame, reason, true);
    }
    UpdateFlowControl(lane);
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

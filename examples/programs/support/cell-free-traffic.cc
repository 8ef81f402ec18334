// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-traffic.h"

#include "../../../model/mac/cell-free-frame.h"
#include "../../../model/mac/cell-free-tx-queue.h"

#include "ns3/bulk-send-helper.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/on-off-helper.h"
#include "ns3/onoff-application.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/string.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3::cellfree
{

namespace
{

constexpr uint16_t PORT = 9000;

/// A burst's rate over the mean.
constexpr uint64_t BURST_FACTOR = 4;

/// Far from the streams of the network, the mobility and the drops.
constexpr int64_t FIRST_TRAFFIC_STREAM = int64_t{1} << 30;

/// Sends whenever a device has room. An overloaded constant-rate source would spend its time on
/// drops.
class SaturatingSource : public Application
{
  public:
    /// @param device the user's own, or the CPU's
    SaturatingSource(Ptr<PacketNetDevice> device,
                     uint32_t user,
                     const Address& sink,
                     uint32_t bytes)
        : m_device(device),
          m_user(device->GetChannel()->GetDevice(user + 1)),
          m_queue(DynamicCast<TxQueue>(device->GetQueue())),
          m_lane(m_user == m_device ? 0 : user),
          m_sink(sink),
          m_bytes(bytes)
    {
    }

  private:
    void DoDispose() override
    {
        m_device = nullptr;
        m_user = nullptr;
        m_queue = nullptr;
        m_socket = nullptr;
        Application::DoDispose();
    }

    void StartApplication() override
    {
        m_socket = Socket::CreateSocket(GetNode(), UdpSocketFactory::GetTypeId());
        m_socket->Connect(m_sink);
        m_device->TraceConnectWithoutContext("PhyTxBegin",
                                             MakeCallback(&SaturatingSource::Replace, this));
        m_user->AddLinkChangeCallback(MakeCallback(&SaturatingSource::Resume, this));
        TopUp();
    }

    void StopApplication() override
    {
        m_stopped = true;
    }

    void Replace(Ptr<const Packet> /* frame */)
    {
        TopUp();
    }

    void Resume()
    {
        Simulator::ScheduleWithContext(GetNode()->GetId(), Time(0), &SaturatingSource::TopUp, this);
    }

    bool HasRoom() const
    {
        return m_queue->CountFrames(m_lane) == 0 ||
               m_queue->HasRoom(m_lane, m_device->GetMtu() + FRAME_HEADER_BYTES);
    }

    void TopUp()
    {
        // The count ends the loop if packets are held or lost above the device.
        for (bool taken = !m_stopped; taken && m_user->IsLinkUp() && HasRoom();)
        {
            const uint32_t before = m_queue->CountFrames(m_lane);
            m_socket->Send(Create<Packet>(m_bytes));
            taken = m_queue->CountFrames(m_lane) > before;
        }
    }

    Ptr<PacketNetDevice> m_device;
    Ptr<NetDevice> m_user;
    Ptr<TxQueue> m_queue;
    uint32_t m_lane;
    Address m_sink;
    uint32_t m_bytes;
    Ptr<Socket> m_socket;
    bool m_stopped{false};
};

/// Sets an attribute's default, unless somebody has done so before.
void
SuggestDefault(const std::string& type, const std::string& name, const AttributeValue& value)
{
    TypeId::AttributeInformation attribute;
    TypeId::LookupByName(type).LookupAttributeByName(name, &attribute);
    if (attribute.initialValue == attribute.originalInitialValue)
    {
        Config::SetDefault(type + "::" + name, value);
    }
}

/// Stops a source that is about to be initialised after a time, unless it stops earlier anyway.
void
Limit(Ptr<Application> source, std::optional<Time> duration)
{
    if (!duration)
    {
        return;
    }
    TimeValue start;
    TimeValue stop;
    source->GetAttribute("StartTime", start);
    source->GetAttribute("StopTime", stop);
    const Time end = stop.Get().IsZero() ? *duration : std::min(stop.Get(), *duration);
    source->SetStartTime(std::min(start.Get(), end)); // Or it would start after it has stopped
    source->SetStopTime(end);
}

const char*
GetSocketFactory(Traffic::Kind kind)
{
    return kind == Traffic::Kind::TCP ? "ns3::TcpSocketFactory" : "ns3::UdpSocketFactory";
}

} // namespace

void
Traffic::Prepare(const CellFreeNetwork& network) const
{
    const Ptr<UeNetDevice> device = network.GetUeDevice(0);
    const uint32_t ipBytes = packetBytes + UDP_HEADER_BYTES + IPV4_HEADER_BYTES;
    const uint32_t frameBytes =
        FRAME_HEADER_BYTES +
        (kind == Kind::TCP ? device->GetMtu() : std::min<uint32_t>(ipBytes, device->GetMtu()));
    const QueueSize room = device->GetQueue()->GetMaxSize();
    Require(room.GetUnit() == QueueSizeUnit::PACKETS || room.GetValue() >= frameBytes,
            "--ns3::DropTailQueue<Packet>::MaxSize: ",
            room,
            " cannot hold one frame; give at least ",
            frameBytes,
            "B");

    // No user sends more than about 10 bit/s/Hz.
    const double fastest = network.GetChannel()->GetRadioParameters().GetBitRate(10);
    const double offered =
        (kind == Kind::BURSTY ? BURST_FACTOR : 1) *
        static_cast<double>(std::max_element(rates.begin(), rates.end())->GetBitRate());
    const bool hasRate = kind == Kind::UDP || kind == Kind::BURSTY;
    const double packetsPerS = (hasRate ? offered : fastest) /
                               (8.0 * (kind == Kind::TCP ? device->GetMtu() : packetBytes));
    const double fragments = std::ceil(static_cast<double>(ipBytes - IPV4_HEADER_BYTES) /
                                       ((device->GetMtu() - IPV4_HEADER_BYTES) & ~7U));

    // FqCoDel must hold what arrives between two slots, but its own 10,240 packets for each starved
    // user would fill the memory.
    TimeValue slot;
    network.GetChannel()->GetAttribute("SlotDuration", slot);
    const double perSlot = packetsPerS * fragments * slot.Get().GetSeconds();
    SuggestDefault("ns3::FqCoDelQueueDisc",
                   "MaxSize",
                   QueueSizeValue({QueueSizeUnit::PACKETS,
                                   static_cast<uint32_t>(std::clamp(2 * perSlot, 256.0, 1e6))}));

    // IPv4 numbers packets in 16 bits, and would join a lost packet's fragments to a later one's.
    SuggestDefault("ns3::Ipv4L3Protocol",
                   "FragmentExpirationTimeout",
                   TimeValue(Seconds(std::min(30.0, 0x8000 / std::max(packetsPerS, 1.0)))));
}

Ptr<PacketSink>
Traffic::InstallSink(Ptr<Node> node) const
{
    PacketSinkHelper sink(GetSocketFactory(kind), InetSocketAddress(Ipv4Address::GetAny(), PORT));
    return DynamicCast<PacketSink>(sink.Install(node).Get(0));
}

void
Traffic::Start(uint32_t user,
               Ptr<NetDevice> device,
               Ipv4Address sink,
               std::optional<Time> duration) const
{
    const InetSocketAddress to(sink, PORT);
    const Ptr<Node> node = device->GetNode();
    if (kind == Kind::SATURATED)
    {
        const auto source = CreateObject<SaturatingSource>(DynamicCast<PacketNetDevice>(device),
                                                           user,
                                                           to,
                                                           packetBytes);
        node->AddApplication(source);
        Limit(source, duration);
        return;
    }
    if (kind == Kind::TCP)
    {
        BulkSendHelper bulk(GetSocketFactory(kind), to);
        bulk.SetAttribute("SendSize", UintegerValue(14480));
        Limit(bulk.Install(node).Get(0), duration);
        return;
    }
    const uint64_t rate = rates[rates.size() > 1 ? user : 0].GetBitRate();
    if (rate == 0)
    {
        return;
    }
    OnOffHelper source(GetSocketFactory(kind), to);
    source.SetConstantRate(DataRate(kind == Kind::BURSTY ? BURST_FACTOR * rate : rate),
                           packetBytes);
    source.SetAttribute("OnTime", StringValue("ns3::ConstantRandomVariable[Constant=1e9]"));
    if (kind == Kind::BURSTY)
    {
        source.SetAttribute("OnTime", StringValue("ns3::ExponentialRandomVariable[Mean=0.1]"));
        source.SetAttribute("OffTime", StringValue("ns3::ExponentialRandomVariable[Mean=0.3]"));
    }
    const int64_t visit = node->GetNApplications();
    const auto application = DynamicCast<OnOffApplication>(source.Install(node).Get(0));
    const int64_t stream = FIRST_TRAFFIC_STREAM + 8 * (user + visit * MAX_USERS) +
                           (DynamicCast<CpuNetDevice>(device) ? 4 : 0);
    application->AssignStreams(stream + 1);

    // Sources in step would all meet in the same slots.
    const auto phase = CreateObject<UniformRandomVariable>();
    phase->SetStream(stream);
    application->SetStartTime(
        Seconds(phase->GetValue(0, 8.0 * packetBytes / static_cast<double>(rate))));
    Limit(application, duration);
}

} // namespace ns3::cellfree

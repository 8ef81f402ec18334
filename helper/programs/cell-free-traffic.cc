// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-traffic.h"

#include "../../model/link/cell-free-tx-queue.h"

#include "ns3/bulk-send-helper.h"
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

/// Far from the streams of the network, the mobility and the drops.
constexpr int64_t FIRST_STREAM = int64_t{1} << 30;

/// Tops up a device's queue. An overloaded constant-rate source would spend its time on drops.
class SaturatingSource : public Application
{
  public:
    SaturatingSource(Ptr<Queue<Packet>> queue, const Address& sink, uint32_t bytes)
        : m_queue(queue),
          m_sink(sink),
          m_bytes(bytes)
    {
    }

  private:
    void StartApplication() override
    {
        m_socket = Socket::CreateSocket(GetNode(), UdpSocketFactory::GetTypeId());
        m_socket->Connect(m_sink);
        TopUp();
    }

    void TopUp()
    {
        // The count ends the loop even if packets are lost above the queue.
        for (uint32_t room = m_queue->GetMaxSize().GetValue();
             room > 0 && HasRoom(*m_queue, 2 * m_bytes + 1514);
             --room)
        {
            m_socket->Send(Create<Packet>(m_bytes));
        }
        Simulator::Schedule(MicroSeconds(500), &SaturatingSource::TopUp, this);
    }

    Ptr<Queue<Packet>> m_queue;
    Address m_sink;
    uint32_t m_bytes;
    Ptr<Socket> m_socket;
};

const char*
GetSocketFactory(Traffic::Kind kind)
{
    return kind == Traffic::Kind::TCP ? "ns3::TcpSocketFactory" : "ns3::UdpSocketFactory";
}

} // namespace

Ptr<PacketSink>
Traffic::InstallSink(Ptr<Node> node) const
{
    PacketSinkHelper sink(GetSocketFactory(kind), InetSocketAddress(Ipv4Address::GetAny(), PORT));
    return DynamicCast<PacketSink>(sink.Install(node).Get(0));
}

void
Traffic::Start(uint32_t user, Ptr<NetDevice> device, Ipv4Address sink) const
{
    const InetSocketAddress to(sink, PORT);
    const Ptr<Node> node = device->GetNode();
    if (kind == Kind::SATURATED)
    {
        node->AddApplication(
            CreateObject<SaturatingSource>(DynamicCast<PacketNetDevice>(device)->GetQueue(),
                                           to,
                                           packetBytes));
        return;
    }
    if (kind == Kind::TCP)
    {
        BulkSendHelper bulk(GetSocketFactory(kind), to);
        bulk.SetAttribute("SendSize", UintegerValue(14480));
        bulk.Install(node);
        return;
    }
    const uint64_t rate = rates[rates.size() > 1 ? user : 0].GetBitRate();
    if (rate == 0)
    {
        return;
    }
    OnOffHelper source(GetSocketFactory(kind), to);
    source.SetConstantRate(DataRate(kind == Kind::BURSTY ? 4 * rate : rate), packetBytes);
    source.SetAttribute("OnTime", StringValue("ns3::ConstantRandomVariable[Constant=1e9]"));
    if (kind == Kind::BURSTY)
    {
        source.SetAttribute("OnTime", StringValue("ns3::ExponentialRandomVariable[Mean=0.1]"));
        source.SetAttribute("OffTime", StringValue("ns3::ExponentialRandomVariable[Mean=0.3]"));
    }
    const auto application = DynamicCast<OnOffApplication>(source.Install(node).Get(0));
    const int64_t stream = FIRST_STREAM + 8 * int64_t{user};
    application->AssignStreams(stream + 1);

    // Sources in step would all meet in the same slots.
    const auto phase = CreateObject<UniformRandomVariable>();
    phase->SetStream(stream);
    application->SetStartTime(
        Seconds(phase->GetValue(0, 8.0 * packetBytes / static_cast<double>(rate))));
}

} // namespace ns3::cellfree

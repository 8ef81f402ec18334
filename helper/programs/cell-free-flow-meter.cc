// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-flow-meter.h"

#include "ns3/inet-socket-address.h"
#include "ns3/ipv4.h"
#include "ns3/simulator.h"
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
        return sizeof(timeStep);
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU64(timeStep);
    }

    void Deserialize(TagBuffer buffer) override
    {
        timeStep = buffer.ReadU64();
    }

    void Print(std::ostream& stream) const override
    {
        stream << TimeStep(timeStep);
    }

    uint64_t timeStep{0};
};

using Flow = FlowMeter::Flow;

void
OnSend(Flow* flow,
       const Ipv4Header& /* header */,
       Ptr<const Packet> packet,
       uint32_t /* interface */)
{
    ++flow->sent;
    DepartureTag tag;
    tag.timeStep = Simulator::Now().GetTimeStep();
    packet->AddByteTag(tag);
}

void
OnDeviceDrop(Flow* flow, Ptr<const Packet> /* frame */, DropReason /* reason */)
{
    ++flow->dropped;
}

void
OnDiscDrop(Flow* flow, Ptr<const QueueDiscItem> /* item */)
{
    ++flow->dropped;
}

void
OnBlock(Flow* flow, const BlockReport& report)
{
    flow->linkBits += report.decoded ? report.bits : 0;
}

void
OnStarved(Flow* flow, bool /* before */, bool now)
{
    flow->starved |= now;
}

} // namespace

FlowMeter::FlowMeter(const CellFreeNetwork& network, Ptr<PacketSink> sink)
    : flows(network.GetUeDevices().GetN()),
      m_network(network)
{
    for (uint32_t k = 0; k < flows.size(); ++k)
    {
        const auto device = network.GetUeDevice(k);
        const auto ip = device->GetNode()->GetObject<Ipv4>();
        m_userOfAddress[ip->GetAddress(ip->GetInterfaceForDevice(device), 0).GetLocal()] = k;
        m_discs.push_back(
            device->GetNode()->GetObject<TrafficControlLayer>()->GetRootQueueDiscOnDevice(device));
        ip->TraceConnectWithoutContext("SendOutgoing", MakeBoundCallback(&OnSend, &flows[k]));
        m_discs[k]->TraceConnectWithoutContext("Drop", MakeBoundCallback(&OnDiscDrop, &flows[k]));
        device->TraceConnectWithoutContext("Drop", MakeBoundCallback(&OnDeviceDrop, &flows[k]));
        device->TraceConnectWithoutContext("UplinkBlock", MakeBoundCallback(&OnBlock, &flows[k]));
        device->TraceConnectWithoutContext("Starved", MakeBoundCallback(&OnStarved, &flows[k]));
    }
    sink->GetNode()->GetObject<Ipv4>()->TraceConnectWithoutContext(
        "LocalDeliver",
        MakeCallback(&FlowMeter::Deliver, this));
    sink->TraceConnectWithoutContext("Rx", MakeCallback(&FlowMeter::Consume, this));
}

void
FlowMeter::Deliver(const Ipv4Header& header, Ptr<const Packet> packet, uint32_t /* interface */)
{
    DepartureTag tag;
    if (packet->FindFirstMatchingByteTag(tag))
    {
        Flow& flow = flows[m_userOfAddress.at(header.GetSource())];
        const double seconds =
            1e-9 *
            static_cast<double>((Simulator::Now() - TimeStep(tag.timeStep)).GetNanoSeconds());
        ++flow.received;
        flow.delays.Add(seconds);
        allDelays.Add(seconds);
    }
}

void
FlowMeter::Consume(Ptr<const Packet> packet, const Address& from)
{
    flows[m_userOfAddress.at(InetSocketAddress::ConvertFrom(from).GetIpv4())].payloadBytes +=
        packet->GetSize();
}

uint64_t
FlowMeter::CountPending(uint32_t user) const
{
    return m_discs[user]->GetNPackets() + m_network.GetUeDevice(user)->GetNPendingPackets();
}

} // namespace ns3::cellfree

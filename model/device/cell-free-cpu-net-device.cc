// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-cpu-net-device.h"

#include "../phy/cell-free-air.h"
#include "cell-free-backpressure.h"
#include "cell-free-relay.h"

#include "ns3/ethernet-header.h"
#include "ns3/traffic-control-layer.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(CpuNetDevice);

TypeId
CpuNetDevice::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::CpuNetDevice")
                            .SetParent<PacketNetDevice>()
                            .SetGroupName("CellFree")
                            .AddConstructor<CpuNetDevice>();
    return tid;
}

bool
CpuNetDevice::Dispatch(Ptr<Packet> frame, uint32_t receiver)
{
    const auto& ues = GetAir()->ues;
    if (receiver == AddressBook::EVERYONE)
    {
        return Broadcast(frame, AddressBook::NOBODY);
    }
    if (receiver >= ues.size() || !ues[receiver]->IsEnabled())
    {
        Drop(frame,
             receiver >= ues.size() ? DropReason::NO_DESTINATION : DropReason::SWITCHED_OFF,
             false);
        return false;
    }
    return Enqueue(frame, receiver);
}

bool
CpuNetDevice::Broadcast(Ptr<Packet> frame, uint32_t except)
{
    const auto& ues = GetAir()->ues;
    bool queued = false;
    for (uint32_t k = 0; k < ues.size(); ++k)
    {
        if (k != except && ues[k]->IsEnabled())
        {
            queued |= Relay(frame, k);
        }
    }
    return queued;
}

bool
CpuNetDevice::Relay(Ptr<const Packet> frame, uint32_t user)
{
    if (user >= GetAir()->ues.size() || !m_backpressure->FindDisc(user))
    {
        return Dispatch(frame->Copy(), user);
    }
    GetNode()->GetObject<TrafficControlLayer>()->Send(this, MakeRelayItem(*frame, user));
    return true;
}

uint32_t
CpuNetDevice::FindLane(const QueueItem& item) const
{
    RelayTag relay;
    if (item.GetPacket()->PeekPacketTag(relay))
    {
        return relay.user;
    }
    return GetAir() ? GetAir()->addresses.Resolve(item, *this) : AddressBook::NOBODY;
}

void
CpuNetDevice::Receive(Ptr<Packet> frame, uint32_t sender)
{
    EthernetHeader header(false);
    frame->PeekHeader(header);
    const uint32_t receiver = GetAir()->addresses.Find(header.GetDestination());
    if (receiver == AddressBook::EVERYONE)
    {
        Broadcast(frame, sender);
    }
    if (receiver == AddressBook::EVERYONE || receiver == AddressBook::CPU)
    {
        Deliver(frame);
        return;
    }
    m_snifferTrace(frame);
    Relay(frame, receiver);
}

} // namespace ns3::cellfree

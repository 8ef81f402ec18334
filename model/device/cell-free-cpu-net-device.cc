// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-cpu-net-device.h"

#include "cell-free-layers.h"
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

void
CpuNetDevice::DoAttach(NetworkLayers& layers)
{
    layers.GetMac().SetCpu(
        {&CreateBuffer(AddressBook::CPU, layers.GetState().GetNUsers()),
         GetNode()->GetId(),
         [this](Ptr<Packet> frame, uint32_t user) { ReceiveFrom(frame, user); }});
}

bool
CpuNetDevice::Dispatch(Ptr<Packet> frame, uint32_t receiver)
{
    const auto& usersOn = GetLayers()->GetState().GetUsersOn();
    if (receiver == AddressBook::EVERYONE)
    {
        return Broadcast(frame, AddressBook::NOBODY);
    }
    if (receiver >= usersOn.size() || !usersOn[receiver])
    {
        GetBuffer().Refuse(frame,
                           receiver >= usersOn.size() ? DropReason::NO_DESTINATION
                                                      : DropReason::SWITCHED_OFF);
        return false;
    }
    return Enqueue(frame, receiver);
}

bool
CpuNetDevice::Broadcast(Ptr<Packet> frame, uint32_t except)
{
    const auto& usersOn = GetLayers()->GetState().GetUsersOn();
    bool queued = false;
    for (uint32_t k = 0; k < usersOn.size(); ++k)
    {
        if (k != except && usersOn[k])
        {
            queued |= Relay(frame, k);
        }
    }
    return queued;
}

bool
CpuNetDevice::Relay(Ptr<const Packet> frame, uint32_t user)
{
    if (user >= GetLayers()->GetState().GetNUsers() || !GetBuffer().HasDisc(user))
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
    return GetLayers() ? GetLayers()->GetAddressBook().Resolve(item, AddressBook::CPU)
                       : AddressBook::NOBODY;
}

void
CpuNetDevice::ReceiveFrom(Ptr<Packet> frame, uint32_t sender)
{
    EthernetHeader header(false);
    frame->PeekHeader(header);
    const uint32_t receiver = GetLayers()->GetAddressBook().Find(header.GetDestination());
    if (receiver == AddressBook::EVERYONE)
    {
        Broadcast(frame, sender);
    }
    const bool isForThis = receiver == AddressBook::EVERYONE || receiver == AddressBook::CPU;
    Receive(frame, header, isForThis);
    if (!isForThis)
    {
        Relay(frame, receiver);
    }
}

} // namespace ns3::cellfree

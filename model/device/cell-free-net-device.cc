// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-net-device.h"

#include "cell-free-channel.h"
#include "cell-free-layers.h"

#include "ns3/node.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(CellFreeNetDevice);

TypeId
CellFreeNetDevice::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::cellfree::CellFreeNetDevice").SetParent<NetDevice>().SetGroupName("CellFree");
    return tid;
}

CellFreeNetDevice::CellFreeNetDevice()
    : m_address(Mac48Address::Allocate())
{
}

CellFreeNetDevice::~CellFreeNetDevice() = default;

void
CellFreeNetDevice::DoDispose()
{
    if (GetLayers())
    {
        GetLayers()->Release(); // They call back into their devices
    }
    m_node = nullptr;
    m_channel = nullptr;
    m_receive.Nullify();
    m_promiscuousReceive.Nullify();
    m_linkChanged = {};
    NetDevice::DoDispose();
}

void
CellFreeNetDevice::Attach(Ptr<CellFreeChannel> channel, uint32_t index)
{
    m_channel = channel;
    m_index = index;
    DoAttach(channel->GetLayers());
}

NetworkLayers*
CellFreeNetDevice::GetLayers() const
{
    return m_channel && m_channel->GetLayers().IsAlive() ? &m_channel->GetLayers() : nullptr;
}

void
CellFreeNetDevice::PassUp(Ptr<Packet> packet, uint16_t protocol, Mac48Address from, Mac48Address to)
{
    if (!m_promiscuousReceive.IsNull())
    {
        const PacketType type = to.IsBroadcast() ? PACKET_BROADCAST
                                : to.IsGroup()   ? PACKET_MULTICAST
                                                 : PACKET_HOST;
        m_promiscuousReceive(this, packet, protocol, from, to, type);
    }
    m_receive(this, packet, protocol, from);
}

bool
CellFreeNetDevice::SetLinkUp(bool up)
{
    if (up == m_linkUp)
    {
        return false;
    }
    m_linkUp = up;
    m_linkChanged();
    return true;
}

uint32_t
CellFreeNetDevice::GetIndex() const
{
    return m_index;
}

void
CellFreeNetDevice::SetIfIndex(uint32_t index)
{
    m_ifIndex = index;
}

uint32_t
CellFreeNetDevice::GetIfIndex() const
{
    return m_ifIndex;
}

Ptr<Channel>
CellFreeNetDevice::GetChannel() const
{
    return m_channel;
}

void
CellFreeNetDevice::SetAddress(Address address)
{
    m_address = Mac48Address::ConvertFrom(address);
}

Address
CellFreeNetDevice::GetAddress() const
{
    return m_address;
}

bool
CellFreeNetDevice::SetMtu(uint16_t mtu)
{
    m_mtu = mtu;
    return true;
}

uint16_t
CellFreeNetDevice::GetMtu() const
{
    return m_mtu;
}

bool
CellFreeNetDevice::IsLinkUp() const
{
    return m_linkUp;
}

void
CellFreeNetDevice::AddLinkChangeCallback(Callback<void> callback)
{
    m_linkChanged.ConnectWithoutContext(callback);
}

bool
CellFreeNetDevice::IsBroadcast() const
{
    return true;
}

Address
CellFreeNetDevice::GetBroadcast() const
{
    return Mac48Address::GetBroadcast();
}

bool
CellFreeNetDevice::IsMulticast() const
{
    return true;
}

Address
CellFreeNetDevice::GetMulticast(Ipv4Address group) const
{
    return Mac48Address::GetMulticast(group);
}

Address
CellFreeNetDevice::GetMulticast(Ipv6Address group) const
{
    return Mac48Address::GetMulticast(group);
}

bool
CellFreeNetDevice::IsBridge() const
{
    return false;
}

bool
CellFreeNetDevice::IsPointToPoint() const
{
    return false;
}

bool
CellFreeNetDevice::SendFrom(Ptr<Packet> /* packet */,
                            const Address& /* source */,
                            const Address& /* destination */,
                            uint16_t /* protocol */)
{
    NS_FATAL_ERROR("cell-free: the devices cannot send from another address; route, do not bridge");
}

Ptr<Node>
CellFreeNetDevice::GetNode() const
{
    return m_node;
}

void
CellFreeNetDevice::SetNode(Ptr<Node> node)
{
    m_node = node;
}

bool
CellFreeNetDevice::NeedsArp() const
{
    // One lost ARP exchange would block a flow for 100 s. AddressBook finds the receiver instead.
    return false;
}

void
CellFreeNetDevice::SetReceiveCallback(ReceiveCallback callback)
{
    m_receive = callback;
}

void
CellFreeNetDevice::SetPromiscReceiveCallback(PromiscReceiveCallback callback)
{
    m_promiscuousReceive = callback;
}

bool
CellFreeNetDevice::SupportsSendFrom() const
{
    return false;
}

} // namespace ns3::cellfree

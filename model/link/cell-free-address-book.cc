// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-address-book.h"

#include "cell-free-air.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/ipv6-queue-disc-item.h"
#include "ns3/ipv6-route.h"
#include "ns3/ipv6-routing-protocol.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

namespace ns3::cellfree
{

namespace
{

constexpr uint16_t IPV4_TYPE = 0x0800;
constexpr uint16_t IPV6_TYPE = 0x86dd;

/// The gateway that a node's routing names for a destination, or the address "any".
template <typename Ip, typename IpHeader, typename IpAddress>
IpAddress
AskRouting(Ptr<NetDevice> device, IpAddress destination)
{
    const auto ip = device->GetNode()->GetObject<Ip>();
    if (!ip || !ip->GetRoutingProtocol())
    {
        return IpAddress::GetAny();
    }
    IpHeader header;
    header.SetDestination(destination);
    Socket::SocketErrno error{};
    const auto route =
        ip->GetRoutingProtocol()->RouteOutput(Create<Packet>(), header, device, error);
    return route ? route->GetGateway() : IpAddress::GetAny();
}

Ipv4Address
FindGateway(Ptr<NetDevice> device, Ipv4Address destination)
{
    return AskRouting<Ipv4, Ipv4Header>(device, destination);
}

Ipv6Address
FindGateway(Ptr<NetDevice> device, Ipv6Address destination)
{
    return AskRouting<Ipv6, Ipv6Header>(device, destination);
}

} // namespace

AddressBook::AddressBook(const Air& air)
    : m_air(air)
{
}

uint32_t
AddressBook::Find(Mac48Address address) const
{
    if (address == m_air.cpu->m_address)
    {
        return CPU;
    }
    if (address.IsGroup())
    {
        return EVERYONE;
    }
    for (const auto& ue : m_air.ues)
    {
        if (ue->m_address == address)
        {
            return ue->GetIndex();
        }
    }
    return NOBODY;
}

std::pair<uint32_t, Mac48Address>
AddressBook::Resolve(const Packet& packet,
                     Mac48Address given,
                     uint16_t protocol,
                     const CellFreeNetDevice& sender)
{
    constexpr uint32_t ipv4Destination = 16;
    constexpr uint32_t ipv6Destination = 24;
    std::array<uint8_t, 40> start{};
    uint32_t receiver = NOBODY;
    if (given.IsBroadcast() && protocol == IPV4_TYPE && packet.CopyData(start.data(), 20) == 20)
    {
        receiver = FindNextHop(Ipv4Address::Deserialize(&start[ipv4Destination]), sender);
    }
    else if (given.IsBroadcast() && protocol == IPV6_TYPE &&
             packet.CopyData(start.data(), 40) == 40)
    {
        receiver = FindNextHop(Ipv6Address::Deserialize(&start[ipv6Destination]), sender);
    }
    else
    {
        return {Find(given), given};
    }
    if (receiver == CPU)
    {
        return {receiver, m_air.cpu->m_address};
    }
    return {receiver, receiver < m_air.ues.size() ? m_air.ues[receiver]->m_address : given};
}

uint32_t
AddressBook::Resolve(const QueueItem& item, const CellFreeNetDevice& sender)
{
    if (const auto* ipv4 = dynamic_cast<const Ipv4QueueDiscItem*>(&item))
    {
        return FindNextHop(ipv4->GetHeader().GetDestination(), sender);
    }
    if (const auto* ipv6 = dynamic_cast<const Ipv6QueueDiscItem*>(&item))
    {
        return FindNextHop(ipv6->GetHeader().GetDestination(), sender);
    }
    return NOBODY;
}

template <typename IpAddress>
uint32_t
AddressBook::FindNextHop(IpAddress destination, const CellFreeNetDevice& sender)
{
    if (Simulator::Now() >= m_nextScan)
    {
        Scan();
    }
    const uint32_t owner = FindOwner(destination);
    if (owner != NOBODY)
    {
        return owner;
    }
    if (&sender != PeekPointer(m_air.cpu))
    {
        return CPU;
    }
    const IpAddress gateway = FindGateway(m_air.cpu, destination);
    const IpAddress next = gateway.IsAny() ? destination : gateway;
    if (FindOwner(next) == NOBODY)
    {
        Scan(); // The address may be new
    }
    return FindOwner(next);
}

uint32_t
AddressBook::FindOwner(Ipv4Address address) const
{
    const auto entry = m_ipv4.find(address);
    if (entry != m_ipv4.end())
    {
        return entry->second;
    }
    return address.IsBroadcast() || address.IsMulticast() ? EVERYONE : NOBODY;
}

uint32_t
AddressBook::FindOwner(Ipv6Address address) const
{
    const auto entry = m_ipv6.find(address);
    if (entry != m_ipv6.end())
    {
        return entry->second;
    }
    return address.IsMulticast() ? EVERYONE : NOBODY;
}

void
AddressBook::Scan()
{
    m_ipv4.clear();
    m_ipv6.clear();
    Scan(m_air.cpu, CPU);
    for (const auto& ue : m_air.ues)
    {
        Scan(ue, ue->GetIndex());
    }
    m_nextScan = Simulator::Now() + MilliSeconds(100);
}

void
AddressBook::Scan(Ptr<NetDevice> device, uint32_t receiver)
{
    const Ptr<Node> node = device->GetNode();
    if (const auto ipv4 = node ? node->GetObject<Ipv4>() : Ptr<Ipv4>())
    {
        const int32_t interface = ipv4->GetInterfaceForDevice(device);
        for (uint32_t i = 0; interface >= 0 && i < ipv4->GetNAddresses(interface); ++i)
        {
            m_ipv4.emplace(ipv4->GetAddress(interface, i).GetBroadcast(), EVERYONE);
            m_ipv4[ipv4->GetAddress(interface, i).GetLocal()] = receiver;
        }
    }
    if (const auto ipv6 = node ? node->GetObject<Ipv6>() : Ptr<Ipv6>())
    {
        const int32_t interface = ipv6->GetInterfaceForDevice(device);
        for (uint32_t i = 0; interface >= 0 && i < ipv6->GetNAddresses(interface); ++i)
        {
            m_ipv6[ipv6->GetAddress(interface, i).GetAddress()] = receiver;
        }
    }
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-address-book.h"

#include "../mac/cell-free-frame.h"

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

/// The gateway that a node's routing names for a destination, or the address "any".
template <typename Ip, typename IpHeader, typename IpAddress>
IpAddress
AskRouting(Ptr<NetDevice> device, IpAddress destination, const Packet& probe)
{
    const auto ip = device->GetNode()->GetObject<Ip>();
    if (!ip || !ip->GetRoutingProtocol())
    {
        return IpAddress::GetAny();
    }
    IpHeader header;
    header.SetDestination(destination);
    Socket::SocketErrno error{};
    const auto route = ip->GetRoutingProtocol()->RouteOutput(probe.Copy(), header, device, error);
    return route ? route->GetGateway() : IpAddress::GetAny();
}

Ipv4Address
FindGateway(Ptr<NetDevice> device, Ipv4Address destination, const Packet& probe)
{
    return AskRouting<Ipv4, Ipv4Header>(device, destination, probe);
}

Ipv6Address
FindGateway(Ptr<NetDevice> device, Ipv6Address destination, const Packet& probe)
{
    return AskRouting<Ipv6, Ipv6Header>(device, destination, probe);
}

} // namespace

void
AddressBook::Add(uint32_t receiver, Ptr<NetDevice> device, const Mac48Address& address)
{
    if (receiver == CPU)
    {
        m_cpu = {device, &address};
        return;
    }
    m_users.resize(std::max<std::size_t>(m_users.size(), receiver + 1));
    m_users[receiver] = {device, &address};
}

std::size_t
AddressBook::GetNDevices() const
{
    return m_cpu.device ? 1 + m_users.size() : 0;
}

const AddressBook::Entry&
AddressBook::GetEntry(uint32_t receiver) const
{
    return receiver == CPU ? m_cpu : m_users[receiver];
}

Ptr<NetDevice>
AddressBook::GetDevice(uint32_t receiver) const
{
    return GetEntry(receiver).device;
}

uint32_t
AddressBook::Find(Mac48Address address) const
{
    if (address == *m_cpu.address)
    {
        return CPU;
    }
    if (address.IsGroup())
    {
        return EVERYONE;
    }
    for (uint32_t k = 0; k < m_users.size(); ++k)
    {
        if (*m_users[k].address == address)
        {
            return k;
        }
    }
    return NOBODY;
}

std::pair<uint32_t, Mac48Address>
AddressBook::Resolve(const Packet& packet, Mac48Address given, uint16_t protocol, uint32_t sender)
{
    constexpr uint32_t ipv4Destination = 16;
    constexpr uint32_t ipv6Destination = 24;
    std::array<uint8_t, IPV6_HEADER_BYTES> start{};
    uint32_t receiver = NOBODY;
    if (given.IsBroadcast() && protocol == IPV4_TYPE &&
        packet.CopyData(start.data(), IPV4_HEADER_BYTES) == IPV4_HEADER_BYTES)
    {
        receiver = FindNextHop(Ipv4Address::Deserialize(&start[ipv4Destination]), sender);
    }
    else if (given.IsBroadcast() && protocol == IPV6_TYPE &&
             packet.CopyData(start.data(), IPV6_HEADER_BYTES) == IPV6_HEADER_BYTES)
    {
        receiver = FindNextHop(Ipv6Address::Deserialize(&start[ipv6Destination]), sender);
    }
    else
    {
        return {Find(given), given};
    }
    const bool single = receiver != EVERYONE && receiver != NOBODY;
    return {receiver, single ? *GetEntry(receiver).address : given};
}

uint32_t
AddressBook::Resolve(const QueueItem& item, uint32_t sender)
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
AddressBook::FindNextHop(IpAddress destination, uint32_t sender)
{
    if (Simulator::Now() >= m_nextScan)
    {
        Scan();
    }
    // Any detour would end at the CPU too, so an old answer cannot misdeliver such a packet.
    const uint32_t addressee = FindOwner(destination);
    const bool isForCpu = addressee == CPU && sender != CPU;
    if (addressee == EVERYONE || (isForCpu && m_reachesCpu[sender]))
    {
        return addressee;
    }
    if (!m_probe)
    {
        m_probe = Create<Packet>();
    }
    const bool fromCpu = sender == CPU;
    const IpAddress gateway = FindGateway(GetDevice(sender), destination, *m_probe);

    // An on-demand protocol that has just lost its route names the loopback.
    const IpAddress next = gateway.IsAny() || gateway.IsLocalhost() ? destination : gateway;
    if (FindOwner(next) == NOBODY && (fromCpu || next != destination))
    {
        Scan(); // The address may be new
    }
    const uint32_t owner = FindOwner(next);
    if (isForCpu)
    {
        m_reachesCpu[sender] = owner == CPU;
    }
    return owner == NOBODY && !fromCpu ? CPU : owner;
}

uint32_t
AddressBook::FindOwner(Ipv4Address address) const
{
    const auto entry = m_ipv4.find(address.Get());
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
    m_reachesCpu.assign(m_users.size(), false);
    Scan(m_cpu.device, CPU);
    for (uint32_t k = 0; k < m_users.size(); ++k)
    {
        Scan(m_users[k].device, k);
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
            m_ipv4.emplace(ipv4->GetAddress(interface, i).GetBroadcast().Get(), EVERYONE);
            m_ipv4[ipv4->GetAddress(interface, i).GetLocal().Get()] = receiver;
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

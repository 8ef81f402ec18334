// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-udp-fronthaul.h"

#include "ns3/abort.h"
#include "ns3/cell-free-net-device.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/node.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

struct WiredAddress
{
    Address host;
    Address subnet;
};

/// A node's addresses of one IP version, but for loopback, link-local and the radio's.
std::vector<WiredAddress>
ListWiredAddresses(Ptr<Node> node, bool useIpv4)
{
    std::vector<WiredAddress> list;
    const auto ipv4 = useIpv4 ? node->GetObject<Ipv4>() : Ptr<Ipv4>();
    for (uint32_t i = 1; ipv4 && i < ipv4->GetNInterfaces(); ++i)
    {
        if (ipv4->GetNAddresses(i) > 0 && !DynamicCast<CellFreeNetDevice>(ipv4->GetNetDevice(i)))
        {
            const auto address = ipv4->GetAddress(i, 0);
            list.push_back({address.GetLocal(), address.GetLocal().CombineMask(address.GetMask())});
        }
    }
    const auto ipv6 = useIpv4 ? Ptr<Ipv6>() : node->GetObject<Ipv6>();
    for (uint32_t i = 1; ipv6 && i < ipv6->GetNInterfaces(); ++i)
    {
        for (uint32_t j = 0;
             j < ipv6->GetNAddresses(i) && !DynamicCast<CellFreeNetDevice>(ipv6->GetNetDevice(i));
             ++j)
        {
            const auto address = ipv6->GetAddress(i, j);
            if (address.GetScope() == Ipv6InterfaceAddress::GLOBAL)
            {
                list.push_back({address.GetAddress(),
                                address.GetAddress().CombinePrefix(address.GetPrefix())});
            }
        }
    }
    return list;
}

/// A socket on a free port, so that it collides with no application and no other network.
Ptr<Socket>
OpenSocket(Ptr<Node> node, bool useIpv4)
{
    auto socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    NS_ABORT_MSG_IF((useIpv4 ? socket->Bind() : socket->Bind6()) != 0,
                    "cell-free: node " << node->GetId()
                                       << " has no free UDP port for the fronthaul");
    return socket;
}

/// Where a socket is reached through one of its node's addresses.
Address
GetEndPoint(Ptr<Socket> socket, const Address& host)
{
    Address name;
    socket->GetSockName(name);
    if (Ipv4Address::IsMatchingType(host))
    {
        return InetSocketAddress(Ipv4Address::ConvertFrom(host),
                                 InetSocketAddress::ConvertFrom(name).GetPort());
    }
    return Inet6SocketAddress(Ipv6Address::ConvertFrom(host),
                              Inet6SocketAddress::ConvertFrom(name).GetPort());
}

} // namespace

UdpFronthaul::UdpFronthaul(const ControlPort& port)
    : m_port(port)
{
    const bool useIpv4 = !ListWiredAddresses(port.GetApNode(0), true).empty();
    const auto require = [useIpv4](Ptr<Node> node) {
        auto list = ListWiredAddresses(node, useIpv4);
        NS_ABORT_MSG_IF(list.empty(),
                        "cell-free: the UDP fronthaul needs an IP address on node "
                            << node->GetId()
                            << "; join the APs to the CPU, for example with "
                               "CellFreeHelper::InstallFronthaulStar()");
        return list;
    };
    const Ptr<Node> cpuNode = port.GetCpuDevice()->GetNode();
    const auto cpuAddresses = require(cpuNode);
    m_cpuSocket = OpenSocket(cpuNode, useIpv4);
    m_cpuSocket->SetRecvCallback(MakeCallback(&UdpFronthaul::ReceiveAtCpu, this));
    for (uint32_t m = 0; m < port.GetNAps(); ++m)
    {
        // A shared subnet needs no routes, so it goes first.
        const auto own = require(port.GetApNode(m));
        auto pair = std::pair(own.front(), cpuAddresses.front());
        for (const auto& here : own)
        {
            for (const auto& there : cpuAddresses)
            {
                pair = here.subnet == there.subnet ? std::pair(here, there) : pair;
            }
        }
        const auto socket = OpenSocket(port.GetApNode(m), useIpv4);
        socket->SetRecvCallback(MakeCallback(&UdpFronthaul::ReceiveAtAp, this));
        m_aps.push_back({socket,
                         GetEndPoint(socket, pair.first.host),
                         GetEndPoint(m_cpuSocket, pair.second.host)});
        m_apOfSocket[socket] = m;
    }
}

void
UdpFronthaul::SendReports(std::vector<Report> reports)
{
    for (auto& report : reports)
    {
        const uint32_t m = report.ap;
        ReportHeader header;
        header.report = std::move(report);
        const auto packet = Create<Packet>();
        packet->AddHeader(header);
        Simulator::ScheduleWithContext(m_port.GetApNode(m)->GetId(),
                                       Time(0),
                                       &UdpFronthaul::SendFromAp,
                                       this,
                                       m,
                                       packet);
    }
}

void
UdpFronthaul::SendFromAp(uint32_t ap, Ptr<Packet> packet)
{
    m_aps[ap].socket->SendTo(packet, 0, m_aps[ap].cpu);
}

void
UdpFronthaul::SendCommands(std::vector<Command> commands)
{
    for (uint32_t m = 0; m < commands.size(); ++m)
    {
        CommandHeader header;
        header.command = std::move(commands[m]);
        header.maskBytes = (m_port.GetAdcs()[m].size() + 7) / 8;
        NS_ABORT_MSG_IF(header.GetSerializedSize() > m_cpuSocket->GetTxAvailable(),
                        "cell-free: AP "
                            << m << " serves too many users for one UDP command; lower UsersPerAp");
        const auto packet = Create<Packet>();
        packet->AddHeader(header);
        m_cpuSocket->SendTo(packet, 0, m_aps[m].own);
    }
}

void
UdpFronthaul::ReceiveAtCpu(Ptr<Socket> socket)
{
    while (const Ptr<Packet> packet = socket->Recv())
    {
        ReportHeader header;
        const Report& report = header.report;
        if (packet->PeekHeader(header) > 0 && report.ap < m_port.GetNAps() &&
            report.antennas <= m_port.GetAdcs()[report.ap].size() &&
            report.firstUser < m_port.GetNUsers() &&
            report.gains.size() <= m_port.GetNUsers() - report.firstUser)
        {
            reportArrived(report);
        }
    }
}

void
UdpFronthaul::ReceiveAtAp(Ptr<Socket> socket)
{
    const uint32_t m = m_apOfSocket.at(socket);
    const auto fits = [&](const RunningLink& link) {
        return link.user < m_port.GetNUsers() && link.pilot < m_port.GetRadio().pilotLength &&
               (link.antennas >> m_port.GetAdcs()[m].size()).none();
    };
    while (const Ptr<Packet> packet = socket->Recv())
    {
        CommandHeader header;
        const auto& links = header.command.links;
        if (packet->PeekHeader(header) > 0 && std::all_of(links.begin(), links.end(), fits))
        {
            commandArrived(m, std::move(header.command));
        }
    }
}

} // namespace ns3::cellfree

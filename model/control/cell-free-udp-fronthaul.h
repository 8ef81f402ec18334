// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_UDP_FRONTHAUL_H
#define CELL_FREE_UDP_FRONTHAUL_H

#include "cell-free-fronthaul.h"

#include "ns3/socket.h"

#include <map>

namespace ns3::cellfree
{

/**
 * A fronthaul of UDP packets over whatever IP network joins the APs' nodes to the CPU's. It uses
 * IPv4 if the first AP has an address of that kind, and IPv6 otherwise.
 */
class UdpFronthaul : public Fronthaul
{
  public:
    /// Aborts if a node has no address. @param port must outlive the fronthaul
    explicit UdpFronthaul(const ControlPort& port);

    void SendReports(std::vector<Report> reports) override;
    void SendCommands(std::vector<Command> commands) override;

  private:
    struct ApEnd
    {
        Ptr<Socket> socket;
        Address own;
        Address cpu; //!< As this AP reaches it
    };

    void SendFromAp(uint32_t ap, Ptr<Packet> packet);
    void ReceiveAtCpu(Ptr<Socket> socket);
    void ReceiveAtAp(Ptr<Socket> socket);

    const ControlPort& m_port;
    Ptr<Socket> m_cpuSocket;
    std::vector<ApEnd> m_aps;
    std::map<Ptr<Socket>, uint32_t> m_apOfSocket;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_UDP_FRONTHAUL_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_ADDRESS_BOOK_H
#define CELL_FREE_ADDRESS_BOOK_H

#include "ns3/ipv4-address.h"
#include "ns3/ipv6-address.h"
#include "ns3/mac48-address.h"
#include "ns3/net-device.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/queue-item.h"

#include <map>
#include <unordered_map>
#include <vector>

namespace ns3::cellfree
{

/**
 * Finds the device that a packet is for. Without ARP, IP names the broadcast address as every
 * destination, so the book asks the sender's routing for the next hop, and looks up who has that
 * address.
 */
class AddressBook
{
  public:
    /// A sender or receiver is a user's index, or one of these.
    enum : uint32_t
    {
        CPU = 0xfffffffd,
        EVERYONE,
        NOBODY
    };

    /// Enters the device of a user, or of the CPU.
    /// @param address the device's own member, which is read for each packet
    void Add(uint32_t receiver, Ptr<NetDevice> device, const Mac48Address& address);

    /// @return the users' devices and the CPU's together
    std::size_t GetNDevices() const;

    /// @param receiver a user, or CPU
    Ptr<NetDevice> GetDevice(uint32_t receiver) const;

    uint32_t Find(Mac48Address address) const;

    /// The receiver of a packet that a device was given, and the address to put on its frame.
    std::pair<uint32_t, Mac48Address> Resolve(const Packet& packet,
                                              Mac48Address given,
                                              uint16_t protocol,
                                              uint32_t sender);

    /// The receiver of a packet that is still in traffic control.
    uint32_t Resolve(const QueueItem& item, uint32_t sender);

  private:
    /// The next hop towards an IP address. A user sends what it cannot place to the CPU.
    template <typename IpAddress>
    uint32_t FindNextHop(IpAddress destination, uint32_t sender);

    uint32_t FindOwner(Ipv4Address address) const;
    uint32_t FindOwner(Ipv6Address address) const;

    /// Reads the nodes' addresses again.
    void Scan();
    void Scan(Ptr<NetDevice> device, uint32_t receiver);

    struct Entry
    {
        Ptr<NetDevice> device;
        const Mac48Address* address{nullptr};
    };

    const Entry& GetEntry(uint32_t receiver) const;

    Entry m_cpu;
    std::vector<Entry> m_users;
    std::unordered_map<uint32_t, uint32_t> m_ipv4;
    std::map<Ipv6Address, uint32_t> m_ipv6;
    std::vector<bool> m_reachesCpu; //!< By user, if its route to the CPU was direct since the scan
    Time m_nextScan;
    Ptr<Packet> m_probe; //!< Routing protocols write on the packet that they are asked about
};

} // namespace ns3::cellfree

#endif // CELL_FREE_ADDRESS_BOOK_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TRAFFIC_H
#define CELL_FREE_TRAFFIC_H

#include "../../../model/base/cell-free-text.h"

#include "ns3/cell-free-network.h"
#include "ns3/data-rate.h"
#include "ns3/inet-socket-address.h"
#include "ns3/packet-sink.h"

namespace ns3::cellfree
{

/// What each user of a packet run sends to the CPU, or gets from it.
struct Traffic
{
    enum class Kind
    {
        UDP,       //!< At a constant rate
        SATURATED, //!< UDP that keeps the device's queue full
        BURSTY, //!< UDP in exponential bursts of 100 ms at four times the rate, with pauses of 300
                //!< ms
        TCP     //!< A bulk transfer
    };

    /**
     * Sizes the queue discs and IP's reassembly for this traffic, unless their attributes have been
     * set. Call it before the internet stack is installed. Refuses a queue that holds no frame.
     */
    void Prepare(const CellFreeNetwork& network) const;

    /// Puts a sink on a node.
    Ptr<PacketSink> InstallSink(Ptr<Node> node) const;

    /**
     * Starts a source for a user now.
     * @param device the one through which it sends: the user's own, or the CPU's
     * @param duration after which the source stops, or nothing if it never does
     */
    void Start(uint32_t user,
               Ptr<NetDevice> device,
               Ipv4Address sink,
               std::optional<Time> duration = {}) const;

    Kind kind{Kind::UDP};
    std::vector<DataRate> rates{DataRate(2000000)}; //!< One for all users, or one for each
    uint32_t packetBytes{1200};                     //!< Of UDP payload
};

constexpr Choices<Traffic::Kind, 4> TRAFFIC_KINDS{{{Traffic::Kind::UDP, "udp"},
                                                   {Traffic::Kind::SATURATED, "saturated"},
                                                   {Traffic::Kind::BURSTY, "bursty"},
                                                   {Traffic::Kind::TCP, "tcp"}}};

} // namespace ns3::cellfree

#endif // CELL_FREE_TRAFFIC_H

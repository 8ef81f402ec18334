// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_FLOW_METER_H
#define CELL_FREE_FLOW_METER_H

#include "cell-free-delay-histogram.h"

#include "ns3/cell-free-network.h"
#include "ns3/ipv4-header.h"
#include "ns3/packet-sink.h"
#include "ns3/queue-disc.h"

#include <map>
#include <optional>

namespace ns3::cellfree
{

/// Counts each user's IPv4 packets in one direction. Each count has its own source,
/// and a packet in fragments counts once.
class FlowMeter
{
  public:
    /// What has become of a packet that is larger than the MTU.
    struct Fragments
    {
        uint32_t underWay;
        bool lost;
    };

    /// What has become of a user's transport blocks.
    struct Blocks
    {
        void Add(const BlockReport& report);

        /// Of the first transmissions; 0 if there was none.
        double GetErrorRate() const;

        /// Of the first transmissions; none if they had no MCS.
        std::optional<double> GetMeanMcs() const;

        Blocks& operator+=(const Blocks& other);

        uint64_t first{0};   //!< Those that HARQ did not combine with earlier ones
        uint64_t failed{0};  //!< Of the first
        uint64_t withMcs{0}; //!< Of the first
        uint64_t mcsSum{0};
        uint64_t retransmissions{0}; //!< With or without HARQ
    };

    struct Flow
    {
        uint64_t sent{0};         //!< By the sender's IP layer
        uint64_t received{0};     //!< By the receiver's IP layer
        uint64_t dropped{0};      //!< By the sender's queue disc or device, in whole or in part
        uint64_t payloadBytes{0}; //!< At the sink
        double linkBits{0};       //!< In decoded blocks
        DelayHistogram delays;    //!< From IP layer to IP layer
        bool unserved{false};     //!< It had data but no power or link, except while joining
        bool belowMcs{false};     //!< It had data but too low a SINR for any MCS, likewise
        Blocks blocks;
        bool starvedNow{false};
        Time starvedSince;
        uint64_t offeredBytes{0}; //!< The payload of the sent packets
        Time joinedBy; //!< Until then a user who has just entered waits for its first allocation
        std::map<uint32_t, Fragments> fragmented; //!< By serial number, until they are settled
    };

    /// Of the uplink. The devices must have their addresses and queue discs.
    FlowMeter(const CellFreeNetwork& network, Ptr<PacketSink> sink);

    /// Of the downlink, with a sink on each user.
    FlowMeter(const CellFreeNetwork& network, const std::vector<Ptr<PacketSink>>& sinks);

    FlowMeter(const FlowMeter&) = delete;

    LinkDirection GetDirection() const;

    /// The downlink has no trace of starvation, so this looks for it now.
    void LookForStarvation();

    /// A user has entered. Having no power marks it as starved only after this time.
    void Excuse(uint32_t user, Time time);

    /// Flow::dropped, and the packets whose fragments came too far apart to be joined.
    uint64_t CountDropped(uint32_t user) const;

    /// The packets of a user in the sender's queue disc and device.
    uint64_t CountPending(uint32_t user) const;

    /// The delays of all users.
    DelayHistogram GatherDelays() const;

    std::vector<Flow> flows;
    Time patience; //!< A user who waits no longer than this for a rate is not starved

  private:
    FlowMeter(const CellFreeNetwork& network, LinkDirection direction);

    /// @return the number of users if none has it
    uint32_t FindUser(Ipv4Address address) const;

    void WatchSender(Ptr<PacketNetDevice> device);
    void WatchReceiver(Ptr<PacketNetDevice> device);
    static void OnStarved(FlowMeter* meter, uint32_t user, bool before, bool now);
    void JudgeStarved(uint32_t user);
    void Send(const Ipv4Header& header, Ptr<const Packet> packet, uint32_t interface);
    void Lose(const Packet& fragment);
    void LoseInDevice(Ptr<const Packet> frame, DropReason reason);
    void LoseInDisc(Ptr<const QueueDiscItem> item);
    void Arrive(Ptr<const Packet> frame);
    void Deliver(const Ipv4Header& header, Ptr<const Packet> packet, uint32_t interface);
    void Consume(Ptr<const Packet> packet, const Address& from);

    CellFreeNetwork m_network;
    LinkDirection m_direction;
    uint32_t m_mtu;
    std::vector<Ptr<QueueDisc>> m_discs; //!< By user, but for those whose shared disc holds nothing
    std::vector<uint32_t> m_addresses;   //!< By user
    std::vector<Ptr<PacketNetDevice>> m_unwatched; //!< Receivers, until a packet is fragmented
};

} // namespace ns3::cellfree

#endif // CELL_FREE_FLOW_METER_H

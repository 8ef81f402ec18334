// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PACKET_NET_DEVICE_H
#define CELL_FREE_PACKET_NET_DEVICE_H

#include "cell-free-net-device.h"

#include "ns3/queue.h"

#include <memory>
#include <ostream>
#include <vector>

namespace ns3
{
class QueueItem;
}

namespace ns3::cellfree
{

class Backpressure;
class Segmenter;
class TxQueue;

/// Why a device gave up a packet.
enum class DropReason
{
    QUEUE_FULL,     //!< No room in the transmit queue
    RETRY_LIMIT,    //!< A block with part of it failed too often
    SWITCHED_OFF,   //!< The user is switched off
    NO_DESTINATION, //!< No device of the network has its address
    TOO_LARGE       //!< Larger than the MTU
};

/// Prints a name such as "queue-full".
std::ostream& operator<<(std::ostream& stream, DropReason reason);

/**
 * @ingroup cell-free
 * A device that carries packets: the CPU's or a user's.
 *
 * Packets travel in Ethernet frames without a checksum, and the traces show those frames. They are
 * cut across slots, and arrive whole, once and in order, with their tags.
 */
class PacketNetDevice : public CellFreeNetDevice
{
  public:
    /// The signature of the trace source Drop.
    using DropCallback = void (*)(Ptr<const Packet> frame, DropReason reason);

    static TypeId GetTypeId();

    ~PacketNetDevice() override;

    /// @return the attribute TxQueue
    Ptr<Queue<Packet>> GetQueue() const;

    /// @return the packets that are queued or partly sent; a queue disc's are not included
    uint32_t GetNPendingPackets() const;

    bool Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol) override;

  private:
    friend class Air;
    friend class ControlPort;
    friend class CpuNetDevice;
    friend class SlotScheduler;
    friend class UeNetDevice;

    PacketNetDevice();

    void DoDispose() override;

    /// Sends a frame on towards a device of the AddressBook. @return whether it was queued
    virtual bool Dispatch(Ptr<Packet> frame, uint32_t receiver) = 0;

    /// The lane that a packet from above will take, or the number of lanes if it has no single one.
    virtual uint32_t FindLane(const QueueItem& item) const = 0;

    void CreateLanes(uint32_t count);

    bool Enqueue(Ptr<Packet> frame, uint32_t lane);
    bool HasData(uint32_t lane) const;

    /// The bytes that wait in a lane, and in the queue disc above it because the lane is full.
    double GetBacklogBytes(uint32_t lane) const;

    /// Takes frames from the queue until they fill a block of this size. @return whether it took
    /// any
    bool FillBlock(uint32_t lane, double capacityBits);

    /// Drops all that a lane holds.
    void Flush(uint32_t lane, DropReason reason);

    void Drop(Ptr<Packet> frame, DropReason reason, bool wasQueued);

    /// Hands a frame that arrived to the layers above.
    void Deliver(Ptr<Packet> frame);

    Ptr<TxQueue> m_queue;
    std::vector<Segmenter> m_lanes;
    std::unique_ptr<Backpressure> m_backpressure;
    TracedCallback<Ptr<const Packet>> m_txTrace;
    TracedCallback<Ptr<const Packet>> m_txBeginTrace;
    TracedCallback<Ptr<const Packet>> m_rxTrace;
    TracedCallback<Ptr<const Packet>> m_snifferTrace;
    TracedCallback<Ptr<const Packet>, DropReason> m_dropTrace;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_PACKET_NET_DEVICE_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PACKET_NET_DEVICE_H
#define CELL_FREE_PACKET_NET_DEVICE_H

#include "cell-free-net-device.h"

#include "ns3/cell-free-drop-reason.h"
#include "ns3/queue.h"

#include <memory>
#include <ostream>
#include <vector>

namespace ns3
{
class EthernetHeader;
class QueueItem;
} // namespace ns3

namespace ns3::cellfree
{

class SendBuffer;
class TxQueue;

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

    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

    ~PacketNetDevice() override;

    /// @return the attribute TxQueue
    Ptr<Queue<Packet>> GetQueue() const;

    /// @return the packets that are queued or partly sent; a queue disc's are not included
    uint32_t GetNPendingPackets() const;

    /// Queues a packet. @return false if it was dropped
    bool Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol) override;

  protected:
    PacketNetDevice();

    /// Lets go of the queue and the buffer.
    void DoDispose() override;

    /**
     * Makes the buffer, and enters the device into the address book.
     * @param self a user's index, or AddressBook::CPU
     * @param lanes the queues that it keeps apart: one at a user, and one for each user at the CPU
     */
    SendBuffer& CreateBuffer(uint32_t self, uint32_t lanes);

    /// @return what CreateBuffer() made
    SendBuffer& GetBuffer() const;

    /// @return false if the frame was dropped
    bool Enqueue(Ptr<Packet> frame, uint32_t lane);

    /// Takes a frame that has arrived, with the header at its start. It goes to the layers above if
    /// it is for this device.
    void Receive(const Ptr<Packet>& frame, const EthernetHeader& header, bool isForThis);

  private:
    /// Sends a frame on towards a receiver of the AddressBook. @return whether it was queued
    virtual bool Dispatch(Ptr<Packet> frame, uint32_t receiver) = 0;

    /// The lane that a packet from above will take, or a larger number if it has no single one.
    virtual uint32_t FindLane(const QueueItem& item) const = 0;

    uint32_t m_self{0};
    Ptr<TxQueue> m_queue;
    std::unique_ptr<SendBuffer> m_buffer;
    TracedCallback<Ptr<const Packet>> m_txTrace;
    TracedCallback<Ptr<const Packet>> m_txBeginTrace;
    TracedCallback<Ptr<const Packet>> m_rxTrace;
    TracedCallback<Ptr<const Packet>> m_snifferTrace;
    TracedCallback<Ptr<const Packet>, DropReason> m_dropTrace;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_PACKET_NET_DEVICE_H

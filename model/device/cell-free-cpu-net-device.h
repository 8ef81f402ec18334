// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CPU_NET_DEVICE_H
#define CELL_FREE_CPU_NET_DEVICE_H

#include "cell-free-packet-net-device.h"

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * The CPU's end of every user's link.
 *
 * It has a queue for each user, so that a slow user holds up no other. Like a Wi-Fi access point
 * it relays between users itself, and it sends a broadcast as a copy to each.
 */
class CpuNetDevice : public PacketNetDevice
{
  public:
    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

  private:
    void DoAttach(NetworkLayers& layers) override;
    bool Dispatch(Ptr<Packet> frame, uint32_t receiver) override;
    uint32_t FindLane(const QueueItem& item) const override;

    /// Takes a frame that a user sent, and delivers or relays it.
    void ReceiveFrom(Ptr<Packet> frame, uint32_t sender);

    /// Queues a copy of a frame for a user, through the queue disc that its other packets pass.
    bool Relay(Ptr<const Packet> frame, uint32_t user);

    /// Queues a copy for each user that is on, but for this one.
    bool Broadcast(Ptr<Packet> frame, uint32_t except);
};

} // namespace ns3::cellfree

#endif // CELL_FREE_CPU_NET_DEVICE_H

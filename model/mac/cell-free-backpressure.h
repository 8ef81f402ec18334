// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_BACKPRESSURE_H
#define CELL_FREE_BACKPRESSURE_H

#include "cell-free-tx-queue.h"

#include "ns3/event-id.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/queue-disc.h"

#include <functional>

namespace ns3::cellfree
{

/**
 * Stops the traffic control above a device while a lane of its queue is full, and pulls from it as
 * soon as the lane has room. ns-3's own wake-up is a later event in some releases, which would hold
 * each slot to one queue of packets.
 */
class Backpressure
{
  public:
    /**
     * Gives the device a transmit queue for each lane. The device and its queue must outlive this.
     * @param findLane the lane that a packet from above will take; any other number if no single
     * one
     */
    Backpressure(NetDevice& device,
                 const TxQueue& queue,
                 uint32_t lanes,
                 std::function<uint32_t(const QueueItem&)> findLane);
    Backpressure(const Backpressure&) = delete;
    ~Backpressure();

    /// Call it after a frame has entered a lane.
    void NotifyQueued(uint32_t lane, uint32_t bytes);

    /// Call it after frames have left a lane. Others may have taken their place when it returns.
    void NotifySent(uint32_t lane, uint32_t bytes);

    /// The queue disc that feeds a lane, if there is one at work.
    Ptr<QueueDisc> FindDisc(uint32_t lane) const;

    /// The bytes that wait in that disc because the lane is full.
    uint32_t GetHeldBytes(uint32_t lane) const;

  private:
    /// Under a single queue disc a full lane holds up all others, so one that stands still gives
    /// way.
    struct Stall
    {
        EventId check;
        bool declared{false}; //!< Then the lane drops its excess, and stops nothing
        Time lastSent;
    };

    /// Very many lanes share the last transmit queue, with broadcasts.
    uint32_t GetTxQueueIndex(uint32_t lane) const;

    Ptr<QueueDisc> FindRootDisc() const;

    /// Stops or starts the lane's transmit queue.
    void Update(uint32_t lane);

    void Pull(uint32_t lane);
    void DeclareStalled(uint32_t lane);

    NetDevice& m_device;
    const TxQueue& m_queue;
    std::vector<Ptr<NetDeviceQueue>> m_txQueues; //!< Of the device's NetDeviceQueueInterface
    std::vector<Stall> m_stalls;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_BACKPRESSURE_H

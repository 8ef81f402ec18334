// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TX_QUEUE_H
#define CELL_FREE_TX_QUEUE_H

#include "ns3/drop-tail-queue.h"
#include "ns3/packet.h"

#include <deque>
#include <vector>

namespace ns3::cellfree
{

/**
 * A device's transmit queue, with a drop-tail lane of MaxSize for each receiver. Its counters and
 * traces cover all lanes. It also reports all drops of its device, since FlowMonitor listens only
 * here.
 */
class TxQueue : public DropTailQueue<Packet>
{
  public:
    static TypeId GetTypeId();

    void SetNLanes(uint32_t count);

    /// Whether a lane can take one more frame of this size.
    bool HasRoom(uint32_t lane, uint32_t bytes) const;

    uint32_t CountFrames(uint32_t lane) const
    {
        return m_lanes[lane].frames.size();
    }

    bool HasFrames(uint32_t lane) const
    {
        return !m_lanes[lane].frames.empty();
    }

    uint32_t CountBytes(uint32_t lane) const
    {
        return m_lanes[lane].bytes;
    }

    /// Adds a frame to a lane that has room for it.
    void Push(uint32_t lane, Ptr<Packet> frame);

    /// Takes the oldest frame of a lane that has one.
    Ptr<Packet> Pop(uint32_t lane);

    /// Drops the frame if there are several lanes, since it names none.
    bool Enqueue(Ptr<Packet> frame) override;
    Ptr<Packet> Dequeue() override;
    Ptr<Packet> Remove() override;

    using DropTailQueue<Packet>::DropAfterDequeue;
    using DropTailQueue<Packet>::DropBeforeEnqueue;

  private:
    using Base = ns3::Queue<Packet>; //!< DropTailQueue hides its members

    struct Members
    {
        std::deque<ConstIterator> frames;
        uint32_t bytes{0};
    };

    /// The end of the base class's list, whose accessor changed in ns-3.37.
    template <typename Self>
    static auto FindEnd(const Self& queue, int) -> decltype(queue.Base::GetContainer().end());
    template <typename Self>
    static ConstIterator FindEnd(const Self& queue, long);

    /// Takes a lane's oldest frame off its books. @return where that frame is
    ConstIterator Release(uint32_t lane);

    /// The lane with the oldest frame of all. The queue must not be empty.
    uint32_t FindOldestLane() const;

    std::vector<Members> m_lanes{1};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_TX_QUEUE_H

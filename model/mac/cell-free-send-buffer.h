// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SEND_BUFFER_H
#define CELL_FREE_SEND_BUFFER_H

#include "cell-free-backpressure.h"
#include "cell-free-drop-reason.h"
#include "cell-free-segmenter.h"

namespace ns3::cellfree
{

/// All that a device has to send: for each receiver a lane of its queue, and a Segmenter behind it.
class SendBuffer
{
  public:
    /// How the buffer tells its device what happens to frames.
    struct Events
    {
        std::function<void(Ptr<const Packet>)> started; //!< Its first bits go on the air
        std::function<void(Ptr<const Packet>, DropReason)> dropped;
    };

    /// @see Backpressure::Backpressure
    SendBuffer(NetDevice& device,
               Ptr<TxQueue> queue,
               uint32_t lanes,
               std::function<uint32_t(const QueueItem&)> findLane,
               Events events);

    /// @return false if the lane was full, and the frame is dropped
    bool Enqueue(uint32_t lane, Ptr<Packet> frame);

    /// Reports a frame that is not let in.
    void Refuse(Ptr<Packet> frame, DropReason reason);

    /// Reports a frame that had left the queue as given up.
    void GiveUp(Ptr<Packet> frame, DropReason reason);

    /// Gives up all that a lane holds.
    void Flush(uint32_t lane, DropReason reason);

    /// The frames of a lane that are queued or partly sent.
    uint32_t CountFrames(uint32_t lane) const
    {
        return m_segmenters[lane].GetNFrames() + m_queue->CountFrames(lane);
    }

    bool HasData(uint32_t lane) const
    {
        return !m_segmenters[lane].IsEmpty() || m_queue->HasFrames(lane);
    }

    /// The bytes that wait in a lane, and in the queue disc above it because the lane is full.
    double GetBacklogBytes(uint32_t lane) const;

    /// All the bytes that have entered a lane, and those that wait above it.
    double GetArrivedBytes(uint32_t lane) const;
    /// The frames of all lanes that are queued or partly sent.
    uint32_t CountFrames() const;

    /// Whether a queue disc feeds a lane.
    bool HasDisc(uint32_t lane) const;

    /// Takes frames from the queue until they fill a transport block. @return whether it took any
    bool FillBlock(uint32_t lane, double capacityBits);

    Segmenter& GetSegmenter(uint32_t lane);

  private:
    Ptr<TxQueue> m_queue;
    std::vector<Segmenter> m_segmenters;
    std::vector<uint64_t> m_enteredBytes;
    Backpressure m_backpressure;
    Events m_events;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SEND_BUFFER_H

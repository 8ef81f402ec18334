// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-send-buffer.h"

namespace ns3::cellfree
{

SendBuffer::SendBuffer(NetDevice& device,
                       Ptr<TxQueue> queue,
                       uint32_t lanes,
                       std::function<uint32_t(const QueueItem&)> findLane,
                       Events events)
    : m_queue(queue),
      m_segmenters(lanes),
      m_enteredBytes(lanes),
      m_backpressure(device, *queue, lanes, std::move(findLane)),
      m_events(std::move(events))
{
    m_queue->SetNLanes(lanes);
}

bool
SendBuffer::Enqueue(uint32_t lane, Ptr<Packet> frame)
{
    if (!m_queue->HasRoom(lane, frame->GetSize()))
    {
        Refuse(frame, DropReason::QUEUE_FULL);
        return false;
    }
    m_queue->Push(lane, frame);
    m_enteredBytes[lane] += frame->GetSize();
    m_backpressure.NotifyQueued(lane, frame->GetSize());
    return true;
}

void
SendBuffer::Flush(uint32_t lane, DropReason reason)
{
    const uint32_t queuedBytes = m_queue->CountBytes(lane);
    while (m_queue->HasFrames(lane))
    {
        m_segmenters[lane].Append(m_queue->Pop(lane));
    }
    for (const auto& frame : m_segmenters[lane].Abandon())
    {
        GiveUp(frame, reason);
    }
    m_backpressure.NotifySent(lane, queuedBytes);
}

uint32_t
SendBuffer::CountFrames() const
{
    uint32_t frames = m_queue->GetNPackets();
    for (const auto& segmenter : m_segmenters)
    {
        frames += segmenter.GetNFrames();
    }
    return frames;
}

bool
SendBuffer::FillBlock(uint32_t lane, double capacityBits)
{
    bool tookAny = false;
    while (m_segmenters[lane].GetBitsLeft() < capacityBits && m_queue->HasFrames(lane))
    {
        const Ptr<Packet> frame = m_queue->Pop(lane);
        m_segmenters[lane].Append(frame);
        m_backpressure.NotifySent(lane, frame->GetSize());
        m_events.started(frame);
        tookAny = true;
    }
    return tookAny;
}

void
SendBuffer::Refuse(Ptr<Packet> frame, DropReason reason)
{
    m_queue->DropBeforeEnqueue(frame);
    m_events.dropped(frame, reason);
}

void
SendBuffer::GiveUp(Ptr<Packet> frame, DropReason reason)
{
    m_queue->DropAfterDequeue(frame);
    m_events.dropped(frame, reason);
}

double
SendBuffer::GetBacklogBytes(uint32_t lane) const
{
    return m_segmenters[lane].GetBitsLeft() / 8 + m_queue->CountBytes(lane) +
           m_backpressure.GetHeldBytes(lane);
}

double
SendBuffer::GetArrivedBytes(uint32_t lane) const
{
    return static_cast<double>(m_enteredBytes[lane] + m_backpressure.GetHeldBytes(lane));
}

bool
SendBuffer::HasDisc(uint32_t lane) const
{
    return static_cast<bool>(m_backpressure.FindDisc(lane));
}

Segmenter&
SendBuffer::GetSegmenter(uint32_t lane)
{
    return m_segmenters[lane];
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-tx-queue.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace ns3
{

/// Reaches a queue's limit, which is protected, and in ns-3.35 open only to Queue's
/// specialisations.
template <>
class Queue<cellfree::TxQueue> : public QueueBase
{
  public:
    static constexpr QueueSize QueueBase::*LIMIT = &Queue::m_maxSize;
};

} // namespace ns3

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(TxQueue);

TypeId
TxQueue::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::TxQueue")
                            .SetParent<DropTailQueue<Packet>>()
                            .SetGroupName("CellFree")
                            .AddConstructor<TxQueue>();
    return tid;
}

template <typename Self>
auto
TxQueue::FindEnd(const Self& queue, int) -> decltype(queue.Base::GetContainer().end())
{
    return queue.Base::GetContainer().end();
}

template <typename Self>
TxQueue::ConstIterator
TxQueue::FindEnd(const Self& queue, long)
{
    return queue.Base::end();
}

void
TxQueue::SetNLanes(uint32_t count)
{
    m_lanes.resize(count);
}

bool
TxQueue::HasRoom(uint32_t lane, uint32_t bytes) const
{
    const QueueSize limit = GetMaxSize();
    const bool inPackets = limit.GetUnit() == QueueSizeUnit::PACKETS;
    return (inPackets ? CountFrames(lane) + 1 : CountBytes(lane) + bytes) <= limit.GetValue();
}

void
TxQueue::Push(uint32_t lane, Ptr<Packet> frame)
{
    // The base class would hold the sum of the lanes to the limit of one.
    QueueSize& limit = this->*ns3::Queue<TxQueue>::LIMIT;
    const QueueSize ofLane = limit;
    if (m_lanes.size() > 1 && GetCurrentSize() + frame > limit)
    {
        limit = QueueSize(limit.GetUnit(), std::numeric_limits<uint32_t>::max());
    }
    const ConstIterator end = FindEnd(*this, 0);
    Base::DoEnqueue(end, frame);
    limit = ofLane;
    m_lanes[lane].frames.push_back(std::prev(end));
    m_lanes[lane].bytes += frame->GetSize();
}

TxQueue::ConstIterator
TxQueue::Release(uint32_t lane)
{
    const ConstIterator place = m_lanes[lane].frames.front();
    m_lanes[lane].frames.pop_front();
    m_lanes[lane].bytes -= (*place)->GetSize();
    return place;
}

Ptr<Packet>
TxQueue::Pop(uint32_t lane)
{
    return Base::DoDequeue(Release(lane));
}

uint32_t
TxQueue::FindOldestLane() const
{
    const auto isOldest = [oldest = Peek()](const Members& lane) {
        return !lane.frames.empty() && *lane.frames.front() == oldest;
    };
    return std::find_if(m_lanes.begin(), m_lanes.end(), isOldest) - m_lanes.begin();
}

bool
TxQueue::Enqueue(Ptr<Packet> frame)
{
    if (m_lanes.size() > 1 || !HasRoom(0, frame->GetSize()))
    {
        DropBeforeEnqueue(frame);
        return false;
    }
    Push(0, frame);
    return true;
}

Ptr<Packet>
TxQueue::Dequeue()
{
    return IsEmpty() ? Ptr<Packet>() : Pop(FindOldestLane());
}

Ptr<Packet>
TxQueue::Remove()
{
    return IsEmpty() ? Ptr<Packet>() : Base::DoRemove(Release(FindOldestLane()));
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TX_QUEUE_H
#define CELL_FREE_TX_QUEUE_H

#include "ns3/drop-tail-queue.h"
#include "ns3/packet.h"

namespace ns3::cellfree
{

/// Whether a queue can take one more packet of this size.
inline bool
HasRoom(const QueueBase& queue, uint32_t bytes)
{
    const QueueSize limit = queue.GetMaxSize();
    const uint32_t needed = limit.GetUnit() == QueueSizeUnit::PACKETS ? queue.GetNPackets() + 1
                                                                      : queue.GetNBytes() + bytes;
    return needed <= limit.GetValue();
}

/// A drop-tail queue that reports all drops of its device, since FlowMonitor listens only here.
class TxQueue : public DropTailQueue<Packet>
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cellfree::TxQueue")
                                .SetParent<DropTailQueue<Packet>>()
                                .SetGroupName("CellFree")
                                .AddConstructor<TxQueue>();
        return tid;
    }

    using DropTailQueue<Packet>::DropAfterDequeue;
    using DropTailQueue<Packet>::DropBeforeEnqueue;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_TX_QUEUE_H

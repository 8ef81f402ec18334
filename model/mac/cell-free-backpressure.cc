// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-backpressure.h"

#include "cell-free-frame.h"

#include "ns3/node.h"
#include "ns3/object-factory.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"

namespace ns3::cellfree
{

namespace
{

/// A QueueDiscItem holds its queue's index in a byte.
constexpr uint32_t MAX_OWN_TX_QUEUES = 255;

/// A full lane from which no frame leaves for so long stands still.
constexpr int64_t STALL_MS = 100;

} // namespace

Backpressure::Backpressure(NetDevice& device,
                           const TxQueue& queue,
                           uint32_t lanes,
                           std::function<uint32_t(const QueueItem&)> findLane)
    : m_device(device),
      m_queue(queue),
      m_stalls(lanes)
{
    const uint32_t count = lanes == 1 ? 1 : std::min(lanes, MAX_OWN_TX_QUEUES) + 1;
    const auto queues =
        CreateObjectWithAttributes<NetDeviceQueueInterface>("NTxQueues", UintegerValue(count));
    queues->SetSelectQueueCallback(
        [findLane, count](Ptr<QueueItem> item) { return std::min(findLane(*item), count - 1); });
    device.AggregateObject(queues);
    for (uint32_t i = 0; i < count; ++i)
    {
        m_txQueues.push_back(queues->GetTxQueue(i));
    }
}

Backpressure::~Backpressure()
{
    for (auto& stall : m_stalls)
    {
        stall.check.Cancel();
    }
}

uint32_t
Backpressure::GetTxQueueIndex(uint32_t lane) const
{
    return std::min(lane, MAX_OWN_TX_QUEUES);
}

Ptr<QueueDisc>
Backpressure::FindRootDisc() const
{
    const auto layer = m_device.GetNode()->GetObject<TrafficControlLayer>();
    return layer ? layer->GetRootQueueDiscOnDevice(&m_device) : Ptr<QueueDisc>();
}

Ptr<QueueDisc>
Backpressure::FindDisc(uint32_t lane) const
{
    Ptr<QueueDisc> disc = FindRootDisc();
    if (disc && disc->GetWakeMode() == QueueDisc::WAKE_CHILD &&
        GetTxQueueIndex(lane) < disc->GetNQueueDiscClasses())
    {
        disc = disc->GetQueueDiscClass(GetTxQueueIndex(lane))->GetQueueDisc();
    }
    // Traffic control hands a disc the interface when it is initialised.
    return disc && disc->GetNetDeviceQueueInterface() ? disc : Ptr<QueueDisc>();
}

uint32_t
Backpressure::GetHeldBytes(uint32_t lane) const
{
    const bool stopped = m_txQueues[GetTxQueueIndex(lane)]->IsStopped();
    const Ptr<QueueDisc> disc = stopped ? FindDisc(lane) : Ptr<QueueDisc>();
    return disc ? disc->GetNBytes() : 0;
}

void
Backpressure::NotifyQueued(uint32_t lane, uint32_t bytes)
{
    m_txQueues[GetTxQueueIndex(lane)]->NotifyQueuedBytes(bytes);
    Update(lane);
}

void
Backpressure::NotifySent(uint32_t lane, uint32_t bytes)
{
    if (m_stalls.size() > 1)
    {
        Stall& stall = m_stalls[lane];
        stall.check.Cancel();
        stall.declared = stall.declared && m_queue.HasFrames(lane) &&
                         Simulator::Now() - stall.lastSent >= MilliSeconds(STALL_MS);
        stall.lastSent = Simulator::Now();
    }
    const auto& txQueue = m_txQueues[GetTxQueueIndex(lane)];
    const bool wasStopped = txQueue->IsStopped();
    txQueue->NotifyTransmittedBytes(bytes);
    Update(lane);
    if (wasStopped && !txQueue->IsStopped())
    {
        Pull(lane);
    }
}

void
Backpressure::Update(uint32_t lane)
{
    if (lane >= MAX_OWN_TX_QUEUES)
    {
        return; // Stopping a shared queue would hold up other users
    }
    Stall& stall = m_stalls[lane];
    if (stall.declared || !m_queue.HasFrames(lane) ||
        m_queue.HasRoom(lane, m_device.GetMtu() + FRAME_HEADER_BYTES))
    {
        m_txQueues[lane]->Start();
        return;
    }
    m_txQueues[lane]->Stop();
    if (m_stalls.size() > 1 && stall.check.IsExpired())
    {
        const Ptr<QueueDisc> root = FindRootDisc();
        if (root && root->GetWakeMode() == QueueDisc::WAKE_ROOT)
        {
            stall.check = Simulator::Schedule(MilliSeconds(STALL_MS),
                                              &Backpressure::DeclareStalled,
                                              this,
                                              lane);
        }
    }
}

void
Backpressure::Pull(uint32_t lane)
{
    const Ptr<QueueDisc> disc = FindDisc(lane);
    if (!disc)
    {
        return;
    }
    // One run ends at the disc's quota, and nothing would start the next.
    uint32_t before = 0;
    do
    {
        before = disc->GetNPackets();
        disc->Run();
    } while (disc->GetNPackets() != before);
}

void
Backpressure::DeclareStalled(uint32_t lane)
{
    m_stalls[lane].declared = true;
    Update(lane);
    Pull(lane);
}

} // namespace ns3::cellfree

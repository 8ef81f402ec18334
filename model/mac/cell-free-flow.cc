// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-flow.h"

namespace ns3::cellfree
{

Flow::Flow(SendBuffer* buffer, uint32_t lane)
    : m_buffer(buffer),
      m_lane(lane)
{
}

double
Flow::GetSendableBits() const
{
    return 8 * GetBacklogBytes() - m_window.GetHeldBits() + m_window.GetDueBits();
}

double
Flow::GetQueuedBits() const
{
    return CanSend() ? GetSendableBits() + m_hiddenBits : 0;
}

double
Flow::GetBacklogBytes() const
{
    return m_buffer->GetBacklogBytes(m_lane);
}

FlowTotals
Flow::GetTotals() const
{
    FlowTotals totals = m_totals;
    totals.arrivedBits = 8 * m_buffer->GetArrivedBytes(m_lane);
    totals.backlogBits = 8 * GetBacklogBytes();
    return totals;
}

void
Flow::NoteDecoded(double bits, double capacityBits)
{
    m_totals.decodedBits += bits;
    m_totals.offeredBits += std::max(bits, capacityBits);
}

bool
Flow::Fill(double capacityBits)
{
    return m_buffer->FillBlock(m_lane, m_window.GetHeldBits() + capacityBits);
}

double
Flow::Begin(double capacityBits, double backlogBits, std::optional<uint32_t> mcs)
{
    Fill(capacityBits);
    const double unsent = m_buffer->GetSegmenter(m_lane).GetBitsLeft() - m_window.GetHeldBits();
    const double bits = unsent > Segmenter::ROUNDING ? std::min(capacityBits, unsent) : 0;
    if (bits > 0)
    {
        m_window.Begin(bits, mcs);
    }
    // Twice a block, so that the next one counts as full even if the rate rises.
    m_hiddenBits = bits == capacityBits && backlogBits < capacityBits ? 2 * capacityBits : 0;
    return bits;
}

void
Flow::End(const TransportBlockAttempt& attempt,
          bool decoded,
          uint32_t retryLimit,
          Time due,
          BlockWindow::Released& released)
{
    m_window.End(attempt, decoded, retryLimit, due, m_buffer->GetSegmenter(m_lane), released);
}

void
Flow::Drop(DropReason reason)
{
    m_window.Clear();
    m_buffer->Flush(m_lane, reason);
}

} // namespace ns3::cellfree

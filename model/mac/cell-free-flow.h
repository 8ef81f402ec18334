// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_FLOW_H
#define CELL_FREE_FLOW_H

#include "cell-free-block-window.h"
#include "cell-free-flow-totals.h"
#include "cell-free-send-buffer.h"

namespace ns3::cellfree
{

/// One direction of one user's link: a lane of a SendBuffer, and its transport blocks.
class Flow
{
  public:
    Flow() = default;
    /// @param buffer must outlive the flow
    Flow(SendBuffer* buffer, uint32_t lane);

    /// The frames that are queued or not yet delivered.
    uint32_t CountFrames() const
    {
        return m_buffer->CountFrames(m_lane);
    }

    bool HasData() const
    {
        return m_buffer->HasData(m_lane);
    }

    /// Whether any bits could go on the air now. Others may wait for feedback.
    bool CanSend() const
    {
        return HasData() && (m_window.IsEmpty() || GetSendableBits() > Segmenter::ROUNDING);
    }

    /// Those bits, with the ones in the queue disc.
    double GetSendableBits() const;
    /// @see SlotView::GetQueuedBits
    double GetQueuedBits() const;
    /// All that has not been delivered.
    double GetBacklogBytes() const;
    FlowTotals GetTotals() const;

    /// Books a slot at whose start the flow could send.
    void NoteWait(double seconds)
    {
        m_totals.waitedS += seconds;
    }

    /// Books a decoded block, and the bits that it had room for.
    void NoteDecoded(double bits, double capacityBits);

    /// Takes frames from the queue until they fill a new block. @return whether it took any
    bool Fill(double capacityBits);
    /**
     * Puts new bits on the air.
     * @param backlogBits GetSendableBits() when the slot began
     * @return how many; with 0 there is no block
     */
    double Begin(double capacityBits, double backlogBits, std::optional<uint32_t> mcs);
    /// @see BlockWindow::End
    void End(const TransportBlockAttempt& attempt,
             bool decoded,
             uint32_t retryLimit,
             Time due,
             BlockWindow::Released& released);
    /// Gives up all frames and blocks.
    void Drop(DropReason reason);

    BlockWindow& GetWindow()
    {
        return m_window;
    }

    SendBuffer* GetBuffer() const
    {
        return m_buffer;
    }

  private:
    SendBuffer* m_buffer{nullptr};
    uint32_t m_lane{0};
    BlockWindow m_window;
    FlowTotals m_totals;
    double m_hiddenBits{0}; //!< What a source that sends on demand is taken to hold back
};

} // namespace ns3::cellfree

#endif // CELL_FREE_FLOW_H

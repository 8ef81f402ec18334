// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_BLOCK_WINDOW_H
#define CELL_FREE_BLOCK_WINDOW_H

#include "cell-free-segmenter.h"

#include "ns3/cell-free-block-error-model.h"
#include "ns3/nstime.h"

#include <vector>

namespace ns3::cellfree
{

/**
 * The transport blocks of one flow whose bits have not left its Segmenter yet, in the order of the
 * stream.
 *
 * Without HARQ there is one at most. With it, each that waits for feedback or is due again holds a
 * stop-and-wait process, and due ones go first, so the feedback delay plus one processes always
 * suffice. A block that is done waits here for those before it, which keeps the packets in order.
 */
class BlockWindow
{
  public:
    struct Block
    {
        enum class State
        {
            ON_AIR,
            FAILED,
            DECODED,
            GIVEN_UP
        };

        double streamBits; //!< Its bits, less those of a frame that was given up before it
        std::optional<uint32_t> mcs; //!< Its index, under Decoder::NR
        std::vector<TransportBlockAttempt> failures{};
        State state{State::ON_AIR};
        Time due{}; //!< When the sender learns of its last failure
    };

    /// What leaves the stream when a slot ends.
    struct Released
    {
        Segmenter::Frames whole;
        Segmenter::Frames lost;
    };

    bool IsEmpty() const
    {
        return m_blocks.empty();
    }

    /// The bits of the stream that blocks hold.
    double GetHeldBits() const;
    /// The bits of the blocks that can be sent again now.
    double GetDueBits() const;
    /// The oldest of those blocks, or null.
    const Block* FindDue() const;
    /// The block that is on the air, or null.
    const Block* FindOnAir() const;

    /// Puts the next bits of the stream on the air.
    void Begin(double bits, std::optional<uint32_t> mcs);
    /// Puts FindDue() on the air.
    void Repeat();
    /**
     * Ends the block that is on the air.
     * @param due when a failed block can be sent again under HARQ
     * @param released gets the frames that now leave the stream
     */
    void End(const TransportBlockAttempt& attempt,
             bool decoded,
             uint32_t retryLimit,
             Time due,
             Segmenter& stream,
             Released& released);
    /// Forgets all, since the stream has been abandoned.
    void Clear();

  private:
    void Release(Segmenter& stream, Released& released);

    std::vector<Block> m_blocks;
    std::vector<TransportBlockAttempt>
        m_headFailures; //!< Without HARQ, of the bits at the stream's head
};

} // namespace ns3::cellfree

#endif // CELL_FREE_BLOCK_WINDOW_H

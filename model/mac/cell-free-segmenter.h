// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SEGMENTER_H
#define CELL_FREE_SEGMENTER_H

#include "ns3/packet.h"

#include <deque>
#include <vector>

namespace ns3::cellfree
{

/// One direction of one user's link: cuts the frames that have left the queue into transport
/// blocks.
class Segmenter
{
  public:
    using Frames = std::vector<Ptr<Packet>>;

    uint32_t GetNFrames() const
    {
        return m_started.size();
    }

    /// The bits that have not arrived yet.
    double GetBitsLeft() const
    {
        return m_startedBits - m_doneBits;
    }

    /// The failed tries in a row of the bits at the head of the stream.
    uint32_t GetNFailures() const
    {
        return m_failures;
    }

    /// Takes a frame into the bit stream.
    void Append(Ptr<Packet> frame);

    /// Puts up to so many bits of the stream on the air. @return how many
    double BeginBlock(double capacityBits);

    /// The block was decoded. @return the frames that it completed
    Frames Acknowledge();

    /// The block failed. @return the frames that it touched, if they are now given up
    Frames Fail(uint32_t retryLimit);

    /// Gives up the frames that have left the queue, and any block on the air.
    Frames Abandon();

    /// @return 0 if none is on the air
    double GetBlockBits() const;

  private:
    /// Moves the first frame out of the stream.
    Ptr<Packet> PopFrame();

    std::deque<Ptr<Packet>> m_started;
    uint64_t m_startedBits{0}; //!< Their whole size
    double m_doneBits{0};      //!< Of the first of them
    double m_blockBits{0};
    uint32_t m_failures{0};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SEGMENTER_H

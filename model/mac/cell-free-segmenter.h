// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SEGMENTER_H
#define CELL_FREE_SEGMENTER_H

#include "ns3/packet.h"

#include <deque>
#include <vector>

namespace ns3::cellfree
{

/// One direction of one user's link: the frames that have left the queue, as one stream of bits.
class Segmenter
{
  public:
    /// Fewer bits than this are rounding.
    static constexpr double ROUNDING = 1e-6;

    using Frames = std::vector<Ptr<Packet>>;

    uint32_t GetNFrames() const
    {
        return m_started.size();
    }

    bool IsEmpty() const
    {
        return m_started.empty();
    }

    /// The bits that have not arrived yet.
    double GetBitsLeft() const
    {
        return m_startedBits - m_doneBits;
    }

    /// Takes a frame into the bit stream.
    void Append(Ptr<Packet> frame);

    /// The bits at the head of the stream have arrived. Appends the frames that they complete.
    void Acknowledge(double bits, Frames& whole);
    /**
     * The bits at the head of the stream are given up. Appends the frames that they touch.
     * @return the further bits of the last such frame, which leave the stream with it
     */
    double Lose(double bits, Frames& lost);
    /// Gives up the frames that have left the queue.
    Frames Abandon();

  private:
    /// Moves the first frame out of the stream.
    Ptr<Packet> PopFrame();

    std::deque<Ptr<Packet>> m_started;
    uint64_t m_startedBits{0}; //!< Their whole size
    double m_doneBits{0};      //!< Of the first of them
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SEGMENTER_H

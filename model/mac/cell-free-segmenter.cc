// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-segmenter.h"

#include <algorithm>

namespace ns3::cellfree
{

void
Segmenter::Append(Ptr<Packet> frame)
{
    m_started.push_back(frame);
    m_startedBits += 8 * uint64_t{frame->GetSize()};
}

Ptr<Packet>
Segmenter::PopFrame()
{
    const Ptr<Packet> frame = m_started.front();
    m_started.pop_front();
    m_startedBits -= 8 * uint64_t{frame->GetSize()};
    m_doneBits = std::max(m_doneBits - 8.0 * frame->GetSize(), 0.0);
    return frame;
}

void
Segmenter::Acknowledge(double bits, Frames& whole)
{
    m_doneBits += bits;
    while (!m_started.empty() && m_doneBits + ROUNDING >= 8.0 * m_started.front()->GetSize())
    {
        whole.push_back(PopFrame());
    }
}

double
Segmenter::Lose(double bits, Frames& lost)
{
    double further = 0;
    for (m_doneBits += bits; !m_started.empty() && m_doneBits > ROUNDING;)
    {
        further = std::max(8.0 * m_started.front()->GetSize() - m_doneBits, 0.0);
        lost.push_back(PopFrame());
    }
    m_doneBits = 0;
    return further;
}

Segmenter::Frames
Segmenter::Abandon()
{
    Frames lost(m_started.begin(), m_started.end());
    m_started.clear();
    m_startedBits = 0;
    m_doneBits = 0;
    return lost;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-segmenter.h"

#include <algorithm>
#include <utility>

namespace ns3::cellfree
{

void
Segmenter::Append(Ptr<Packet> frame)
{
    m_started.push_back(frame);
    m_startedBits += 8 * uint64_t{frame->GetSize()};
}

double
Segmenter::BeginBlock(double capacityBits)
{
    m_blockBits = std::min(capacityBits, GetBitsLeft());
    return m_blockBits;
}

double
Segmenter::GetBlockBits() const
{
    return m_blockBits;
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

Segmenter::Frames
Segmenter::Acknowledge()
{
    constexpr double rounding = 1e-6;
    m_doneBits += std::exchange(m_blockBits, 0);
    m_failures = 0;
    Frames whole;
    while (!m_started.empty() && m_doneBits + rounding >= 8.0 * m_started.front()->GetSize())
    {
        whole.push_back(PopFrame());
    }
    return whole;
}

Segmenter::Frames
Segmenter::Fail(uint32_t retryLimit)
{
    const double bits = std::exchange(m_blockBits, 0);
    Frames lost;
    if (++m_failures > retryLimit)
    {
        m_failures = 0;
        for (m_doneBits += bits; !m_started.empty() && m_doneBits > 0;)
        {
            lost.push_back(PopFrame());
        }
        m_doneBits = 0;
    }
    return lost;
}

Segmenter::Frames
Segmenter::Abandon()
{
    Frames lost(m_started.begin(), m_started.end());
    m_started.clear();
    m_startedBits = 0;
    m_doneBits = 0;
    m_blockBits = 0;
    m_failures = 0;
    return lost;
}

} // namespace ns3::cellfree

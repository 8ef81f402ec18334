// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/mac/cell-free-block-window.h"
#include "../cell-free-test-support.h"

#include <set>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-block-window");

CELL_FREE_TEST(FramesAreCutAcrossBlocks)
{
    Segmenter stream;
    BlockWindow window;
    for (int i = 0; i < 4; ++i)
    {
        stream.Append(Create<Packet>(100));
    }
    const auto send = [&](double bits, bool decoded) {
        BlockWindow::Released released;
        window.Begin(bits, {});
        window.End({}, decoded, 1, Time(), stream, released);
        return released;
    };
    NS_TEST_EXPECT_MSG_EQ(send(500, true).whole.size(), 0, "500 of 800 bits");
    NS_TEST_EXPECT_MSG_EQ(send(500, false).lost.size(), 0, "a first failure loses nothing");
    NS_TEST_EXPECT_MSG_EQ(send(400, true).whole.size(), 1, "900 bits");
    send(800, false);
    NS_TEST_EXPECT_MSG_EQ(send(800, false).lost.size(), 2, "bits 900 to 1700 touch two frames");
    NS_TEST_EXPECT_MSG_EQ(stream.GetBitsLeft(), 800, "the last frame is whole");
    NS_TEST_EXPECT_MSG_EQ(send(800, true).whole.size(), 1, "and arrives");
    NS_TEST_EXPECT_MSG_EQ(stream.GetNFrames(), 0, "nothing is left");
}

/// Sends frames through a window at random, and notes which bits were decoded by their places in
/// the stream.
class RandomLink
{
  public:
    explicit RandomLink(uint64_t seed)
        : m_random(seed)
    {
        for (uint32_t i = 0; i < 60; ++i)
        {
            frames.push_back(Create<Packet>(1 + m_random.Below(40)));
            m_stream.Append(frames.back());
            m_totalBits += 8 * frames.back()->GetSize();
        }
    }

    /// @return false once all frames are out
    bool Step()
    {
        const double unsent = m_stream.GetBitsLeft() - m_window.GetHeldBits();
        // Each block's place goes along as its MCS. Feedback comes late, so new blocks overtake
        // failed ones.
        if (m_window.FindDue() && (unsent == 0 || m_random.Uniform() < 0.4))
        {
            m_window.Repeat();
        }
        else
        {
            const double bits = std::min<double>(unsent, 8 * (1 + m_random.Below(30)));
            m_window.Begin(bits, m_ranges.size());
            m_ranges.emplace_back(m_totalBits - unsent, bits);
        }
        const auto [first, bits] = m_ranges[m_window.FindOnAir()->mcs.value_or(0)];
        const bool decoded = m_random.Uniform() < 0.6;
        for (uint32_t byte = 0; decoded && byte < bits / 8; ++byte)
        {
            decodedBytes.insert(static_cast<uint32_t>(first / 8) + byte);
        }
        TransportBlockAttempt attempt;
        attempt.harq = Harq::CHASE;
        m_window.End(attempt, decoded, 1, Time(), m_stream, released);
        return m_stream.GetNFrames() > 0 || !m_window.IsEmpty();
    }

    Segmenter::Frames frames;
    BlockWindow::Released released;
    std::set<uint32_t> decodedBytes;

  private:
    SplitMix m_random;
    Segmenter m_stream;
    BlockWindow m_window;
    double m_totalBits{0};
    std::vector<std::pair<double, double>> m_ranges;
};

CELL_FREE_TEST(JustTheFramesWhoseBitsWereAllDecodedArriveInOrder)
{
    for (uint64_t seed = 0; seed < 200; ++seed)
    {
        RandomLink link(seed);
        for (int step = 0; link.Step(); ++step)
        {
            NS_TEST_ASSERT_MSG_LT(step, 1000, "the window stands still");
        }
        Segmenter::Frames whole;
        Segmenter::Frames lost;
        uint32_t byte = 0;
        for (const auto& frame : link.frames)
        {
            bool complete = true;
            for (const uint32_t end = byte + frame->GetSize(); byte < end; ++byte)
            {
                complete &= link.decodedBytes.count(byte) > 0;
            }
            (complete ? whole : lost).push_back(frame);
        }
        NS_TEST_EXPECT_MSG_EQ((link.released.whole == whole && link.released.lost == lost),
                              true,
                              "seed " << seed);
        NS_TEST_EXPECT_MSG_EQ((whole.empty() || lost.empty()), false, "both happen");
    }
}

} // namespace

} // namespace ns3::cellfree

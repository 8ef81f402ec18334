// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-block-window.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::cellfree
{

namespace
{

using Block = BlockWindow::Block;

bool
IsDue(const Block& block)
{
    return block.state == Block::State::FAILED && block.due <= Simulator::Now();
}

bool
IsOnAir(const Block& block)
{
    return block.state == Block::State::ON_AIR;
}

} // namespace

double
BlockWindow::GetHeldBits() const
{
    double bits = 0;
    for (const Block& block : m_blocks)
    {
        bits += block.streamBits;
    }
    return bits;
}

double
BlockWindow::GetDueBits() const
{
    double bits = 0;
    for (const Block& block : m_blocks)
    {
        bits += IsDue(block) ? block.streamBits : 0;
    }
    return bits;
}

const Block*
BlockWindow::FindDue() const
{
    const auto block = std::find_if(m_blocks.begin(), m_blocks.end(), IsDue);
    return block == m_blocks.end() ? nullptr : &*block;
}

const Block*
BlockWindow::FindOnAir() const
{
    const auto block = std::find_if(m_blocks.begin(), m_blocks.end(), IsOnAir);
    return block == m_blocks.end() ? nullptr : &*block;
}

void
BlockWindow::Begin(double bits, std::optional<uint32_t> mcs)
{
    m_blocks.push_back({bits, mcs, std::exchange(m_headFailures, {})});
}

void
BlockWindow::Repeat()
{
    std::find_if(m_blocks.begin(), m_blocks.end(), IsDue)->state = Block::State::ON_AIR;
}

void
BlockWindow::End(const TransportBlockAttempt& attempt,
                 bool decoded,
                 uint32_t retryLimit,
                 Time due,
                 Segmenter& stream,
                 Released& released)
{
    Block& block = *std::find_if(m_blocks.begin(), m_blocks.end(), IsOnAir);
    if (decoded || block.failures.size() >= retryLimit)
    {
        block.state = decoded ? Block::State::DECODED : Block::State::GIVEN_UP;
        Release(stream, released);
        return;
    }
    block.failures.push_back(attempt);
    block.state = Block::State::FAILED;
    block.due = due;
    if (attempt.harq == Harq::NONE)
    {
        m_headFailures = std::move(block.failures);
        m_blocks.clear();
    }
}

void
BlockWindow::Release(Segmenter& stream, Released& released)
{
    double gone = 0; // The bits of a lost frame that later blocks hold
    auto next = m_blocks.begin();
    for (; next != m_blocks.end(); ++next)
    {
        const double cut = std::min(gone, next->streamBits);
        gone -= cut;
        next->streamBits -= cut;
        if (next->state == Block::State::DECODED)
        {
            stream.Acknowledge(next->streamBits, released.whole);
        }
        else if (next->streamBits > Segmenter::ROUNDING || cut == 0)
        {
            if (next->state != Block::State::GIVEN_UP)
            {
                break;
            }
            gone = stream.Lose(next->streamBits, released.lost);
        }
    }
    m_blocks.erase(m_blocks.begin(), next);
}

void
BlockWindow::Clear()
{
    m_blocks.clear();
    m_headFailures.clear();
}

} // namespace ns3::cellfree

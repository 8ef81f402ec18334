// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TRANSMITTER_H
#define CELL_FREE_TRANSMITTER_H

#include "cell-free-combining-plan.h"
#include "cell-free-output-moments.h"

namespace ns3::cellfree
{

/// The downlink's data on samples, from the symbols to what each user receives. Its tables go by
/// sender or antenna, and then symbol.
class Transmitter
{
  public:
    /// @param plan must outlive the transmitter
    /// @param scales by feed, the factor on its vector at a power of 1
    Transmitter(const CombiningPlan& plan,
                const RadioParameters& radio,
                const RealVector& scales,
                uint32_t symbols)
        : m_plan(plan),
          m_symbols(symbols),
          m_scales((scales * std::sqrt(radio.downlinkPowerW / radio.dataPowerW)).cast<float>()),
          m_sent(plan.senders.size() * m_symbols),
          m_radiated(plan.antennas.size() * m_symbols),
          m_received(m_sent.size())
    {
    }

    /// Draws the symbols and the users' noise, and precodes. @param vectors by tap
    CELL_FREE_INLINE void Send(SimdGaussians& random, const Complexes* vectors)
    {
        random.Fill(m_sent.data(), m_sent.size());
        random.Fill(m_received.data(), m_received.size());
        std::fill(m_radiated.begin(), m_radiated.end(), Complexes{});
        for (std::size_t f = 0; f < m_plan.feeds.size(); ++f)
        {
            const CombiningPlan::Feed& feed = m_plan.feeds[f];
            for (uint32_t tap = feed.firstTap; tap < feed.endTap; ++tap)
            {
                const Complexes factor = m_scales[f] * vectors[tap];
                for (std::size_t s = 0; s < m_symbols; ++s)
                {
                    AddProduct(m_radiated[m_plan.taps[tap] * m_symbols + s],
                               factor,
                               m_sent[feed.sender * m_symbols + s]);
                }
            }
        }
    }

    /// Adds what the users get from one antenna. @param channels by sender
    CELL_FREE_INLINE void Propagate(std::size_t antenna, const Complexes* channels)
    {
        for (std::size_t k = 0; k < m_plan.senders.size(); ++k)
        {
            const Complexes channel = Conjugate(channels[k]);
            for (std::size_t s = 0; s < m_symbols; ++s)
            {
                AddProduct(m_received[k * m_symbols + s],
                           channel,
                           m_radiated[antenna * m_symbols + s]);
            }
        }
    }

    /// Adds the first blocks of the batch to a receiver's moments.
    CELL_FREE_INLINE void Measure(std::size_t receiver,
                                  uint32_t blocks,
                                  BlockMoments& moments) const
    {
        AddOutputs(&m_received[receiver * m_symbols],
                   &m_sent[receiver * m_symbols],
                   m_symbols,
                   blocks,
                   moments);
    }

  private:
    const CombiningPlan& m_plan;
    const std::size_t m_symbols;
    const Eigen::VectorXf m_scales;
    std::vector<Complexes> m_sent;
    std::vector<Complexes> m_radiated;
    std::vector<Complexes> m_received;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_TRANSMITTER_H

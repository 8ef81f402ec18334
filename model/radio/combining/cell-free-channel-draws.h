// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CHANNEL_DRAWS_H
#define CELL_FREE_CHANNEL_DRAWS_H

#include "cell-free-combiner-bank.h"

namespace ns3::cellfree
{

/// Draws the true channels of one antenna after the other, and the pilots that it receives over
/// them.
class ChannelDraws
{
  public:
    /// @param plan must outlive this object
    ChannelDraws(const CombiningPlan& plan, const Scene& scene);

    /// Draws an antenna's channels, and sets its observations. @return by sender, until the next
    /// call
    CELL_FREE_INLINE const Complexes* Draw(std::size_t antenna,
                                           SimdGaussians& random,
                                           CombinerBank& bank)
    {
        const std::size_t senders = m_plan.senders.size();
        const std::size_t pilots = m_plan.pilots.size();
        const std::size_t ap = m_plan.antennas[antenna].ap;
        Complexes* y = bank.GetObservations(antenna);
        random.Fill(m_channels.data(), senders);
        random.Fill(y, pilots);
        for (std::size_t i = 0; i < senders; ++i)
        {
            m_channels[i] = m_amplitudes[ap * senders + i] * m_channels[i];
            y[m_plan.senders[i].pilot] =
                y[m_plan.senders[i].pilot] + m_pilotAmplitude * m_channels[i];
        }
        for (std::size_t p = 0; p < pilots; ++p)
        {
            y[p] = m_normalizers[ap * pilots + p] * y[p];
        }
        return m_channels.data();
    }

  private:
    const CombiningPlan& m_plan;
    float m_pilotAmplitude;           //!< Of a despread pilot, over a full-power symbol
    std::vector<float> m_amplitudes;  //!< By AP, then sender: the root of the SNR
    std::vector<float> m_normalizers; //!< By AP, then pilot: what gives y a variance of 1
    std::vector<Complexes> m_channels;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_CHANNEL_DRAWS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MARGIN_H
#define CELL_FREE_MARGIN_H

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace ns3::cellfree
{

/**
 * The outer loop of link adaptation: how far below its predicted SINR a user's rate is picked.
 *
 * A failure raises the margin by a step, and a success lowers it by the small share that holds the
 * failures at their target. Long runs of either mean that the channel has changed, so they move
 * the margin faster.
 */
class Margin
{
  public:
    /// The SINR at which to pick the rate.
    double Apply(double predictedSinr) const
    {
        return m_db > 0 ? predictedSinr * std::exp(-m_db * (M_LN10 / 10)) : predictedSinr;
    }

    /// A large margin answered a fault in the last allocation, so a new one starts with a modest
    /// one.
    void Relax()
    {
        constexpr double modestDb = 3;
        m_db = std::min(m_db, modestDb);
    }

    void Update(bool decoded, double stepDb, double targetErrorRate)
    {
        constexpr double largestDb = 40;
        m_run = decoded == m_lastDecoded ? m_run + 1 : 0;
        m_lastDecoded = decoded;
        const double surprise = m_run * targetErrorRate;
        m_db += decoded ? -stepDb * targetErrorRate / (1 - targetErrorRate) *
                              (1 + surprise * surprise * surprise)
                        : stepDb * std::exp2(std::min(m_run, 10.0));
        m_db = std::clamp(m_db, 0.0, largestDb);
    }

  private:
    double m_db{0};
    double m_run{0};
    bool m_lastDecoded{true};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_MARGIN_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_STIFFNESS_H
#define CELL_FREE_STIFFNESS_H

#include "../../base/cell-free-random.h"

#include <cmath>

namespace ns3::cellfree
{

/// A search's penalty on losses of SINR that the powers may not make good. @see SinrWorth::Anchor
class Stiffness
{
  public:
    double Get() const
    {
        return m_value;
    }

    /// No one value suits all problems, so each restart draws its logarithm evenly from a range.
    void Draw(SplitMix& random)
    {
        constexpr double leastLog = -2;
        constexpr double logSpan = 8;
        m_value = std::exp(logSpan * random.Uniform() + leastLog);
    }

    /// For repeating a round that lost a target. @return false if it is at its limit
    bool Raise()
    {
        constexpr double factor = 8;
        constexpr double limit = 1e6;
        const bool hasRoom = m_value < limit;
        m_value *= hasRoom ? factor : 1;
        return hasRoom;
    }

  private:
    double m_value{1};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_STIFFNESS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_HELD_ESTIMATES_H
#define CELL_FREE_HELD_ESTIMATES_H

#include "ns3/cell-free-types.h"
#include "ns3/nstime.h"

namespace ns3::cellfree
{

/**
 * A copy of the CPU's estimates that does not follow the noise of each report, so that costly
 * predictions can be kept. It is renewed when they really move, and when it has grown old.
 */
class HeldEstimates
{
  public:
    /**
     * @param noiseGain the gain at which a despread pilot is as strong as its noise
     * @param revision a new one renews the copy, since no prediction outlives it
     */
    const RealMatrix& Get(const RealMatrix& present, double noiseGain, uint64_t revision);

  private:
    bool HaveMoved(const RealMatrix& present, double noiseGain) const;

    RealMatrix m_held;
    RealVector m_sums; //!< By user
    uint64_t m_revision{0};
    Time m_expiry;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_HELD_ESTIMATES_H

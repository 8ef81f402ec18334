// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SLOT_CLOCK_H
#define CELL_FREE_SLOT_CLOCK_H

#include "ns3/nstime.h"

#include <functional>

namespace ns3::cellfree
{

/// Ticks at slot boundaries for as long as there is work, and books the samples that sounding
/// takes.
class SlotClock
{
  public:
    /// @param tick ends one slot, and returns whether it has begun another
    SlotClock(std::function<Time()> getSlot, std::function<bool()> tick);

    /// Makes sure of a tick at the next boundary, in the event context of this node.
    void Wake(uint32_t nodeId);

    /// Takes samples from the data of the coming slots. @param samplesPerS of data, when none is
    /// taken
    void Charge(double samples, double samplesPerS);

    /// The data samples that are left in the slot that starts now.
    double TakeDataSamples(double samplesPerS);

  private:
    void Tick();

    std::function<Time()> m_getSlot;
    std::function<bool()> m_tick;
    bool m_running{false};
    double m_owedSamples{0};
    Time m_owedSince;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SLOT_CLOCK_H

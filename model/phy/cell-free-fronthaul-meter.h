// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_FRONTHAUL_METER_H
#define CELL_FREE_FRONTHAUL_METER_H

#include "cell-free-radio-state.h"

namespace ns3::cellfree
{

/// Follows the data load on each AP's fronthaul from slot to slot.
class FronthaulMeter
{
  public:
    /// Gets the old and the new load, in bit/s.
    using Listener = std::function<void(double, double)>;

    /// @param state must outlive the meter
    explicit FronthaulMeter(const RadioState& state);

    void SetListener(uint32_t ap, Listener listener);

    /// A slot begins. @param bits by user, what each of its links carries; none if the network
    /// rests
    void Meter(LinkDirection direction, const std::vector<double>& bits, double slotS);

  private:
    const RadioState& m_state;
    std::vector<Listener> m_listeners;
    std::vector<double> m_loads;
    std::vector<double> m_bits;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_FRONTHAUL_METER_H

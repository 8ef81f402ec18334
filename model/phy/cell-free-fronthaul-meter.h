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

    /// What one slot carries.
    struct Slot
    {
        LinkDirection direction;
        double seconds;
        double dataSamples;
        uint32_t sampleBits; //!< Of a complex sample at full resolution

        /// Each user that has a transport block, and its bits; none if the network rests.
        std::vector<std::pair<uint32_t, double>> blocks;
    };

    /// @param state must outlive the meter
    explicit FronthaulMeter(const RadioState& state);

    void SetListener(uint32_t ap, Listener listener);

    /// Until this is called the listeners hear nothing, and a slot costs no time.
    void Watch();

    /// A slot begins.
    void Meter(Slot slot);

  private:
    /// Finds the loads of the present slot. @param tells whether the listeners hear of changes
    void Update(bool tells);

    /// APs that work alone: a combined sample for each link, or the users' bits in the downlink.
    void CountLinks(const Slot& slot);

    /// A central combiner: the samples of each antenna that is on.
    void CountAdcOutputs(const Slot& slot);

    /// A central precoder: the samples of each antenna that sends.
    void CountPrecodedSamples(const Slot& slot);

    double GetPilotSamples(const Slot& slot) const;

    const RadioState& m_state;
    bool m_isWatched{false};
    Slot m_slot{LinkDirection::UPLINK, 1, 0, 0, {}};
    std::vector<Listener> m_listeners;
    std::vector<double> m_loads;
    std::vector<double> m_bits;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_FRONTHAUL_METER_H

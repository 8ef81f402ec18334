// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_POWER_MODEL_H
#define CELL_FREE_POWER_MODEL_H

#include "cell-free-allocation.h"

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * The power that the APs' receivers draw, in watts. The defaults are the paper's.
 */
struct PowerModel
{
    double adcStepW{3e-5};      //!< A b-bit ADC draws 2^b times this
    double highAdcW{0.1229};    //!< A high-resolution ADC
    double gainControlW{0.002}; //!< An AP with any ADC on that NeedsGainControl()
    double rfChainW{0};         //!< Each antenna that is on
    double apAwakeW{0};         //!< An AP with any antenna on
    double linkW{0};            //!< Fronthaul for each link with an antenna
    /// If above 0, transmit power over it counts in the draw; at most 1.
    double amplifierEfficiency{0};

    /// @return true for 2 bits or more, high resolution aside
    static bool NeedsGainControl(const Adc& adc);

    /// The draw of one AP with these antennas on and this many links in use.
    double GetApDrawW(const AdcList& adcs, const AntennaSet& on, uint32_t links) const;

    /// The draw of all APs' receivers, and of the users' transmitters if they count, while all
    /// users send.
    double GetDrawW(const Snapshot& snapshot, const Allocation& allocation) const;

    /// Throws if a value is negative or not finite.
    void Check() const;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_POWER_MODEL_H

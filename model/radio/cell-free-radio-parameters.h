// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_RADIO_PARAMETERS_H
#define CELL_FREE_RADIO_PARAMETERS_H

#include "cell-free-combiner.h"

#include <cstdint>
#include <memory>

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * What all links of a network have in common. The defaults are the paper's.
 */
struct RadioParameters
{
    uint32_t pilotLength{10};              //!< Samples, and so the number of orthogonal pilots
    uint32_t coherenceLength{200};         //!< Samples in a block, pilots included
    double bandwidthHz{20e6};              //!< Samples a second
    double dataPowerW{0.1};                //!< A user's uplink data at full power
    double pilotPowerW{0.1};               //!< A user's pilot
    double downlinkPowerW{0.2};            //!< An AP's total
    double noiseW{ComputeNoiseW(20e6, 9)}; //!< At each antenna

    CombinerKind combiner{CombinerKind::MR};                             //!< Of the uplink
    CombinerKind precoder{CombinerKind::MR};                             //!< Of the downlink
    DownlinkPowerRule downlinkPowerRule{DownlinkPowerRule::BY_PRECODER}; //!< For that precoder
    std::shared_ptr<const Combiner> ownCombiner{}; //!< If set, it takes the place of combiner
    std::shared_ptr<const Combiner> ownPrecoder{}; //!< If set, it takes the place of precoder

    /// Thermal noise at 290 K.
    static double ComputeNoiseW(double bandwidthHz, double noiseFigureDb);

    /// @return bit/s for a spectral efficiency, less the pilots' share of each block
    double GetBitRate(double se) const;

    /// Throws if a value is out of range.
    void Check() const;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_RADIO_PARAMETERS_H

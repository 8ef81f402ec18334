// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_RECEIVER_TYPES_H
#define CELL_FREE_RECEIVER_TYPES_H

#include "cell-free-sinr-terms.h"

#include <cstdint>
#include <functional>

namespace ns3::cellfree
{

/// How the sample-level receiver models an ADC.
enum class Quantizer
{
    AQNM,     //!< A gain and independent Gaussian noise, as in the closed form
    LLOYD_MAX //!< A real quantiser on I and Q, scaled to the antenna's input in each block
};

/**
 * @ingroup cell-free
 * Settings of SimulateUplink().
 */
struct ReceiverOptions
{
    static constexpr uint32_t MAX_SYMBOLS = 4096; //!< Limit on symbols

    uint64_t blocks{200000};                           //!< Independent coherence blocks, at least 2
    uint32_t symbols{4};                               //!< Data symbols in each
    Quantizer quantizer{Quantizer::AQNM};              //!< The ADC model
    uint32_t threads{1};                               //!< The result does not depend on it
    uint64_t seed{1};                                  //!< Of all draws
    std::function<void(uint64_t blocksDone)> progress; //!< Called on the caller's thread, if set
};

/**
 * @ingroup cell-free
 * One user's uplink, measured on samples.
 */
struct MeasuredUplink
{
    double sinr{0}; //!< Of the combined output against the symbols that were sent
    double se{0};   //!< bit/s/Hz
    /// Standard error of se; 1.96 times it is the 95% interval. Under ageing it is an upper bound.
    double seError{0};
    SinrTerms terms;      //!< All 0 but for maximum ratio under the AQNM
    SinrTerms termErrors; //!< Standard error of each term
};

} // namespace ns3::cellfree

#endif // CELL_FREE_RECEIVER_TYPES_H

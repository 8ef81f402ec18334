// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SAMPLE_CHAIN_H
#define CELL_FREE_SAMPLE_CHAIN_H

#include "../base/cell-free-text.h"
#include "cell-free-receiver-types.h"
#include "cell-free-scene.h"

namespace ns3::cellfree
{

constexpr Choices<Quantizer, 2> QUANTIZERS{
    {{Quantizer::AQNM, "aqnm"}, {Quantizer::LLOYD_MAX, "lloyd-max"}}};

/**
 * SimulateUplink() for any scene. Users that are not active get zeros.
 * @param withTerms also split the output into its terms, which takes longer; for maximum ratio
 * alone
 */
std::vector<MeasuredUplink> MeasureScene(const Scene& scene,
                                         const ReceiverOptions& options,
                                         bool withTerms);

/// SimulateDownlink() for any scene.
std::vector<MeasuredUplink> MeasureDownlink(const Scene& scene, const ReceiverOptions& options);

} // namespace ns3::cellfree

#endif // CELL_FREE_SAMPLE_CHAIN_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_VALIDATION_H
#define CELL_FREE_VALIDATION_H

#include "ns3/cell-free-receiver.h"

#include <array>
#include <string>

namespace ns3::cellfree
{

/// The five terms of the SINR with their names.
constexpr std::array<std::pair<const char*, double SinrTerms::*>, 5> SINR_TERMS{
    {{"desired", &SinrTerms::desired},
     {"uncertainty", &SinrTerms::beamformingUncertainty},
     {"interference", &SinrTerms::interference},
     {"thermal", &SinrTerms::thermalNoise},
     {"quantisation", &SinrTerms::quantizationNoise}}};

/// The largest gap between closed form and simulation, over all users' se and terms.
struct Deviation
{
    /// Chance alone passes this once in about two million comparisons.
    static constexpr double LIMIT = 5;

    /// With fewer blocks the standard errors are themselves too rough for a verdict.
    static constexpr uint64_t LEAST_BLOCKS = 2000;

    double standardErrors{0};
    uint32_t user{0};
    std::string quantity{"se"};
};

/// @param measured under the AQNM
Deviation FindLargestDeviation(const std::vector<SinrTerms>& closedForm,
                               const std::vector<MeasuredUplink>& measured);

} // namespace ns3::cellfree

#endif // CELL_FREE_VALIDATION_H

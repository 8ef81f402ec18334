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

/// Over each user's se alone.
Deviation FindLargestDeviation(const RealVector& se, const std::vector<MeasuredUplink>& measured);

/// Over each user's terms alone, which under ageing do not give the se. @param measured under the
/// AQNM
Deviation FindLargestDeviation(const std::vector<SinrTerms>& closedForm,
                               const std::vector<MeasuredUplink>& measured);

/// One direction's se without samples, beside that on samples.
struct Comparison
{
    RealVector se;                        //!< Without samples
    std::vector<MeasuredUplink> measured; //!< Empty if the direction is not simulated
    std::vector<SinrTerms> terms;         //!< In closed form, where the samples give terms too
    std::string whyInexact;               //!< Empty if se is exact; else the start of the verdict

    double GetMeasuredSum() const;
};

struct Verdict
{
    std::string text;
    bool contradicts{false};
};

/// Only an exact se can be contradicted. Of any other, the verdict gives the gap.
Verdict Judge(const Comparison& comparison, uint64_t blocks);

} // namespace ns3::cellfree

#endif // CELL_FREE_VALIDATION_H

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-validation.h"

#include <cmath>
#include <limits>

namespace ns3::cellfree
{

namespace
{

/// Compares the roots, since a weak signal's power is the square of a Gaussian estimate.
double
CountStandardErrors(double expected, double measured, double error, double rounding)
{
    if (std::abs(expected - measured) <= rounding)
    {
        return 0;
    }
    if (!(measured > 0 && error > 0))
    {
        return std::numeric_limits<double>::infinity();
    }
    return 2 * std::abs(std::sqrt(expected * measured) - measured) / error;
}

} // namespace

Deviation
FindLargestDeviation(const std::vector<SinrTerms>& closedForm,
                     const std::vector<MeasuredUplink>& measured)
{
    Deviation largest;
    for (uint32_t k = 0; k < closedForm.size(); ++k)
    {
        const auto consider = [&](const char* quantity, double errors) {
            largest = errors > largest.standardErrors ? Deviation{errors, k, quantity} : largest;
        };
        consider("se",
                 CountStandardErrors(ToSpectralEfficiency(closedForm[k].GetSinr()),
                                     measured[k].se,
                                     measured[k].seError,
                                     1e-12));
        // The samples are in single precision.
        const double rounding =
            1e-10 * (closedForm[k].desired + closedForm[k].beamformingUncertainty +
                     closedForm[k].thermalNoise);
        for (const auto& [name, term] : SINR_TERMS)
        {
            consider(name,
                     CountStandardErrors(closedForm[k].*term,
                                         measured[k].terms.*term,
                                         measured[k].termErrors.*term,
                                         rounding));
        }
    }
    return largest;
}

} // namespace ns3::cellfree

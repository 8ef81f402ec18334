// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-validation.h"

#include "../../../model/base/cell-free-require.h"
#include "cell-free-console.h"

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
FindLargestDeviation(const RealVector& se, const std::vector<MeasuredUplink>& measured)
{
    Deviation largest;
    for (uint32_t k = 0; k < measured.size(); ++k)
    {
        const double errors =
            CountStandardErrors(se[k], measured[k].se, measured[k].seError, 1e-12);
        largest = errors > largest.standardErrors ? Deviation{errors, k, "se"} : largest;
    }
    return largest;
}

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

double
Comparison::GetMeasuredSum() const
{
    double sum = 0;
    for (const auto& user : measured)
    {
        sum += user.se;
    }
    return sum;
}

Verdict
Judge(const Comparison& comparison, uint64_t blocks)
{
    const auto& [se, measured, terms, whyInexact] = comparison;
    const std::string gap =
        Fixed(se.sum() > 0 ? 100 * (comparison.GetMeasuredSum() / se.sum() - 1) : 0, 2);
    if (!whyInexact.empty())
    {
        RealVector gaps(se.size());
        for (std::size_t k = 0; k < measured.size(); ++k)
        {
            gaps[k] = measured[k].se - se[k];
        }
        Eigen::Index worst = 0;
        gaps.cwiseAbs().maxCoeff(&worst);
        return {Concat(whyInexact,
                       " is ",
                       gap,
                       "% of the sum se. The largest of a user is ",
                       Fixed(gaps[worst], 3),
                       " bit/s/Hz (user ",
                       worst,
                       ").")};
    }
    if (blocks < Deviation::LEAST_BLOCKS)
    {
        return {Concat("none; it takes --blocks=", Deviation::LEAST_BLOCKS, " or more.")};
    }
    constexpr double highestSe = 20; // An SINR of 60 dB
    if (se.maxCoeff() > highestSe)
    {
        return {
            "none; an SINR is above 60 dB, which the samples' single precision cannot measure."};
    }
    const Deviation ofSe = FindLargestDeviation(se, measured);
    const Deviation ofTerms = FindLargestDeviation(terms, measured);
    const Deviation& worst = ofTerms.standardErrors > ofSe.standardErrors ? ofTerms : ofSe;
    const bool agrees = worst.standardErrors <= Deviation::LIMIT;
    return {Concat("the simulation ",
                   agrees ? "agrees with" : "CONTRADICTS",
                   " the closed form. The sums differ by ",
                   gap,
                   "%; the largest deviation is ",
                   Fixed(worst.standardErrors, 1),
                   " standard errors (user ",
                   worst.user,
                   ", ",
                   worst.quantity,
                   "), and the limit ",
                   Deviation::LIMIT,
                   "."),
            !agrees};
}

} // namespace ns3::cellfree

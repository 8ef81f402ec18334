// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MAXIMUM_RATIO_H
#define CELL_FREE_MAXIMUM_RATIO_H

#include "cell-free-sinr-terms.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

/**
 * @file
 * The uplink SINR under maximum-ratio combining: the paper's Theorem 1, with a weight on each link.
 * With sums over the links of user k, and with i running over the other users on its pilot,
 *
 *                                 eta_k (sum t amplitude)^2
 *     SINR_k = ---------------------------------------------------------------------------
 *              sum (t spread + q distortion) + sum_i eta_i (sum t coherence snr_i)^2
 *
 * Here eta is a user's share of full power, and snr_i is rho beta from user i to the link's AP.
 * The antennas enter only through t and q (AlphaSums). The four coefficients (MrCoefficients)
 * follow from the link's combiner (MrCombiner) and from what its AP receives (MrLoad).
 *
 * The order of each product is part of the result, since a search follows the rounding.
 */

/// Sums over the selected antennas of an AP.
struct AlphaSums
{
    double t{0}; //!< Of alpha
    double q{0}; //!< Of alpha (1 - alpha)

    /// Adds an antenna, or with a sign of -1 takes it out.
    void Add(double alpha, double sign = 1)
    {
        t += sign * alpha;
        q += sign * alpha * (1 - alpha);
    }
};

/// The moments, at one antenna, of the weighted channel estimate with which a link combines.
struct MrCombiner
{
    double amplitude;  //!< Its mean product with the channel of its own user
    double coherence;  //!< The same for any user on its pilot, for each unit of that user's gain
    double power;      //!< Its mean square
    double pilotPower; //!< The factor on MrLoad::onPilot
};

/// What an AP receives while the users send data.
struct MrLoad
{
    double total;   //!< 1 + rho sum eta beta over all users: an antenna's input over the noise
    double onPilot; //!< rho sum eta gamma over the users on the link's pilot
};

/// One link's factors in Theorem 1.
struct MrCoefficients
{
    double amplitude;  //!< Of t in the root of the numerator
    double spread;     //!< Of t in the denominator
    double distortion; //!< Of q in the denominator
    double coherence;  //!< Of t snr in the root of a co-pilot user's contamination
};

/// Theorem 1 for one link.
inline MrCoefficients
GetMrCoefficients(const MrCombiner& combiner, const MrLoad& load)
{
    return {combiner.amplitude,
            combiner.power * load.total,
            combiner.pilotPower * load.onPilot,
            combiner.coherence};
}

/// The denominator is linear in the load, so this gives spread and distortion for each unit of it.
inline MrCoefficients
GetMrCoefficientsPerLoad(const MrCombiner& combiner)
{
    return GetMrCoefficients(combiner, {1, 1});
}

/**
 * The combiner of an AP that knows the true gains and pilots, as an optimiser assumes.
 * @param variance rho gamma
 * @param quality gamma / beta
 */
inline MrCombiner
MakeMatchedCombiner(double weight, double variance, double quality)
{
    const double power = weight * weight * variance;
    return {weight * variance, weight * quality, power, power};
}

/**
 * The factor on a despread pilot that gives the weighted MMSE estimate.
 * @param variance gamma
 * @param gain beta
 * @param pilotAmplitude the root of tau rho
 */
inline double
GetCombinerScale(double weight, double variance, double gain, double pilotAmplitude)
{
    return gain > 0 ? weight * variance / (pilotAmplitude * gain) : 0;
}

/**
 * The combiner that is any multiple of a despread pilot, so that it holds also for an AP that
 * believes in the wrong gains or the wrong pilot. To need no division by a gain, it works in beta:
 * MrLoad::onPilot is the sum of eta beta^2, beta stands for snr_i, and each squared sum of the
 * theorem is to be multiplied by rho pilotSnr.
 * @param observed the variance of the despread pilot, over the noise
 * @param gain beta of the link's own user, or 0 if that user is on another pilot
 */
inline MrCombiner
MakeScaledCombiner(double scale, double observed, double gain, double rho, double pilotSnr)
{
    const double squared = scale * scale;
    return {scale * gain, scale, squared * observed, squared * rho * pilotSnr};
}

/**
 * Adds a link's t spread + q distortion to the terms into which the paper splits it. The ADCs pass
 * t - q of the input, and the rest of t is quantisation noise.
 * @param own eta beta of the link's user
 * @param all the sum of eta beta over all users
 * @param onPilot see MrLoad
 */
inline void
AddMrDisturbance(SinrTerms& terms,
                 const MrCombiner& combiner,
                 const AlphaSums& sums,
                 double rho,
                 double own,
                 double all,
                 double onPilot)
{
    const MrCoefficients link = GetMrCoefficients(combiner, {1 + rho * all, onPilot});
    const double passed = combiner.power * (sums.t - sums.q);
    terms.beamformingUncertainty += passed * rho * own;
    terms.interference += passed * rho * std::max(all - own, 0.0);
    terms.thermalNoise += passed;
    terms.quantizationNoise += sums.q * (link.spread + link.distortion);
}

/**
 * A matched link's t spread + q distortion over its t amplitude, at a weight of 1. Without
 * contamination, the best weight is the inverse of this.
 * @param distortionShare q / t, which is 1 - alpha for one antenna
 */
inline double
GetMrDisturbance(const MrLoad& load, double distortionShare)
{
    const MrCoefficients link = GetMrCoefficients(MakeMatchedCombiner(1, 1, 1), load);
    return link.spread + distortionShare * link.distortion;
}

/**
 * Theorem 1 for one matched link without contamination, over eta. Under the best weights these
 * add up over a user's links.
 * @param variance rho gamma
 * @param disturbance from GetMrDisturbance()
 */
inline double
GetMrLinkSinr(double variance, double t, double disturbance)
{
    return variance * t / disturbance;
}

/// The root of the spread of a link whose user is alone at full power: the size of its output.
inline double
GetMrOutputSize(double scale, double gain, double rho, double pilotSnr)
{
    const MrCombiner unscaled = MakeScaledCombiner(1, 1 + pilotSnr * gain, gain, rho, pilotSnr);
    return std::abs(scale) * std::sqrt(GetMrCoefficients(unscaled, {1 + rho * gain, 0}).spread);
}

} // namespace ns3::cellfree

#endif // CELL_FREE_MAXIMUM_RATIO_H

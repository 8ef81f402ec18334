// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-lloyd-max.h"

#include "cell-free-adc.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>

namespace ns3::cellfree
{

namespace
{

// The narrow cells of a fine quantiser cancel many digits.
using Real = long double;

Real
Density(Real x)
{
    return std::exp(-x * x / 2) / std::sqrt(2 * std::acos(Real{-1}));
}

Real
Tail(Real x)
{
    return std::erfc(x / std::sqrt(Real{2})) / 2;
}

/**
 * One Newton step towards levels that are the centroids of their cells. The Jacobian is
 * tridiagonal. Lloyd's own iteration would need millions of steps for a fine quantiser.
 * @return the largest distance from a level to its centroid before the step
 */
Real
ImproveLevels(std::vector<Real>& levels)
{
    constexpr Real infinity = 40;
    const std::size_t count = levels.size();
    std::vector<Real> upper(count);
    std::vector<Real> step(count);
    Real worst = 0;
    for (std::size_t i = 0; i < count; ++i)
    {
        const Real low = i > 0 ? (levels[i - 1] + levels[i]) / 2 : 0;
        const Real high = i + 1 < count ? (levels[i] + levels[i + 1]) / 2 : infinity;
        const Real mass = Tail(low) - Tail(high);
        const Real centroid = (Density(low) - Density(high)) / mass;
        const Real byLower = i > 0 ? Density(low) * (centroid - low) / mass / 2 : 0;
        const Real byUpper = Density(high) * (high - centroid) / mass / 2;
        const Real pivot = 1 - byLower - byUpper - (i > 0 ? byLower * upper[i - 1] : 0);
        upper[i] = byUpper / pivot;
        step[i] = (centroid - levels[i] + (i > 0 ? byLower * step[i - 1] : 0)) / pivot;
        worst = std::max(worst, std::abs(centroid - levels[i]));
    }
    for (std::size_t i = count; i-- > 0;)
    {
        step[i] += i + 1 < count ? upper[i] * step[i + 1] : 0;
        levels[i] += step[i];
    }
    return worst;
}

LloydMaxQuantizer
Design(uint32_t bits)
{
    // At high resolution the levels are the quantiles of a Gaussian of variance 3.
    std::vector<Real> levels(std::size_t{1} << (bits - 1));
    for (std::size_t i = 0; i < levels.size(); ++i)
    {
        levels[i] = std::sqrt(3.0) * InverseGaussianTail(0.5 - (i + 0.5) / (2.0 * levels.size()));
    }
    int steps = 0;
    while (ImproveLevels(levels) > 1e-11L && steps < 30)
    {
        ++steps;
    }
    LloydMaxQuantizer quantizer;
    for (std::size_t i = 0; i < levels.size(); ++i)
    {
        quantizer.levels.push_back(static_cast<float>(levels[i]));
        quantizer.thresholds.push_back(i > 0 ? static_cast<float>((levels[i - 1] + levels[i]) / 2)
                                             : 0);
    }
    return quantizer;
}

} // namespace

const LloydMaxQuantizer&
LloydMaxQuantizer::Get(uint32_t bits)
{
    static std::array<LloydMaxQuantizer, Adc::MAX_BITS> quantizers;
    static std::array<std::once_flag, Adc::MAX_BITS> designed;
    std::call_once(designed.at(bits - 1), [bits] { quantizers[bits - 1] = Design(bits); });
    return quantizers[bits - 1];
}

double
InverseGaussianTail(double probability)
{
    // The logarithm of the tail is concave, so Newton's method converges from any start.
    double x = 0;
    for (double step = 1; std::abs(step) > 1e-10;)
    {
        const double tail = std::erfc(x / M_SQRT2) / 2;
        step = std::log(tail / probability) * tail * std::sqrt(2 * M_PI) * std::exp(x * x / 2);
        x += step;
    }
    return x;
}

} // namespace ns3::cellfree

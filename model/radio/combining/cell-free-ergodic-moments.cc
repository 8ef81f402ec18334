// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-ergodic-moments.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace ns3::cellfree
{

void
ErgodicMoments::Add(float sinr, double ratio)
{
    m_added.push_back(sinr);
    ++m_count;
    m_ratios += ratio;
    m_ratioSquares += ratio * ratio;
}

void
ErgodicMoments::Merge(const ErgodicMoments& other)
{
    constexpr uint32_t droppedBits = 18; // Of a float's 23, which leaves 32 bins to an octave
    for (float sinr : other.m_added)
    {
        uint32_t bits = 0;
        std::memcpy(&bits, &sinr, sizeof(bits));
        Bin& bin = m_bins[bits >> droppedBits];
        ++bin.count;
        bin.sum += sinr;
    }
    m_count += other.m_count;
    m_ratios += other.m_ratios;
    m_ratioSquares += other.m_ratioSquares;
}

MeasuredUplink
ErgodicMoments::Estimate() const
{
    MeasuredUplink result;
    const double lambda = m_ratios / m_count;
    if (!(lambda > 0))
    {
        return result;
    }
    double squares = 0;
    double slope = 0; // Of se by lambda, negated
    for (const auto& [key, bin] : m_bins)
    {
        const double sinr = bin.sum / bin.count / lambda;
        const double se = ToSpectralEfficiency(sinr);
        result.se += bin.count / m_count * se;
        squares += bin.count / m_count * se * se;
        slope += bin.count / m_count * sinr / ((1 + sinr) * lambda * M_LN2);
    }
    result.sinr = std::expm1(result.se * M_LN2);
    const double variance = squares - result.se * result.se +
                            slope * slope * (m_ratioSquares / m_count - lambda * lambda);
    result.seError = std::sqrt(std::max(variance, 0.0) / (m_count - 1));
    return result;
}

} // namespace ns3::cellfree

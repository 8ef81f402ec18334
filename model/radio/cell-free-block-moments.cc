// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-block-moments.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

template <std::size_t N>
void
BlockMoments::Group<N>::Add(const Values& values)
{
    for (std::size_t i = 0; i < N; ++i)
    {
        sums[i] += values[i];
        for (std::size_t j = 0; j < N; ++j)
        {
            products[i][j] += values[i] * values[j];
        }
    }
}

template <std::size_t N>
void
BlockMoments::Group<N>::Merge(const Group& other)
{
    for (std::size_t i = 0; i < N; ++i)
    {
        sums[i] += other.sums[i];
        for (std::size_t j = 0; j < N; ++j)
        {
            products[i][j] += other.products[i][j];
        }
    }
}

template <std::size_t N>
double
BlockMoments::Group<N>::GetError(const Values& gradient, double count) const
{
    double scatter = 0;
    for (std::size_t i = 0; i < N; ++i)
    {
        for (std::size_t j = 0; j < N; ++j)
        {
            scatter += gradient[i] * gradient[j] * (products[i][j] - sums[i] * sums[j] / count);
        }
    }
    return count > 1 ? std::sqrt(std::max(scatter, 0.0) / (count * (count - 1))) : 0;
}

void
BlockMoments::Add(const BlockSample& sample)
{
    ++m_count;
    m_output.Add({sample.correlation, sample.outputPower, sample.symbolPower});
    m_gain.Add({sample.gain, sample.gainPower});
    m_noise.Add({sample.interference, sample.thermalNoise, sample.quantizationNoise});
}

void
BlockMoments::Merge(const BlockMoments& other)
{
    m_count += other.m_count;
    m_output.Merge(other.m_output);
    m_gain.Merge(other.m_gain);
    m_noise.Merge(other.m_noise);
}

MeasuredUplink
BlockMoments::Estimate(double unit) const
{
    MeasuredUplink result;
    const double correlation = m_output.sums[0] / m_count;
    const double output = m_output.sums[1] / m_count;
    const double symbol = m_output.sums[2] / m_count;
    if (!(output > 0))
    {
        return result;
    }
    if (symbol > 0)
    {
        // The share of the output that a fixed gain on the symbol explains.
        const double explained = std::min(correlation * correlation / (output * symbol), 1 - 1e-12);
        result.sinr = explained / (1 - explained);
        result.se = ToSpectralEfficiency(result.sinr);
        const std::array<double, 3> gradient{2 * correlation / (output * symbol),
                                             -explained / output,
                                             -explained / symbol};
        result.seError = m_output.GetError(gradient, m_count) / ((1 - explained) * M_LN2);
    }

    const double gain = m_gain.sums[0] / m_count;
    const double mean = unit / m_count;
    result.terms = {unit * gain * gain,
                    mean * m_gain.sums[1] - unit * gain * gain,
                    mean * m_noise.sums[0],
                    mean * m_noise.sums[1],
                    mean * m_noise.sums[2]};
    result.termErrors = {m_gain.GetError({2 * gain * unit, 0}, m_count),
                         m_gain.GetError({-2 * gain * unit, unit}, m_count),
                         m_noise.GetError({unit, 0, 0}, m_count),
                         m_noise.GetError({0, unit, 0}, m_count),
                         m_noise.GetError({0, 0, unit}, m_count)};
    return result;
}

} // namespace ns3::cellfree

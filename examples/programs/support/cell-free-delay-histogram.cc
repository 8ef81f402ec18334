// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-delay-histogram.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace ns3::cellfree
{

namespace
{

constexpr double SHORTEST_S = 1e-6;
constexpr double BINS_PER_E_FOLD = 200;

} // namespace

void
DelayHistogram::Add(double seconds)
{
    const auto bin =
        static_cast<std::size_t>(BINS_PER_E_FOLD * std::log(std::max(seconds / SHORTEST_S, 1.0)));
    m_bins.resize(std::max(m_bins.size(), bin + 1));
    ++m_bins[bin];
    m_firstBin = std::min(m_firstBin, bin);
    ++m_count;
    m_sum += seconds;
}

DelayHistogram&
DelayHistogram::operator+=(const DelayHistogram& other)
{
    m_bins.resize(std::max(m_bins.size(), other.m_bins.size()));
    std::transform(other.m_bins.begin(),
                   other.m_bins.end(),
                   m_bins.begin(),
                   m_bins.begin(),
                   std::plus<>());
    m_firstBin = std::min(m_firstBin, other.m_firstBin);
    m_count += other.m_count;
    m_sum += other.m_sum;
    return *this;
}

uint64_t
DelayHistogram::GetCount() const
{
    return m_count;
}

double
DelayHistogram::GetMean() const
{
    return m_count > 0 ? m_sum / static_cast<double>(m_count) : 0;
}

double
DelayHistogram::GetQuantile(double share) const
{
    if (m_count == 0)
    {
        return 0;
    }
    const auto wanted =
        std::clamp<uint64_t>(std::ceil(share * static_cast<double>(m_count)), 1, m_count);
    std::size_t bin = m_firstBin;
    for (uint64_t seen = m_bins[bin]; seen < wanted; seen += m_bins[bin])
    {
        ++bin;
    }
    return SHORTEST_S * std::exp((static_cast<double>(bin) + 0.5) / BINS_PER_E_FOLD);
}

} // namespace ns3::cellfree

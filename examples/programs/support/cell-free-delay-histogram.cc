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
    double seen = 0;
    for (std::size_t bin = 0; bin < m_bins.size(); ++bin)
    {
        seen += m_bins[bin];
        if (seen > 0 && seen >= share * static_cast<double>(m_count))
        {
            return SHORTEST_S * std::exp((static_cast<double>(bin) + 0.5) / BINS_PER_E_FOLD);
        }
    }
    return 0;
}

} // namespace ns3::cellfree

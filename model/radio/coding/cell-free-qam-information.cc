// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-qam-information.h"

#include "../../base/cell-free-require.h"

#include <array>
#include <cmath>
#include <mutex>
#include <vector>

namespace ns3::cellfree
{

namespace
{

/// Below this grid both moments are proportional to the SINR, and above it they stand still.
constexpr double LOWEST_DB = -30;
constexpr double HIGHEST_DB = 40;
constexpr double STEP_DB = 0.25;
constexpr auto POINTS = static_cast<std::size_t>((HIGHEST_DB - LOWEST_DB) / STEP_DB) + 1;

/// The information density of a received value on one axis, given the level that was sent.
double
GetDensity(uint32_t bits, double spacing, uint32_t sent, double noise)
{
    std::array<double, 4> agreeing{};
    double all = 0;
    for (uint32_t level = 0; level < 1U << bits; ++level)
    {
        const double distance = noise + spacing * (static_cast<double>(sent) - level);
        const double likelihood = std::exp(-distance * distance / 2);
        const uint32_t differing = (level ^ sent) ^ ((level ^ sent) >> 1); // Of their Gray labels
        all += likelihood;
        for (uint32_t bit = 0; bit < bits; ++bit)
        {
            agreeing[bit] += ((differing >> bit) & 1) == 0 ? likelihood : 0;
        }
    }
    double posterior = 1;
    for (uint32_t bit = 0; bit < bits; ++bit)
    {
        posterior *= agreeing[bit] / all;
    }
    return bits + std::log2(posterior);
}

/// I and Q are two independent amplitude modulations. The trapezoid rule suits a Gaussian weight.
Information
Integrate(uint32_t order, double sinr)
{
    constexpr int nodes = 30; // To each side
    constexpr double step = 0.25;
    const uint32_t levels = 1U << (order / 2);
    const double spacing =
        std::sqrt(12 * sinr / (levels * levels - 1)); // In deviations of the noise
    double weights = 0;
    double sum = 0;
    double squares = 0;
    for (int node = -nodes; node <= nodes; ++node)
    {
        const double weight = std::exp(-node * step * node * step / 2);
        for (uint32_t sent = 0; sent < levels / 2; ++sent) // The other half mirrors it
        {
            const double density = GetDensity(order / 2, spacing, sent, node * step);
            weights += weight;
            sum += weight * density;
            squares += weight * density * density;
        }
    }
    const double mean = sum / weights;
    return {2 * mean, 2 * std::max(squares / weights - mean * mean, 0.0)};
}

const Information&
GetGridPoint(uint32_t order, std::size_t point)
{
    struct Entry
    {
        std::once_flag found;
        Information value{};
    };

    static std::array<std::array<Entry, POINTS>, 4> grid;
    Entry& entry = grid[order / 2 - 1][point];
    std::call_once(entry.found, [&] {
        entry.value = Integrate(order, std::pow(10, (LOWEST_DB + STEP_DB * point) / 10));
    });
    return entry.value;
}

} // namespace

Information
GetQamInformation(uint32_t order, double sinr)
{
    Require(order >= 2 && order <= 8 && order % 2 == 0,
            "a QAM symbol has 2, 4, 6 or 8 bits, not ",
            order);
    const double place = (10 * std::log10(sinr) - LOWEST_DB) / STEP_DB;
    if (!(place > 0))
    {
        const double share = sinr * std::pow(10, -LOWEST_DB / 10);
        return {share * GetGridPoint(order, 0).mean, share * GetGridPoint(order, 0).variance};
    }
    const auto point = static_cast<std::size_t>(std::min<double>(place, POINTS - 2));
    const double share = std::min(place - point, 1.0);
    const Information& low = GetGridPoint(order, point);
    const Information& high = GetGridPoint(order, point + 1);
    return {low.mean + share * (high.mean - low.mean),
            low.variance + share * (high.variance - low.variance)};
}

} // namespace ns3::cellfree

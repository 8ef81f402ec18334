// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-shadow-field.h"

#include "../base/cell-free-random.h"
#include "../radio/cell-free-lloyd-max.h"

#include <array>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

constexpr std::size_t QUANTILES = 4096;

/// Evenly spaced quantiles of a Gaussian, scaled to a variance of exactly 1.
std::array<float, QUANTILES>
MakeQuantiles()
{
    std::array<float, QUANTILES> table{};
    double squares = 0;
    for (std::size_t i = 0; i < QUANTILES / 2; ++i)
    {
        table[i] = static_cast<float>(InverseGaussianTail((i + 0.5) / QUANTILES));
        table[QUANTILES - 1 - i] = -table[i];
        squares += 2.0 * table[i] * table[i];
    }
    for (float& value : table)
    {
        value *= static_cast<float>(std::sqrt(QUANTILES / squares));
    }
    return table;
}

/// A square lattice of independent Gaussians, interpolated.
struct Lattice
{
    double cellsPerUnit;
    double variance;
};

/// A least-squares fit of three lattices to the exponential correlation.
constexpr std::array<Lattice, 3> LATTICES{
    {{1 / 0.12, 0.1537}, {1 / 0.7, 0.4315}, {1 / 2.2, 0.4148}}};

/// A coordinate's cell, and its place in it.
std::pair<uint64_t, double>
Locate(double coordinate)
{
    auto cell = static_cast<int64_t>(coordinate);
    cell -= coordinate < static_cast<double>(cell) ? 1 : 0;
    return {static_cast<uint64_t>(cell), coordinate - static_cast<double>(cell)};
}

} // namespace

double
SampleShadowField(uint64_t key, double x, double y)
{
    static const auto quantiles = MakeQuantiles();
    SplitMix random(key);
    double sum = 0;
    for (const auto& lattice : LATTICES)
    {
        // Each field has its own lattice offset, so that no place is special.
        const uint64_t salt = random();
        const auto [column, u] =
            Locate(x * lattice.cellsPerUnit + static_cast<uint16_t>(salt) * 0x1p-16);
        const auto [row, v] =
            Locate(y * lattice.cellsPerUnit + static_cast<uint16_t>(salt >> 16) * 0x1p-16);
        const auto corner = [salt](uint64_t i, uint64_t j) {
            return quantiles[SplitMix::Hash(salt + (i << 32) + j) % QUANTILES];
        };
        const double value =
            (1 - u) * ((1 - v) * corner(column, row) + v * corner(column, row + 1)) +
            u * ((1 - v) * corner(column + 1, row) + v * corner(column + 1, row + 1));
        sum +=
            value * std::sqrt(lattice.variance / ((1 - 2 * u * (1 - u)) * (1 - 2 * v * (1 - v))));
    }
    return sum;
}

} // namespace ns3::cellfree

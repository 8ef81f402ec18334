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

/// A step in the index of a cell. One row is a step of 1.
constexpr uint64_t NEXT_COLUMN = uint64_t{1} << 32;

void
Draw(uint64_t index, ShadowPatch::Cell& cell)
{
    static const auto quantiles = MakeQuantiles();
    const auto draw = [&](uint64_t step) {
        return quantiles[SplitMix::Hash(cell.salt + index + step) % QUANTILES];
    };
    cell.index = index;
    cell.corners = {draw(0), draw(1), draw(NEXT_COLUMN), draw(NEXT_COLUMN + 1)};
}

} // namespace

double
SampleShadowField(uint64_t key, double x, double y)
{
    ShadowPatch patch;
    return SampleShadowField(key, x, y, patch);
}

double
SampleShadowField(uint64_t key, double x, double y, ShadowPatch& patch)
{
    const bool isNew = !patch.isDrawn || patch.key != key;
    if (isNew)
    {
        patch.isDrawn = true;
        patch.key = key;
        SplitMix random(key);
        for (auto& cell : patch.cells)
        {
            cell.salt = random();
        }
    }
    double sum = 0;
    for (std::size_t i = 0; i < LATTICES.size(); ++i)
    {
        const Lattice& lattice = LATTICES[i];
        ShadowPatch::Cell& cell = patch.cells[i];
        // Each field has its own lattice offset, so that no place is special.
        const auto [column, u] =
            Locate(x * lattice.cellsPerUnit + static_cast<uint16_t>(cell.salt) * 0x1p-16);
        const auto [row, v] =
            Locate(y * lattice.cellsPerUnit + static_cast<uint16_t>(cell.salt >> 16) * 0x1p-16);
        if (const uint64_t index = column * NEXT_COLUMN + row; isNew || index != cell.index)
        {
            Draw(index, cell);
        }
        const double value = (1 - u) * ((1 - v) * cell.corners[0] + v * cell.corners[1]) +
                             u * ((1 - v) * cell.corners[2] + v * cell.corners[3]);
        sum +=
            value * std::sqrt(lattice.variance / ((1 - 2 * u * (1 - u)) * (1 - 2 * v * (1 - v))));
    }
    return sum;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-shadow-field.h"

#include "../base/cell-free-simd-doubles.h"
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

/// The field is a sum of three square lattices of independent Gaussians, each interpolated. These
/// are a least-squares fit to the exponential correlation.
constexpr std::size_t LATTICES = 3;
constexpr ShadowPatch::ByLattice CELLS_PER_UNIT{1 / 0.12, 1 / 0.7, 1 / 2.2, 0};
constexpr ShadowPatch::ByLattice VARIANCES{0.1537, 0.4315, 0.4148, 0};

/// Makes the patch that of the cells around a place.
[[gnu::noinline]] void
Draw(uint64_t key, const std::array<double, 2>& place, ShadowPatch& patch)
{
    static const auto quantiles = MakeQuantiles();
    patch.key = key;
    SplitMix random(key);
    for (std::size_t i = 0; i < LATTICES; ++i)
    {
        const uint64_t salt = random();
        std::array<uint64_t, 2> cell{};
        for (std::size_t axis = 0; axis < cell.size(); ++axis)
        {
            // Each field has its own lattice offset, so that no place is special.
            patch.offsets[axis][i] = static_cast<uint16_t>(salt >> (16 * axis)) * 0x1p-16F;
            const double coordinate = place[axis] * CELLS_PER_UNIT[i] + patch.offsets[axis][i];
            auto index = static_cast<int64_t>(coordinate);
            index -= coordinate < static_cast<double>(index) ? 1 : 0;
            patch.cells[axis][i] = static_cast<double>(index);
            cell[axis] = index;
        }
        for (std::size_t corner = 0; corner < patch.corners.size(); ++corner)
        {
            const uint64_t index = ((cell[0] + corner / 2) << 32) + cell[1] + corner % 2;
            patch.corners[corner][i] = quantiles[SplitMix::Hash(salt + index) % QUANTILES];
        }
    }
}

CELL_FREE_INLINE Doubles
Widen(const std::array<float, DOUBLES_WIDTH>& values)
{
    return Doubles{values[0], values[1], values[2], values[3]};
}

/// Where a coordinate lies in the patch's cells: from 0 to 1, unless it has left them.
CELL_FREE_INLINE Doubles
Locate(double coordinate, std::size_t axis, const ShadowPatch& patch)
{
    return coordinate * LoadDoubles(CELLS_PER_UNIT.data()) + Widen(patch.offsets[axis]) -
           LoadDoubles(patch.cells[axis].data());
}

CELL_FREE_INLINE double
Interpolate(const Doubles& u, const Doubles& v, const ShadowPatch& patch)
{
    const auto& corners = patch.corners;
    const Doubles values = (1 - u) * ((1 - v) * Widen(corners[0]) + v * Widen(corners[1])) +
                           u * ((1 - v) * Widen(corners[2]) + v * Widen(corners[3]));
    Doubles scales =
        LoadDoubles(VARIANCES.data()) / ((1 - 2 * u * (1 - u)) * (1 - 2 * v * (1 - v)));
    for (std::size_t i = 0; i < DOUBLES_WIDTH; ++i)
    {
        scales[i] = std::sqrt(scales[i]);
    }
    const Doubles terms = values * scales;
    return terms[0] + terms[1] + terms[2];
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
    double value = 0;
    CallVectorizedExactly([&value, &patch, key, x, y] {
        Doubles u = Locate(x, 0, patch);
        Doubles v = Locate(y, 1, patch);
        const auto outside = (u < 0) | (v < 0) | (u >= 1) | (v >= 1);
        if (patch.key != key || (outside[0] | outside[1] | outside[2]) != 0)
        {
            Draw(key, {x, y}, patch);
            u = Locate(x, 0, patch);
            v = Locate(y, 1, patch);
        }
        value = Interpolate(u, v, patch);
    });
    return value;
}

} // namespace ns3::cellfree

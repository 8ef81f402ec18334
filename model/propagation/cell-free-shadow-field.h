// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SHADOW_FIELD_H
#define CELL_FREE_SHADOW_FIELD_H

#include <array>
#include <cstdint>
#include <optional>

namespace ns3::cellfree
{

/// What a sample of a field rests on. The next one, if it is near, need not draw that again.
struct ShadowPatch
{
    /// A value for each of the field's lattices, and one that is not used.
    using ByLattice = std::array<double, 4>;

    std::optional<uint64_t> key;
    std::array<std::array<float, 4>, 2> offsets{}; //!< Along x and y
    std::array<ByLattice, 2> cells{};              //!< Likewise
    std::array<std::array<float, 4>, 4> corners{}; //!< By corner, then lattice
};

/**
 * A Gaussian field over the plane with mean 0, variance 1 and a correlation within 0.03 of
 * exp(-distance). It is a pure function, so it needs no memory of what was asked before.
 * @param key picks the field; different keys give independent fields
 */
double SampleShadowField(uint64_t key, double x, double y);

/// The same value, but faster while the patch is used for one key and for places that are close.
double SampleShadowField(uint64_t key, double x, double y, ShadowPatch& patch);

} // namespace ns3::cellfree

#endif // CELL_FREE_SHADOW_FIELD_H

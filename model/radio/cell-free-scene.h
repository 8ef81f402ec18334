// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SCENE_H
#define CELL_FREE_SCENE_H

#include "cell-free-maximum-ratio.h"
#include "cell-free-power-model.h"
#include "cell-free-snr.h"
#include "fading/cell-free-channel-shapes.h"

#include <algorithm>
#include <vector>

namespace ns3::cellfree
{

/// Sums over these antennas.
AlphaSums SumAlphas(const AdcList& adcs, const AntennaSet& antennas);

/**
 * A link as the AP runs it. Pilot and scale come from what the AP was told, which may be stale or
 * noisy, so they need not match the user's real pilot and gain.
 */
struct RunningLink
{
    uint32_t ap{0};
    uint32_t user{0};
    uint32_t pilot{0};
    double scale{0};            //!< The weight, times the MMSE coefficient where NeedsOnlyLinks()
    double estimateVariance{0}; //!< Believed gamma, which sets the downlink power share
    AlphaSums sums;
    AntennaSet antennas;

    /// How many antennas the AP sends from, all at most. With 0 it is silent.
    uint32_t transmitAntennas{MAX_ANTENNAS};
    /// Under Allocation::fitsWeights, the CPU's factor on the link's output at each age of the
    /// block.
    std::shared_ptr<const ComplexVector> turns{};

    /// That factor. A decision may have had fewer or more ages than there are now.
    Complex GetTurn(std::size_t age, std::size_t ages) const
    {
        return turns ? (*turns)[age * turns->size() / ages] : 1;
    }
};

/// Whether the uplink uses the built-in maximum ratio.
bool UsesMaximumRatio(const RadioParameters& radio);

/// Whether the uplink uses maximum ratio on antennas that fade apart, where a link's scale is all
/// its combiner.
bool NeedsOnlyLinks(const RadioParameters& radio, const ChannelShapes* shapes);

/// Whether an awake AP or an RF chain has a draw.
bool SendsOnlyFromAntennasOn(const PowerModel& powerModel);

/**
 * Where an awake AP or an RF chain has a draw, an AP sends only from the antennas that are on.
 * Otherwise it sends from all.
 * @param links all those of each AP that is among them
 */
void SetTransmitAntennas(std::vector<RunningLink>& links,
                         const std::vector<AdcList>& adcs,
                         const PowerModel& powerModel);

/// Sorts by user, and keeps the order within a user.
void SortByUser(std::vector<RunningLink>& links);

/// In links that are sorted by user, the first of this user or of a later one.
template <typename Iterator>
Iterator
FindFirstLink(Iterator first, Iterator last, uint32_t user)
{
    return std::partition_point(first, last, [user](const RunningLink& link) {
        return link.user < user;
    });
}

/// A view of everything that decides the SINR of one slot.
struct Scene
{
    const RadioParameters& radio;
    const RealMatrix& gains;
    const std::vector<AdcList>& adcs;
    const std::vector<RunningLink>& links; //!< Sorted by user
    const std::vector<uint32_t>& pilots;
    const RealVector& power;
    const std::vector<bool>& active; //!< The other users send neither pilots nor data

    /// The gains from which combiners are built, unless NeedsOnlyLinks(); null for the true ones.
    const RealMatrix* believedGains{nullptr};
    const ChannelShapes* shapes{nullptr}; //!< The APs and the CPU know them exactly
    /// Unless it is 0, scenes with the same number have the same pilots and believed gains.
    uint64_t revision{0};

    const RealMatrix& GetBelievedGains() const
    {
        return believedGains ? *believedGains : gains;
    }
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SCENE_H

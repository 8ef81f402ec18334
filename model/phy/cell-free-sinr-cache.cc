// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sinr-cache.h"

#include "../radio/combining/cell-free-beams.h"

#include <cstring>

namespace ns3::cellfree
{

namespace
{

/// For each direction; with 400 users they take under a megabyte.
constexpr std::size_t MOST_SETS = 256;

bool
AreIdentical(const RealMatrix& a, const RealMatrix& b)
{
    return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size() * sizeof(double)) == 0;
}

} // namespace

SinrCache::SinrCache(SceneRates& rates)
    : m_rates(rates)
{
}

const RealVector&
SinrCache::Get(LinkDirection direction, const Scene& scene, uint64_t revision)
{
    return Find(direction, scene, revision).sinr;
}

const RealVector&
SinrCache::GetRadiatedShares(const Scene& scene, uint64_t revision)
{
    return Find(LinkDirection::DOWNLINK, scene, revision).radiatedShares;
}

SinrCache::Entry
SinrCache::Compute(LinkDirection direction, const Scene& scene)
{
    if (direction == LinkDirection::UPLINK)
    {
        return {m_rates.Uplink(scene), {}};
    }
    if (UsesPaperDownlink(scene.radio))
    {
        return {m_rates.Downlink(scene), {}};
    }
    const Beams beams = m_rates.FormBeams(scene);
    Entry entry{beams.GetUserSinrs(scene), RealVector::Zero(scene.adcs.size())};
    for (std::size_t feed = 0; feed < beams.aps.size(); ++feed)
    {
        entry.radiatedShares[beams.aps[feed]] += beams.shares[feed];
    }
    return entry;
}

const SinrCache::Entry&
SinrCache::Find(LinkDirection direction, const Scene& scene, uint64_t revision)
{
    const auto shapes = scene.shapes ? std::optional(scene.shapes->GetSerial()) : std::nullopt;
    if (revision != m_revision || shapes != m_shapes || !AreIdentical(scene.gains, m_gains))
    {
        m_revision = revision;
        m_shapes = shapes;
        m_gains = scene.gains;
        m_sinrs = {};
    }
    auto& sinrs = m_sinrs[direction];
    if (const auto known = sinrs.find(scene.active); known != sinrs.end())
    {
        return known->second;
    }
    if (sinrs.size() == MOST_SETS)
    {
        sinrs.clear();
    }

    // Gains that are believed rightly need no second set of statistics.
    Scene plain = scene;
    if (scene.believedGains && AreIdentical(*scene.believedGains, scene.gains))
    {
        plain.believedGains = nullptr;
    }
    return sinrs.emplace(scene.active, Compute(direction, plain)).first->second;
}

} // namespace ns3::cellfree

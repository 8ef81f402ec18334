// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-turn-rates.h"

#include "cell-free-combiner-kinds.h"
#include "cell-free-rate.h"
#include "cell-free-scene-rates.h"
#include "cell-free-snapshot-scene.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace ns3::cellfree
{

namespace
{

/// The slots of a mean under a closed form, a deterministic equivalent, and drawn moments.
constexpr double CLOSED_FORM_SLOTS = 400;
constexpr double EQUIVALENT_SLOTS = 80;
constexpr double DRAWN_SLOTS = 30;

double
CountSlots(const Scene& scene, bool downlink)
{
    const RadioParameters& radio = scene.radio;
    if (downlink ? UsesPaperDownlink(radio) : UsesMaximumRatio(radio))
    {
        return scene.shapes ? EQUIVALENT_SLOTS : CLOSED_FORM_SLOTS;
    }
    const bool central = IsCentral(GetNearestKind(radio.combiner, radio.ownCombiner));
    return central && !downlink && !IsSpatial(scene.shapes) ? EQUIVALENT_SLOTS : DRAWN_SLOTS;
}

RealVector
RateSlot(SceneRates& rates,
         const Scene& whole,
         std::vector<bool> active,
         const SlotSampling& sampling)
{
    const Scene scene{whole.radio,
                      whole.gains,
                      whole.adcs,
                      whole.links,
                      whole.pilots,
                      whole.power,
                      active,
                      whole.believedGains,
                      whole.shapes,
                      whole.revision};
    while (true)
    {
        const RealVector sinr = sampling.downlink ? rates.Downlink(scene) : rates.Uplink(scene);
        RealVector se = RealVector::Zero(sinr.size());
        std::vector<uint32_t> below;
        for (uint32_t k = 0; k < active.size(); ++k)
        {
            se[k] = active[k] ? sampling.toSe(sinr[k]) : 0;
            if (se[k] == 0 && sinr[k] > 0)
            {
                below.push_back(k);
            }
        }
        if (below.empty())
        {
            return se;
        }
        std::stable_sort(below.begin(), below.end(), [&sinr](uint32_t a, uint32_t b) {
            return sinr[a] < sinr[b];
        });
        for (std::size_t i = 0; 2 * i < below.size(); ++i)
        {
            active[below[i]] = false;
        }
    }
}

} // namespace

Snapshot
AsSeenInSlots(const Snapshot& snapshot, const Turns& turns)
{
    if (!turns.SeparatesPilots())
    {
        return snapshot;
    }
    std::vector<uint32_t> pilots(snapshot.GetNUsers());
    std::iota(pilots.begin(), pilots.end(), 0);

    // A pilot keeps its energy, and a block its data samples.
    RadioParameters radio = snapshot.GetRadio();
    radio.pilotPowerW *= static_cast<double>(radio.pilotLength) / snapshot.GetNUsers();
    radio.coherenceLength = radio.coherenceLength - radio.pilotLength + snapshot.GetNUsers();
    radio.pilotLength = snapshot.GetNUsers();
    return {snapshot.GetGains(),
            snapshot.GetAdcs(),
            std::move(pilots),
            radio,
            snapshot.GetShapes()};
}

std::vector<RunningLink>
MakeRunningLinks(const Snapshot& believed, const Allocation& allocation, const Turns& turns)
{
    if (!turns.SeparatesPilots())
    {
        return MakeRunningLinks(believed, allocation);
    }
    auto links = MakeRunningLinks(AsSeenInSlots(believed, turns), allocation);
    for (auto& link : links)
    {
        link.pilot = believed.GetPilots()[link.user];
    }
    return links;
}

RealVector
AverageOverSlots(const Scene& scene, const Turns& turns, const SlotSampling& sampling)
{
    const std::size_t users = scene.pilots.size();
    const auto slots =
        static_cast<uint32_t>(sampling.effort * CountSlots(scene, sampling.downlink));
    SceneRates rates;
    std::unordered_map<std::vector<bool>, RealVector> known;
    RealVector sums = RealVector::Zero(users);
    RealVector counts = sums;
    for (const auto& slot : turns.DrawSlots(slots, sampling.seed))
    {
        std::vector<bool> active(users);
        for (uint32_t k : slot)
        {
            active[k] = sampling.downlink || scene.power[k] > 0;
            ++counts[k];
        }
        const auto [entry, isNew] = known.try_emplace(active);
        if (isNew)
        {
            entry->second = RateSlot(rates, scene, active, sampling);
        }
        sums += entry->second;
    }
    return sums.cwiseQuotient(counts.cwiseMax(1));
}

RealVector
ComputeSlotSe(const Snapshot& truth,
              const Snapshot& believed,
              const Allocation& allocation,
              const Turns& turns,
              const SlotSampling& sampling)
{
    const auto links = MakeRunningLinks(believed, allocation, turns);
    const std::vector<bool> ignored;
    return AverageOverSlots({truth.GetRadio(),
                             truth.GetGains(),
                             truth.GetAdcs(),
                             links,
                             truth.GetPilots(),
                             allocation.power,
                             ignored,
                             &truth == &believed ? nullptr : &believed.GetGains(),
                             truth.GetShapes().get()},
                            turns,
                            sampling);
}

RealVector
ComputeSlotSinr(const Snapshot& snapshot, const Allocation& allocation, uint32_t usersPerSlot)
{
    const Turns turns(snapshot, usersPerSlot);
    if (!turns.IsLimited())
    {
        return ComputeUplinkSinr(snapshot, allocation);
    }
    return (M_LN2 * ComputeSlotSe(snapshot, snapshot, allocation, turns)).array().expm1();
}

RealVector
ComputeDownlinkSlotSinr(const Snapshot& snapshot,
                        const Allocation& allocation,
                        const PowerModel& powerModel,
                        uint32_t usersPerSlot)
{
    const Turns turns(snapshot, usersPerSlot);
    if (!turns.IsLimited())
    {
        return ComputeDownlinkSinr(snapshot, allocation, powerModel);
    }
    auto links = MakeRunningLinks(snapshot, allocation, turns);
    SetTransmitAntennas(links, snapshot.GetAdcs(), powerModel);
    const std::vector<bool> ignored;
    SlotSampling sampling;
    sampling.downlink = true;
    const RealVector se = AverageOverSlots({snapshot.GetRadio(),
                                            snapshot.GetGains(),
                                            snapshot.GetAdcs(),
                                            links,
                                            snapshot.GetPilots(),
                                            allocation.power,
                                            ignored,
                                            nullptr,
                                            snapshot.GetShapes().get()},
                                           turns,
                                           sampling);
    return (M_LN2 * se).array().expm1();
}

RealVector
ComputeMeanSe(const Snapshot& truth,
              const Snapshot& believed,
              const Allocation& allocation,
              uint32_t usersPerSlot)
{
    const Turns turns(believed, usersPerSlot);
    if (!turns.IsLimited())
    {
        return SceneRates()
            .Uplink(SnapshotScene(truth, believed, allocation).Get())
            .unaryExpr(&ToSpectralEfficiency);
    }
    return turns.GetShares().cwiseProduct(ComputeSlotSe(truth, believed, allocation, turns));
}

std::pair<RealVector, RealVector>
CompareMeanSe(const RealMatrix& trueGains,
              const Snapshot& believed,
              const Allocation& allocation,
              uint32_t usersPerSlot)
{
    if (Turns(believed, usersPerSlot).IsLimited())
    {
        return {ComputeMeanSe(believed, believed, allocation, usersPerSlot),
                ComputeMeanSe(WithGains(believed, trueGains), believed, allocation, usersPerSlot)};
    }
    const SnapshotScene expected(believed, believed, allocation);
    const Scene& scene = expected.Get();
    const bool sharesFilters = UsesMaximumRatio(scene.radio);
    SceneRates rates;
    const auto rate = [&](const RealMatrix& gains) -> RealVector {
        return rates
            .Uplink({scene.radio,
                     gains,
                     scene.adcs,
                     scene.links,
                     scene.pilots,
                     scene.power,
                     scene.active,
                     sharesFilters || &gains == &trueGains ? &scene.gains : nullptr,
                     scene.shapes,
                     sharesFilters ? 1U : 0U})
            .unaryExpr(&ToSpectralEfficiency);
    };
    return {rate(scene.gains), rate(trueGains)};
}

Snapshot
WithGains(const Snapshot& snapshot, RealMatrix gains)
{
    return {std::move(gains),
            snapshot.GetAdcs(),
            snapshot.GetPilots(),
            snapshot.GetRadio(),
            snapshot.GetShapes()};
}

} // namespace ns3::cellfree

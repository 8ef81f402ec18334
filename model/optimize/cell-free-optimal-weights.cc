// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-optimal-weights.h"

#include "../radio/cell-free-combiner-kinds.h"
#include "../radio/cell-free-scene-rates.h"
#include "../radio/cell-free-snapshot-scene.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::cellfree
{

namespace
{

bool
TakesWeights(const RadioParameters& radio)
{
    return !IsCentral(GetNearestKind(radio.combiner, radio.ownCombiner));
}

} // namespace

void
SetOptimalWeights(const LinkModel& model, IndexedAllocation& allocation)
{
    // Theorem 1 is (a.w)^2 / w'(B + C C')w with B diagonal and a column of C for each co-pilot
    // user. So w = inv(B)(a - C z), where z solves Woodbury's small system.
    ApLoads loads;
    model.GetLoads(allocation.power, loads);
    for (uint32_t k = 0; k < model.GetNUsers(); ++k)
    {
        const uint32_t first = model.GetFirstLink(k);
        const uint32_t count = model.GetFirstLink(k + 1) - first;
        const auto& others = model.GetCoPilots(k);
        RealVector disturbance(count);
        RealVector worth(count);
        RealMatrix ratios(others.size(), count); // C over a
        for (uint32_t j = 0; j < count; ++j)
        {
            const auto& link = model.GetLinks()[first + j];
            const AntennaSet& antennas = allocation.antennas[first + j];
            const auto [t, q] =
                SumAlphas(model.GetSnapshot().GetAdcs()[link.ap],
                          antennas.any() ? antennas : model.GetAllAntennas(link.ap));
            const uint32_t pilot = model.GetSnapshot().GetPilots()[k];
            disturbance[j] = GetMrDisturbance(loads.Get(link.ap, pilot), q / t);
            worth[j] = antennas.any() ? GetMrLinkSinr(link.variance, t, disturbance[j]) : 0;
            for (std::size_t i = 0; i < others.size(); ++i)
            {
                const double other =
                    std::sqrt(allocation.power[others[i]]) * model.GetSnrs()(others[i], link.ap);
                ratios(i, j) = link.variance > 0 ? other / model.GetSnrs()(k, link.ap) : 0;
            }
        }
        RealVector weights = RealVector::Ones(count);
        if (!others.empty() && count > 0)
        {
            const RealMatrix scaled = ratios * worth.asDiagonal();
            RealMatrix system = scaled.lazyProduct(ratios.transpose());
            system.diagonal().array() += 1;
            const RealVector z = system.llt().solve(scaled.rowwise().sum());
            weights -= ratios.transpose().lazyProduct(z);
        }
        weights = weights.cwiseQuotient(disturbance);
        double largest = 0;
        for (uint32_t j = 0; j < count; ++j)
        {
            largest = std::max(largest, worth[j] > 0 ? std::abs(weights[j]) : 0);
        }
        if (weights.allFinite())
        {
            Eigen::Map<RealVector>(allocation.weights.data() + first, count) =
                weights / (largest > 0 ? largest : 1);
        }
    }
}

void
SetWeightsByRate(const Snapshot& snapshot, Allocation& allocation)
{
    auto& links = allocation.links;
    for (auto& link : links)
    {
        link.weight = 1;
    }
    allocation.fitsWeights = false;
    if (!TakesWeights(snapshot.GetRadio()))
    {
        return;
    }
    const auto weights = FindLocalWeights(SnapshotScene(snapshot, snapshot, allocation).Get());
    allocation.fitsWeights = snapshot.GetShapes() != nullptr;
    std::vector<uint32_t> sceneOrder(links.size());
    std::iota(sceneOrder.begin(), sceneOrder.end(), 0);
    std::stable_sort(sceneOrder.begin(), sceneOrder.end(), [&](uint32_t a, uint32_t b) {
        return links[a].user < links[b].user;
    });
    RealVector largest = RealVector::Zero(snapshot.GetNUsers());
    for (std::size_t i = 0; i < links.size(); ++i)
    {
        const Link& link = links[sceneOrder[i]];
        if (link.antennas.any())
        {
            largest[link.user] = std::max(largest[link.user], std::abs(weights[i]));
        }
    }
    for (std::size_t i = 0; i < links.size(); ++i)
    {
        Link& link = links[sceneOrder[i]];
        if (link.antennas.any() && largest[link.user] > 0)
        {
            link.weight = weights[i] / largest[link.user];
        }
    }
}

void
UseBestWeights(const Snapshot& snapshot, Allocation& allocation)
{
    if (snapshot.GetShapes() && TakesWeights(snapshot.GetRadio()))
    {
        allocation.fitsWeights = true;
    }
    else
    {
        SetWeightsByRate(snapshot, allocation);
    }
}

} // namespace ns3::cellfree

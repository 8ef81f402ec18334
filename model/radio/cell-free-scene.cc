// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-scene.h"

#include "cell-free-combiner-kinds.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::cellfree
{

AlphaSums
SumAlphas(const AdcList& adcs, const AntennaSet& antennas)
{
    AlphaSums sums;
    for (std::size_t n = 0; n < adcs.size(); ++n)
    {
        if (antennas[n])
        {
            sums.Add(adcs[n].GetAlpha());
        }
    }
    return sums;
}

bool
UsesMaximumRatio(const RadioParameters& radio)
{
    return radio.combiner == CombinerKind::MR && !radio.ownCombiner;
}

bool
NeedsOnlyLinks(const RadioParameters& radio, const ChannelShapes* shapes)
{
    return UsesMaximumRatio(radio) && !IsSpatial(shapes);
}

std::vector<RunningLink>
MakeRunningLinks(const Snapshot& believed, const Allocation& allocation)
{
    allocation.Check(believed);
    const RadioParameters& radio = believed.GetRadio();
    const bool central = IsCentral(GetNearestKind(radio.combiner, radio.ownCombiner));
    const double pilotAmplitude = std::sqrt(GetPilotSnr(believed.GetRadio()));
    std::vector<RunningLink> links;
    links.reserve(allocation.links.size());
    for (const auto& link : allocation.links)
    {
        const double gain = believed.GetGains()(link.ap, link.user);
        const double variance = believed.GetEstimateVariances()(link.ap, link.user);
        const double weight = central ? 1 : link.weight;
        links.push_back({link.ap,
                         link.user,
                         believed.GetPilots()[link.user],
                         NeedsOnlyLinks(radio, believed.GetShapes().get())
                             ? GetCombinerScale(link.weight, variance, gain, pilotAmplitude)
                         : gain > 0 ? weight
                                    : 0,
                         variance,
                         SumAlphas(believed.GetAdcs()[link.ap], link.antennas),
                         link.antennas,
                         static_cast<uint32_t>(believed.GetAdcs()[link.ap].size())});
    }
    SortByUser(links);
    return links;
}

void
SetTransmitAntennas(std::vector<RunningLink>& links,
                    const std::vector<AdcList>& adcs,
                    const PowerModel& powerModel)
{
    const bool sleeps = powerModel.apAwakeW > 0 || powerModel.rfChainW > 0;
    std::map<uint32_t, AntennaSet> on;
    if (sleeps)
    {
        for (const auto& link : links)
        {
            on[link.ap] |= link.antennas;
        }
    }
    for (auto& link : links)
    {
        link.transmitAntennas = sleeps ? on[link.ap].count() : adcs[link.ap].size();
    }
}

void
SortByUser(std::vector<RunningLink>& links)
{
    std::stable_sort(links.begin(), links.end(), [](const RunningLink& a, const RunningLink& b) {
        return a.user < b.user;
    });
}

SnapshotScene::SnapshotScene(const Snapshot& truth,
                             const Snapshot& believed,
                             const Allocation& allocation,
                             const PowerModel& powerModel)
    : m_links(MakeRunningLinks(believed, allocation)),
      m_active(truth.GetNUsers(), true),
      m_scene{truth.GetRadio(),
              truth.GetGains(),
              truth.GetAdcs(),
              m_links,
              truth.GetPilots(),
              allocation.power,
              m_active,
              &truth == &believed ? nullptr : &believed.GetGains(),
              truth.GetShapes().get()}
{
    SetTransmitAntennas(m_links, truth.GetAdcs(), powerModel);
}

const Scene&
SnapshotScene::Get() const
{
    return m_scene;
}

} // namespace ns3::cellfree

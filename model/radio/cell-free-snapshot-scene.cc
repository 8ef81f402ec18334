// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-snapshot-scene.h"

#include "cell-free-combiner-kinds.h"
#include "cell-free-scene-rates.h"

namespace ns3::cellfree
{

std::vector<RunningLink>
MakeRunningLinks(const Snapshot& believed, const Allocation& allocation)
{
    allocation.Check(believed);
    const RadioParameters& radio = believed.GetRadio();
    const bool central = IsCentral(GetNearestKind(radio.combiner, radio.ownCombiner));
    const double pilotAmplitude = std::sqrt(GetPilotSnr(believed.GetRadio()));
    const bool fits = allocation.fitsWeights && believed.GetShapes() && !central;
    std::vector<RunningLink> links;
    links.reserve(allocation.links.size());
    for (const auto& link : allocation.links)
    {
        const double gain = believed.GetGains()(link.ap, link.user);
        const double variance = believed.GetEstimateVariances()(link.ap, link.user);
        const double weight = central || fits ? 1 : link.weight;
        links.push_back({link.ap,
                         link.user,
                         believed.GetPilots()[link.user],
                         NeedsOnlyLinks(radio, believed.GetShapes().get())
                             ? GetCombinerScale(weight, variance, gain, pilotAmplitude)
                         : gain > 0 ? weight
                                    : 0,
                         variance,
                         SumAlphas(believed.GetAdcs()[link.ap], link.antennas),
                         link.antennas,
                         static_cast<uint32_t>(believed.GetAdcs()[link.ap].size())});
    }
    SortByUser(links);
    if (fits)
    {
        const std::vector<bool> all(believed.GetNUsers(), true);
        auto turns = FindBestTurns({radio,
                                    believed.GetGains(),
                                    believed.GetAdcs(),
                                    links,
                                    believed.GetPilots(),
                                    allocation.power,
                                    all,
                                    nullptr,
                                    believed.GetShapes().get()});
        for (std::size_t l = 0; l < links.size(); ++l)
        {
            links[l].turns = std::move(turns[l]);
        }
    }
    return links;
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

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-scene.h"

#include <algorithm>
#include <cmath>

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

std::vector<Branch>
MakeBranches(const Snapshot& believed, const Allocation& allocation)
{
    allocation.Check(believed);
    const double pilotAmplitude = std::sqrt(GetPilotSnr(believed.GetRadio()));
    std::vector<Branch> branches;
    branches.reserve(allocation.links.size());
    for (const auto& link : allocation.links)
    {
        const double gain = believed.GetGains()(link.ap, link.user);
        const double variance = believed.GetEstimateVariances()(link.ap, link.user);
        branches.push_back({link.ap,
                            link.user,
                            believed.GetPilots()[link.user],
                            gain > 0 ? link.weight * variance / (pilotAmplitude * gain) : 0,
                            variance,
                            SumAlphas(believed.GetAdcs()[link.ap], link.antennas),
                            link.antennas});
    }
    SortByUser(branches);
    return branches;
}

void
SortByUser(std::vector<Branch>& branches)
{
    std::stable_sort(branches.begin(), branches.end(), [](const Branch& a, const Branch& b) {
        return a.user < b.user;
    });
}

SnapshotScene::SnapshotScene(const Snapshot& truth,
                             const Snapshot& believed,
                             const Allocation& allocation)
    : m_branches(MakeBranches(believed, allocation)),
      m_active(truth.GetNUsers(), true),
      m_scene{truth.GetRadio(),
              truth.GetGains(),
              truth.GetAdcs(),
              m_branches,
              truth.GetPilots(),
              allocation.power,
              m_active}
{
}

const Scene&
SnapshotScene::Get() const
{
    return m_scene;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-scene.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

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

bool
SendsOnlyFromAntennasOn(const PowerModel& powerModel)
{
    return powerModel.apAwakeW > 0 || powerModel.rfChainW > 0;
}

void
SetTransmitAntennas(std::vector<RunningLink>& links,
                    const std::vector<AdcList>& adcs,
                    const PowerModel& powerModel)
{
    const bool sleeps = SendsOnlyFromAntennasOn(powerModel);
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
    // A counting sort moves each link once.
    std::vector<uint32_t> next;
    for (const auto& link : links)
    {
        next.resize(std::max<std::size_t>(next.size(), link.user + 2));
        ++next[link.user + 1];
    }
    std::partial_sum(next.begin(), next.end(), next.begin());
    std::vector<RunningLink> sorted(links.size());
    for (auto& link : links)
    {
        sorted[next[link.user]++] = std::move(link);
    }
    links = std::move(sorted);
}

} // namespace ns3::cellfree

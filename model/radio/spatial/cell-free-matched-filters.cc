// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-matched-filters.h"

namespace ns3::cellfree
{

MatchedFilters::MatchedFilters(const Scene& scene)
    : m_scene(scene),
      m_estimator(*scene.shapes, scene.GetBelievedGains(), GetPilotSnr(scene.radio))
{
}

const std::vector<Complex>&
MatchedFilters::Get(const RunningLink& link, const AntennaSet& antennas, bool uplink)
{
    const AdcList& adcs = m_scene.adcs[link.ap];
    const std::size_t size = adcs.size();
    const Complex* filter = nullptr;
    if (m_scene.shapes->IsSpatial())
    {
        if (m_usersOnPilot.empty())
        {
            m_usersOnPilot = GroupByPilot(m_scene.pilots, m_scene.radio.pilotLength);
        }
        m_estimator.Observe(link.ap, size, m_usersOnPilot[link.pilot]);
        filter = m_estimator.GetFilter(link.user);
    }
    m_matrix.assign(size * size, 0);
    for (std::size_t p = 0; p < size; ++p)
    {
        const double alpha = uplink ? adcs[p].GetAlpha() : 1;
        for (std::size_t q = 0; q < size && antennas[p]; ++q)
        {
            m_matrix[p * size + q] = alpha * (filter   ? std::conj(filter[q * size + p])
                                              : p == q ? 1
                                                       : 0);
        }
    }
    return m_matrix;
}

AntennaSet
GetAntennas(const CombiningPlan& plan, const CombiningPlan::Feed& feed)
{
    AntennaSet antennas;
    for (uint32_t tap = feed.firstTap; tap < feed.endTap; ++tap)
    {
        antennas.set(plan.antennas[plan.taps[tap]].index);
    }
    return antennas;
}

} // namespace ns3::cellfree

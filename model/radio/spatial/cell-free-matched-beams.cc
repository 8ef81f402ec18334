// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-matched-beams.h"

namespace ns3::cellfree
{

MatchedBeams::MatchedBeams(const Scene& scene, MatchedLinks& links)
    : m_scene(scene),
      m_plan(LayOut(scene, false, false)),
      m_senders(m_plan.users),
      m_diagonals(m_plan.feeds.size())
{
    for (uint32_t i = 0; i < m_plan.senders.size(); ++i)
    {
        m_senders[m_plan.senders[i].user] = i;
    }
    links.Attach(scene);
    for (std::size_t f = 0; f < m_plan.feeds.size(); ++f)
    {
        m_links.push_back(&links.Get(m_plan.feeds[f].link, GetAntennas(m_plan, m_plan.feeds[f])));
        links.Observe(*m_links[f], m_diagonals[f]);
    }
}

const CombiningPlan&
MatchedBeams::GetPlan() const
{
    return m_plan;
}

double
MatchedBeams::GetNorm(uint32_t feed) const
{
    return m_diagonals[feed][0].real();
}

void
MatchedBeams::AddReach(uint32_t feed, double scale, BeamReach& reach) const
{
    const MatchedLink& link = *m_links[feed];
    const double power = scale * scale * GetDataSnr(m_scene.radio);
    for (std::size_t i = 0; i < m_plan.senders.size(); ++i)
    {
        const uint32_t k = m_plan.senders[i].user;
        const double scattered =
            power * m_scene.gains(link.ap, k) *
            TraceWithToeplitz(m_diagonals[feed], m_scene.shapes->GetCorrelation(link.ap, k));
        reach.variances[i] += scattered;
        reach.stale[i] += scattered;
    }
    for (const auto& source : link.sources)
    {
        if (m_scene.active[source.user])
        {
            const double amplitude =
                std::sqrt(power * GetPilotSnr(m_scene.radio)) * m_scene.gains(link.ap, source.user);
            reach.means[m_senders[source.user]] += amplitude * source.coherent;
            reach.variances[m_senders[source.user]] -= amplitude * amplitude * source.direct;
        }
    }
}

} // namespace ns3::cellfree

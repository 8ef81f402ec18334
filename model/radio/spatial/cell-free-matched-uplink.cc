// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-matched-uplink.h"

namespace ns3::cellfree
{

void
MatchedUplink::SumLoads(const Scene& scene)
{
    m_senders.clear();
    for (uint32_t k = 0; k < scene.active.size(); ++k)
    {
        if (scene.active[k] && scene.power[k] > 0)
        {
            m_senders.emplace_back(k, GetDataSnr(scene.radio) * scene.power[k]);
        }
    }
    m_firstAntenna.resize(scene.adcs.size() + 1);
    for (std::size_t m = 0; m < scene.adcs.size(); ++m)
    {
        m_firstAntenna[m + 1] = m_firstAntenna[m] + scene.adcs[m].size();
    }
    m_loads.resize(m_firstAntenna.back());
    for (uint32_t m = 0; m < scene.adcs.size(); ++m)
    {
        WithAntennaCount(scene.adcs[m].size(), [&](auto size) {
            Complex* __restrict load = &m_loads[m_firstAntenna[m]];
            std::fill_n(load, std::size_t{size}, 0);
            for (const auto& [k, power] : m_senders)
            {
                const double received = power * scene.gains(m, k);
                const Complex* column = scene.shapes->GetCorrelation(m, k);
                for (std::size_t d = 0; d < size; ++d)
                {
                    load[d] += received * column[d];
                }
            }
        });
    }
}

uint32_t
MatchedUplink::Gather(const Scene& scene, uint32_t first)
{
    const uint32_t user = scene.links[first].user;
    m_terms.links.clear();
    m_gathered.clear();
    m_terms.users.assign(1, user);
    m_rows[user] = 0;
    uint32_t l = first;
    for (; l < scene.links.size() && scene.links[l].user == user; ++l)
    {
        const RunningLink& link = scene.links[l];
        if (!scene.active[user] || link.sums.t == 0)
        {
            continue;
        }
        m_terms.links.push_back(l);
        m_gathered.push_back(&m_links.Get(l, link.antennas));
        if (m_gathered.size() > 1 && m_gathered.front()->pilot == link.pilot)
        {
            continue;
        }
        for (const auto& source : m_gathered.back()->sources)
        {
            uint32_t& row = m_rows[source.user];
            if (scene.active[source.user] &&
                (row >= m_terms.users.size() || m_terms.users[row] != source.user))
            {
                row = m_terms.users.size();
                m_terms.users.push_back(source.user);
            }
        }
    }
    return l;
}

void
MatchedUplink::AddLink(const Scene& scene, std::size_t column)
{
    const uint32_t user = m_terms.users[0];
    const MatchedLink& link = *m_gathered[column];
    const BlockAges& ages = scene.shapes->GetAges();
    const double rho = GetDataSnr(scene.radio);
    const Complex* load = &m_loads[m_firstAntenna[link.ap]];

    // As if the channels were independent of the vector, which they are once they have aged.
    const double distortion = link.Observe(scene, m_diagonals) * (1 + load->real());
    const double own = rho * scene.power[user] * scene.gains(link.ap, user) *
                       TraceWithToeplitz(m_diagonals, scene.shapes->GetCorrelation(link.ap, user));
    const double thermal = m_diagonals[0].real();
    Parts* parts = &m_parts[column * ages.GetCount()];
    std::fill_n(parts, ages.GetCount(), Parts{own, thermal, distortion});
    m_terms.spreads.row(column).setConstant(TraceWithToeplitz(m_diagonals, load) + thermal +
                                            distortion);

    for (const auto& source : link.sources)
    {
        if (!scene.active[source.user])
        {
            continue;
        }
        const double amplitude =
            std::sqrt(rho * scene.power[source.user] * GetPilotSnr(scene.radio)) *
            scene.gains(link.ap, source.user);
        m_terms.means(m_rows[source.user], column) = amplitude * source.coherent;
        for (std::size_t age = 0; age < ages.GetCount(); ++age)
        {
            const double kept = ages.GetKept(source.user, age) * amplitude * amplitude;
            m_terms.spreads(column, age) += kept * (source.peaking - source.direct);
            parts[age].distortion += kept * source.peaking;
            parts[age].own -= source.user == user ? kept * source.direct : 0;
        }
    }
}

void
MatchedUplink::Visit(const Scene& scene, const LocalTermsVisitor& visit)
{
    m_links.Attach(scene);
    SumLoads(scene);
    m_rows.resize(scene.active.size());
    const std::size_t ages = scene.shapes->GetAges().GetCount();
    for (uint32_t next = 0; next < scene.links.size();)
    {
        next = Gather(scene, next);
        if (m_terms.links.empty())
        {
            continue;
        }
        m_terms.means.setZero(m_terms.users.size(), m_terms.links.size());
        m_terms.spreads.resize(m_terms.links.size(), ages);
        m_parts.resize(m_terms.links.size() * ages);
        for (std::size_t column = 0; column < m_terms.links.size(); ++column)
        {
            AddLink(scene, column);
        }
        visit(m_terms);
    }
}

SinrTerms
MatchedUplink::SplitTerms(const Scene& scene) const
{
    const BlockAges& ages = scene.shapes->GetAges();
    SinrTerms terms;
    ComplexVector factors;
    for (std::size_t age = 0; age < ages.GetCount(); ++age)
    {
        m_terms.GetFactors(scene, age, factors);
        for (std::size_t i = 0; i < m_terms.users.size(); ++i)
        {
            (i == 0 ? terms.desired : terms.interference) +=
                ages.GetShare(age) * ages.GetKept(m_terms.users[i], age) *
                std::norm(m_terms.means.row(i).transpose().cwiseProduct(factors).sum());
        }
        for (Eigen::Index j = 0; j < factors.size(); ++j)
        {
            const double weight = ages.GetShare(age) * std::norm(factors[j]);
            const auto [own, thermal, distortion] = m_parts[j * ages.GetCount() + age];
            terms.beamformingUncertainty += weight * own;
            terms.thermalNoise += weight * thermal;
            terms.quantizationNoise += weight * distortion;
            terms.interference +=
                weight * std::max(m_terms.spreads(j, age) - own - thermal - distortion, 0.0);
        }
    }
    return terms;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-matched-uplink.h"

#include <utility>

namespace ns3::cellfree
{

void
MatchedUplink::ListSenders(const Scene& scene)
{
    m_firstAntenna.resize(scene.adcs.size() + 1);
    for (std::size_t m = 0; m < scene.adcs.size(); ++m)
    {
        m_firstAntenna[m + 1] = m_firstAntenna[m] + scene.adcs[m].size();
    }
    m_loads.resize(m_firstAntenna.back());
    m_hasLoad.assign(scene.adcs.size(), 0);
    m_senders.clear();
    const BlockAges& ages = scene.shapes->GetAges();
    m_amplitudes.resize(scene.active.size());
    m_kept.resize(scene.active.size() * ages.GetCount());
    for (uint32_t k = 0; k < scene.active.size(); ++k)
    {
        if (!scene.active[k])
        {
            continue;
        }
        const double power = GetDataSnr(scene.radio) * scene.power[k];
        m_amplitudes[k] = std::sqrt(power * GetPilotSnr(scene.radio));
        for (std::size_t age = 0; age < ages.GetCount(); ++age)
        {
            m_kept[k * ages.GetCount() + age] = ages.GetKept(k, age);
        }
        m_senders.emplace_back(k, power);
    }
}

const Complex*
MatchedUplink::GetLoad(const Scene& scene, uint32_t ap)
{
    Complex* load = &m_loads[m_firstAntenna[ap]];
    if (std::exchange(m_hasLoad[ap], 1) == 0)
    {
        const auto getTerm = [&](std::size_t i) {
            const auto [user, power] = m_senders[i];
            return std::pair(
                power * scene.gains(ap, user),
                reinterpret_cast<const double*>(scene.shapes->GetCorrelation(ap, user)));
        };
        std::fill_n(load, scene.adcs[ap].size(), 0);
        AddMultiples(m_senders.size(),
                     getTerm,
                     2 * scene.adcs[ap].size(),
                     reinterpret_cast<double*>(load));
    }
    return load;
}

void
MatchedUplink::Gather(const Scene& scene, uint32_t user)
{
    m_terms.links.clear();
    m_gathered.clear();
    m_terms.users.assign(1, user);
    m_rows[user] = 0;
    for (auto link = FindFirstLink(scene.links.begin(), scene.links.end(), user);
         link != scene.links.end() && link->user == user;
         ++link)
    {
        if (link->sums.t == 0)
        {
            continue;
        }
        m_terms.links.push_back(link - scene.links.begin());
        const MatchedLink& matched = m_links.Get(m_terms.links.back(), link->antennas);
        m_gathered.push_back(&matched);
        if (m_gathered.size() > 1 && m_gathered.front()->pilot == link->pilot)
        {
            continue;
        }
        for (uint32_t j : m_links.GetActiveSources(matched))
        {
            const uint32_t source = matched.sources[j].user;
            uint32_t& row = m_rows[source];
            if (row >= m_terms.users.size() || m_terms.users[row] != source)
            {
                row = m_terms.users.size();
                m_terms.users.push_back(source);
            }
        }
    }
}

void
MatchedUplink::AddLink(const Scene& scene, std::size_t column)
{
    const uint32_t user = m_terms.users[0];
    const MatchedLink& link = *m_gathered[column];
    const std::size_t ages = m_terms.spreads.cols();
    const Complex* load = GetLoad(scene, link.ap);

    // As if the channels were independent of the vector, which they are once they have aged.
    const double distortion = m_links.Observe(link, m_diagonals) * (1 + load->real());
    const double thermal = m_diagonals[0].real();
    m_terms.spreads.row(column).setConstant(TraceWithToeplitz(m_diagonals, load) + thermal +
                                            distortion);
    Parts* parts = m_parts.empty() ? nullptr : &m_parts[column * ages];
    if (parts)
    {
        const double own =
            GetDataSnr(scene.radio) * scene.power[user] * scene.gains(link.ap, user) *
            TraceWithToeplitz(m_diagonals, scene.shapes->GetCorrelation(link.ap, user));
        std::fill_n(parts, ages, Parts{own, thermal, distortion});
    }
    for (uint32_t j : m_links.GetActiveSources(link))
    {
        const MatchedLink::Source& source = link.sources[j];
        const double amplitude = m_amplitudes[source.user] * scene.gains(link.ap, source.user);
        m_terms.means(m_rows[source.user], column) = amplitude * source.coherent;
        const double* kept = &m_kept[source.user * ages];
        const double extra = amplitude * amplitude * (source.peaking - source.direct);
        for (std::size_t age = 0; age < ages; ++age)
        {
            m_terms.spreads(column, age) += kept[age] * extra;
        }
        for (std::size_t age = 0; parts && age < ages; ++age)
        {
            const double heard = kept[age] * amplitude * amplitude;
            parts[age].distortion += heard * source.peaking;
            parts[age].own -= source.user == user ? heard * source.direct : 0;
        }
    }
}

void
MatchedUplink::Visit(const Scene& scene, const LocalTermsVisitor& visit, bool splits)
{
    m_links.Attach(scene);
    ListSenders(scene);
    m_rows.resize(scene.active.size());
    const std::size_t ages = scene.shapes->GetAges().GetCount();
    for (uint32_t k = 0; k < scene.active.size(); ++k)
    {
        if (!scene.active[k])
        {
            continue;
        }
        Gather(scene, k);
        if (m_terms.links.empty())
        {
            continue;
        }
        m_terms.means.setZero(m_terms.users.size(), m_terms.links.size());
        m_terms.spreads.resize(m_terms.links.size(), ages);
        m_parts.resize(splits ? m_terms.links.size() * ages : 0);
        CallVectorized([&] {
            for (std::size_t column = 0; column < m_terms.links.size(); ++column)
            {
                AddLink(scene, column);
            }
        });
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

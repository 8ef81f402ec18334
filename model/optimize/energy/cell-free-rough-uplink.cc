// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-rough-uplink.h"

#include "../../radio/cell-free-combiner-kinds.h"

#include <algorithm>

namespace ns3::cellfree
{

RoughUplink::RoughUplink(const Demands& demands)
    : corrections(RealVector::Ones(demands.users.size())),
      m_demands(demands),
      m_firstCoherent{0}
{
    const RadioParameters& radio = demands.problem.GetSnapshot().GetRadio();
    const CombinerKind kind = GetNearestKind(radio.combiner, radio.ownCombiner);
    m_isMmse = kind != CombinerKind::MR;
    m_isCentral = IsCentral(kind);
    m_isWeighted = m_isMmse || demands.problem.GetSettings().optimalWeights;
    for (const auto& others : demands.coPilots)
    {
        m_firstCoherent.push_back(m_firstCoherent.back() + others.size());
    }
}

double
RoughUplink::GetCancelled(const Site& site,
                          uint32_t user,
                          double load,
                          const RealVector& power) const
{
    const double sinr = m_isCentral
                            ? m_demands.uplinkTargets[user]
                            : power[user] * m_demands.variances(user, site.ap) * site.sums.t / load;
    return m_isMmse ? sinr / (1 + sinr) : 0;
}

bool
RoughUplink::AddLink(uint32_t ap,
                     uint32_t user,
                     double amplitude,
                     double variance,
                     const RealVector& power)
{
    const auto& others = m_demands.coPilots[user];
    const double* snr = &m_demands.snrs(0, ap);
    double* coherent = m_coherent.data() + m_firstCoherent[user];
    const double perSnr = amplitude / snr[user];
    double contamination = 0;
    for (std::size_t j = 0; j < others.size(); ++j)
    {
        const double sum = coherent[j] + perSnr * snr[others[j]];
        contamination += power[others[j]] * sum * sum;
    }
    Sums next{m_sums[user].amplitude + amplitude, m_sums[user].variance + variance};
    next.merit = next.amplitude * next.amplitude / (next.variance + contamination);
    // Weights make up for a harmful link. Without them it is left out, unless the downlink needs
    // it.
    if (!(next.merit > m_sums[user].merit) && (m_isWeighted || !m_demands.hasDownlink))
    {
        return m_isWeighted;
    }
    for (std::size_t j = 0; j < others.size(); ++j)
    {
        coherent[j] += perSnr * snr[others[j]];
    }
    m_sums[user] = next;
    return true;
}

void
RoughUplink::AddSite(Site& site, const AntennaSet& on, double load, const RealVector& power)
{
    const double overlap = m_demands.overlap;
    const double* variances = &m_demands.variances(0, site.ap);
    const AdcList& adcs = m_demands.problem.GetSnapshot().GetAdcs()[site.ap];
    double cancelled = 0;
    for (std::size_t j = 0; j < site.links.size() && m_isMmse; ++j)
    {
        const uint32_t i = site.links[j].user;
        cancelled += power[i] * variances[i] * GetCancelled(site, i, load, power);
    }
    for (auto& link : site.links)
    {
        const uint32_t k = link.user;
        const double own = power[k] * variances[k];
        const double received = load + (1 - overlap) * power[k] * m_demands.snrs(k, site.ap);
        double gain = site.sums.t / (received + site.sums.q / site.sums.t * own);
        if (m_isMmse)
        {
            const double others = overlap * (cancelled - own * GetCancelled(site, k, load, power));
            const double left = std::max(received - others - (m_isCentral ? own : 0), 1.0);
            gain = 0;
            for (std::size_t n = 0; n < adcs.size(); ++n)
            {
                gain += on[n] ? 1 / (left + (1 / adcs[n].GetAlpha() - 1) * received) : 0;
            }
        }
        const double amplitude = variances[k] * (m_isWeighted ? gain : site.sums.t);
        link.combines =
            amplitude > 0 && AddLink(site.ap,
                                     k,
                                     amplitude,
                                     m_isWeighted ? amplitude : amplitude * site.sums.t / gain,
                                     power);
    }
}

const RealVector&
RoughUplink::GetSinr(std::vector<Site>& sites,
                     const std::vector<AntennaSet>& on,
                     const RealVector& power)
{
    m_loads.clear();
    for (uint32_t s = 0; s < sites.size(); ++s)
    {
        m_loads.emplace_back(1 + m_demands.overlap * m_demands.snrs.col(sites[s].ap).dot(power), s);
    }
    if (!m_isWeighted)
    {
        std::sort(m_loads.begin(), m_loads.end()); // The quietest APs are the best to add
    }
    m_sums.assign(power.size(), {});
    m_coherent.assign(m_firstCoherent.back(), 0);
    for (const auto& [load, s] : m_loads)
    {
        AddSite(sites[s], on[sites[s].ap], load, power);
    }
    m_sinr.resize(power.size());
    for (Eigen::Index k = 0; k < power.size(); ++k)
    {
        m_sinr[k] = corrections[k] * power[k] * m_sums[k].merit;
    }
    return m_sinr;
}

RealVector
RoughUplink::GetQuietMerits(const std::vector<Site>& sites) const
{
    RealVector merits = RealVector::Zero(corrections.size());
    for (const Site& site : sites)
    {
        for (const auto& link : site.links)
        {
            merits[link.user] +=
                link.combines ? site.sums.t * m_demands.variances(link.user, site.ap) : 0;
        }
    }
    return merits.cwiseProduct(corrections);
}

} // namespace ns3::cellfree

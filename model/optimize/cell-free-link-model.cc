// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-link-model.h"

#include "../base/cell-free-simd-doubles.h"
#include "../radio/cell-free-turns.h"

#include <numeric>

namespace ns3::cellfree
{

void
Coupling::GetDisturbance(const RealVector& power, RealVector& disturbance) const
{
    disturbance.resize(signal.size());
    CallVectorizedExactly([&] {
        MultiplyColumns(leakage.data(),
                        power.size(),
                        signal.size(),
                        power.data(),
                        disturbance.data());
    });
    disturbance.array() += 1;
}

RealVector
Coupling::GetSinr(const RealVector& power) const
{
    RealVector sinr;
    GetDisturbance(power, sinr);
    sinr = power.cwiseProduct(signal).cwiseQuotient(sinr);
    return sinr;
}

LinkModel::LinkModel(const Snapshot& truth, const ServedUsers& servedUsers, uint32_t usersPerSlot)
    : m_snapshot(truth),
      m_aps(truth.GetNAps()),
      m_users(truth.GetNUsers()),
      m_overlap(usersPerSlot > 0 ? Turns(truth, usersPerSlot).GetOverlap() : 1),
      m_firstLink(m_users + 1),
      m_linksOfAp(m_aps),
      m_coPilots(m_users)
{
    const double rho = GetDataSnr(truth.GetRadio());
    m_snr = rho * truth.GetGains().transpose();
    m_variance = rho * truth.GetEstimateVariances().transpose();
    const BlockAges& ages = GetAges(truth.GetShapes().get());
    m_meanKept.setZero(m_users);
    for (uint32_t k = 0; k < m_users; ++k)
    {
        for (std::size_t age = 0; age < ages.GetCount(); ++age)
        {
            m_meanKept[k] += ages.GetShare(age) * ages.GetKept(k, age);
        }
    }
    if (ages.IsAgeing())
    {
        m_variance.array().colwise() *= m_meanKept.array();
    }
    m_varianceByAp = m_variance.transpose();
    for (const auto& served : servedUsers)
    {
        for (uint32_t k : served)
        {
            ++m_firstLink[k + 1];
        }
    }
    std::partial_sum(m_firstLink.begin(), m_firstLink.end(), m_firstLink.begin());
    m_links.resize(m_firstLink.back());
    auto next = m_firstLink;
    for (uint32_t m = 0; m < m_aps; ++m)
    {
        for (uint32_t k : servedUsers[m])
        {
            m_links[next[k]] = {m,
                                k,
                                m_variance(k, m),
                                m_snr(k, m) > 0 ? m_variance(k, m) / m_snr(k, m) : 0};
            m_linksOfAp[m].push_back(next[k]++);
        }
        m_allAntennas.push_back(~AntennaSet() >> (MAX_ANTENNAS - truth.GetAdcs()[m].size()));
    }
    for (uint32_t k = 0; k < m_users; ++k)
    {
        for (uint32_t i = 0; i < m_users; ++i)
        {
            if (i != k && truth.GetPilots()[i] == truth.GetPilots()[k])
            {
                m_coPilots[k].push_back(i);
            }
        }
    }
}

IndexedAllocation
LinkModel::GetFullAllocation() const
{
    IndexedAllocation allocation{RealVector::Ones(m_users),
                                 {},
                                 std::vector<double>(m_links.size(), 1)};
    for (const auto& link : m_links)
    {
        allocation.antennas.push_back(m_allAntennas[link.ap]);
    }
    return allocation;
}

void
LinkModel::Import(const Allocation& source, IndexedAllocation& allocation) const
{
    source.Check(m_snapshot);
    allocation.power = source.power;
    for (const auto& link : source.links)
    {
        for (uint32_t l : m_linksOfAp[link.ap])
        {
            if (m_links[l].user == link.user)
            {
                allocation.antennas[l] = link.antennas;
                allocation.weights[l] = link.weight;
            }
        }
    }
}

Allocation
LinkModel::Export(const IndexedAllocation& allocation) const
{
    Allocation exported{allocation.power, {}};
    exported.links.reserve(m_links.size());
    for (const auto& ofAp : m_linksOfAp)
    {
        for (uint32_t l : ofAp)
        {
            exported.links.push_back(
                {m_links[l].ap, m_links[l].user, allocation.antennas[l], allocation.weights[l]});
        }
    }
    return exported;
}

void
LinkModel::GetCoupling(const IndexedAllocation& allocation, Coupling& coupling) const
{
    std::vector<AlphaSums> sums(m_links.size());
    for (std::size_t l = 0; l < m_links.size(); ++l)
    {
        sums[l] = SumAlphas(m_snapshot.GetAdcs()[m_links[l].ap], allocation.antennas[l]);
    }
    GetCoupling(sums, allocation.weights, coupling);
}

void
LinkModel::SetLeakage(uint32_t user, const std::vector<LinkInUse>& links, Coupling& coupling) const
{
    double amplitude = 0;
    double noise = 0;
    for (const auto& link : links)
    {
        amplitude += link.factors.amplitude;
        noise += link.factors.spread;
    }
    double* leakage = &coupling.leakage(0, user);
    const auto getTerm = [&](std::size_t l) {
        return std::pair(links[l].factors.spread, links[l].snr);
    };
    AddMultiples(links.size(), getTerm, m_users, leakage);

    // The users of its pilot add distortion too, link by link.
    const auto addUp = [&](uint32_t i) {
        double sum = 0;
        double coherent = 0;
        for (const auto& [factors, snr, variance] : links)
        {
            sum = sum + factors.spread * snr[i] + factors.distortion * variance[i];
            coherent += factors.coherence * snr[i];
        }
        leakage[i] = i != user && noise > TINY ? sum + coherent * coherent : sum;
    };
    addUp(user);
    std::for_each(m_coPilots[user].begin(), m_coPilots[user].end(), addUp);
    if (noise > TINY)
    {
        coupling.leakage.col(user) *= 1 / noise;
        ThinLeakage(user, coupling);
        coupling.signal[user] = amplitude * amplitude / noise;
    }
}

void
LinkModel::GetCoupling(const std::vector<AlphaSums>& sums,
                       const std::vector<double>& weights,
                       Coupling& coupling) const
{
    coupling.signal.setZero(m_users);
    coupling.leakage.setZero(m_users, m_users);
    std::vector<LinkInUse> links;
    CallVectorizedExactly([&] {
        for (uint32_t k = 0; k < m_users; ++k)
        {
            links.clear();
            for (uint32_t l = m_firstLink[k]; l < m_firstLink[k + 1]; ++l)
            {
                if (const auto [t, q] = sums[l]; t != 0)
                {
                    const MrCoefficients unit =
                        GetMrCoefficientsPerLoad(m_links[l].GetCombiner(weights[l]));
                    links.push_back({{unit.amplitude * t,
                                      unit.spread * t,
                                      unit.distortion * q,
                                      unit.coherence * t},
                                     &m_snr(0, m_links[l].ap),
                                     &m_variance(0, m_links[l].ap)});
                }
            }
            SetLeakage(k, links, coupling);
        }
    });
}

void
LinkModel::ThinLeakage(uint32_t user, Coupling& coupling) const
{
    const auto& pilots = m_snapshot.GetPilots();
    for (uint32_t i = 0; m_overlap < 1 && i < m_users; ++i)
    {
        coupling.leakage(i, user) *= pilots[i] == pilots[user] ? 1 : m_overlap;
    }
}

void
LinkModel::GetLoads(const RealVector& power, ApLoads& loads) const
{
    const auto& pilots = m_snapshot.GetPilots();
    loads.total.resize(m_aps);
    loads.perPilot.setZero(m_aps, m_snapshot.GetRadio().pilotLength);
    CallVectorizedExactly([&] {
        MultiplyColumns(m_snr.data(), m_users, m_aps, power.data(), loads.total.data());
        loads.total.array() += 1;
        for (uint32_t k = 0; k < m_users; ++k)
        {
            const auto getTerm = [&](std::size_t) {
                return std::pair(power[k], &m_varianceByAp(0, k));
            };
            AddMultiples(1, getTerm, m_aps, &loads.perPilot(0, pilots[k]));
        }
    });
    if (m_overlap < 1)
    {
        loads.met = (1 + m_overlap * (loads.total.array() - 1))
                        .matrix()
                        .transpose()
                        .replicate(loads.perPilot.cols(), 1);
        for (uint32_t k = 0; k < m_users; ++k)
        {
            loads.met.row(pilots[k]) += (1 - m_overlap) * power[k] * m_snr.row(k);
        }
    }
}

double
LinkModel::GetApDrawW(const IndexedAllocation& allocation,
                      const PowerModel& model,
                      uint32_t ap) const
{
    AntennaSet on;
    uint32_t inUse = 0;
    for (uint32_t l : m_linksOfAp[ap])
    {
        on |= allocation.antennas[l];
        inUse += allocation.antennas[l].any() ? 1 : 0;
    }
    return model.GetApDrawW(m_snapshot.GetAdcs()[ap], on, inUse);
}

double
LinkModel::GetDrawW(const IndexedAllocation& allocation, const PowerModel& model) const
{
    double draw = 0;
    for (uint32_t m = 0; m < m_aps; ++m)
    {
        draw += GetApDrawW(allocation, model, m);
    }
    return draw;
}

ServedUsers
ListServedUsers(const Snapshot& snapshot, const Allocation& allocation)
{
    ServedUsers served(snapshot.GetNAps());
    for (const auto& link : allocation.links)
    {
        served[link.ap].push_back(link.user);
    }
    return served;
}

} // namespace ns3::cellfree

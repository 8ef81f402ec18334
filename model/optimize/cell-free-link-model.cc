// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-link-model.h"

#include <numeric>

namespace ns3::cellfree
{

void
Coupling::GetDisturbance(const RealVector& power, RealVector& disturbance) const
{
    disturbance.resize(signal.size());
    for (uint32_t k = 0; k < signal.size(); ++k)
    {
        disturbance[k] = 1 + leakage.col(k).dot(power);
    }
}

RealVector
Coupling::GetSinr(const RealVector& power) const
{
    RealVector sinr;
    GetDisturbance(power, sinr);
    sinr = power.cwiseProduct(signal).cwiseQuotient(sinr);
    return sinr;
}

LinkModel::LinkModel(const Snapshot& truth, const std::vector<std::vector<uint32_t>>& servedUsers)
    : snapshot(truth),
      aps(truth.GetNAps()),
      users(truth.GetNUsers()),
      firstLink(users + 1),
      linksOfAp(aps),
      coPilots(users)
{
    const double rho = truth.GetRadio().dataPowerW / truth.GetRadio().noiseW;
    snr = rho * truth.GetGains().transpose();
    variance = rho * truth.GetEstimateVariances().transpose();
    for (const auto& served : servedUsers)
    {
        for (uint32_t k : served)
        {
            ++firstLink[k + 1];
        }
    }
    std::partial_sum(firstLink.begin(), firstLink.end(), firstLink.begin());
    links.resize(firstLink.back());
    auto next = firstLink;
    for (uint32_t m = 0; m < aps; ++m)
    {
        for (uint32_t k : servedUsers[m])
        {
            links[next[k]] = {m, k, variance(k, m), snr(k, m) > 0 ? variance(k, m) / snr(k, m) : 0};
            linksOfAp[m].push_back(next[k]++);
        }
        allAntennas.push_back(~AntennaSet() >> (MAX_ANTENNAS - truth.GetAdcs()[m].size()));
    }
    for (uint32_t k = 0; k < users; ++k)
    {
        for (uint32_t i = 0; i < users; ++i)
        {
            if (i != k && truth.GetPilots()[i] == truth.GetPilots()[k])
            {
                coPilots[k].push_back(i);
            }
        }
    }
}

Candidate
LinkModel::GetFullCandidate() const
{
    Candidate candidate{RealVector::Ones(users), {}, std::vector<double>(links.size(), 1)};
    for (const auto& link : links)
    {
        candidate.antennas.push_back(allAntennas[link.ap]);
    }
    return candidate;
}

void
LinkModel::Import(const Allocation& allocation, Candidate& candidate) const
{
    allocation.Check(snapshot);
    candidate.power = allocation.power;
    for (const auto& link : allocation.links)
    {
        for (uint32_t l : linksOfAp[link.ap])
        {
            if (links[l].user == link.user)
            {
                candidate.antennas[l] = link.antennas;
                candidate.weights[l] = link.weight;
            }
        }
    }
}

Allocation
LinkModel::Export(const Candidate& candidate) const
{
    Allocation allocation{candidate.power, {}};
    allocation.links.reserve(links.size());
    for (const auto& ofAp : linksOfAp)
    {
        for (uint32_t l : ofAp)
        {
            allocation.links.push_back(
                {links[l].ap, links[l].user, candidate.antennas[l], candidate.weights[l]});
        }
    }
    return allocation;
}

void
LinkModel::GetCoupling(const Candidate& candidate, Coupling& coupling) const
{
    std::vector<AlphaSums> sums(links.size());
    for (std::size_t l = 0; l < links.size(); ++l)
    {
        sums[l] = SumAlphas(snapshot.GetAdcs()[links[l].ap], candidate.antennas[l]);
    }
    GetCoupling(sums, candidate.weights, coupling);
}

void
LinkModel::GetCoupling(const std::vector<AlphaSums>& sums,
                       const std::vector<double>& weights,
                       Coupling& coupling) const
{
    coupling.signal.setZero(users);
    coupling.leakage.setZero(users, users);
    std::vector<double> coherent;
    for (uint32_t k = 0; k < users; ++k)
    {
        const auto& others = coPilots[k];
        coherent.assign(others.size(), 0);
        auto leakage = coupling.leakage.col(k);
        double amplitude = 0;
        double noise = 0;
        for (uint32_t l = firstLink[k]; l < firstLink[k + 1]; ++l)
        {
            const auto [t, q] = sums[l];
            if (t == 0)
            {
                continue;
            }
            const ServedLink& link = links[l];
            const double w = weights[l];
            const double spread = w * w * link.variance;
            amplitude += w * link.variance * t;
            noise += spread * t;
            leakage += (spread * t) * snr.col(link.ap);
            leakage[k] += spread * q * link.variance;
            for (std::size_t j = 0; j < others.size(); ++j)
            {
                leakage[others[j]] += spread * q * variance(others[j], link.ap);
                coherent[j] += w * link.quality * t * snr(others[j], link.ap);
            }
        }
        if (noise > 1e-300)
        {
            for (std::size_t j = 0; j < others.size(); ++j)
            {
                leakage[others[j]] += coherent[j] * coherent[j];
            }
            leakage *= 1 / noise;
            coupling.signal[k] = amplitude * amplitude / noise;
        }
    }
}

void
LinkModel::GetLoads(const RealVector& power, ApLoads& loads) const
{
    const auto& pilots = snapshot.GetPilots();
    loads.total.resize(aps);
    loads.perPilot.setZero(snapshot.GetRadio().pilotLength, aps);
    for (uint32_t m = 0; m < aps; ++m)
    {
        loads.total[m] = 1 + snr.col(m).dot(power);
        for (uint32_t k = 0; k < users; ++k)
        {
            loads.perPilot(pilots[k], m) += power[k] * variance(k, m);
        }
    }
}

double
LinkModel::GetApDrawW(const Candidate& candidate, const PowerModel& model, uint32_t ap) const
{
    AntennaSet on;
    uint32_t inUse = 0;
    for (uint32_t l : linksOfAp[ap])
    {
        on |= candidate.antennas[l];
        inUse += candidate.antennas[l].any() ? 1 : 0;
    }
    return model.GetApDrawW(snapshot.GetAdcs()[ap], on, inUse);
}

double
LinkModel::GetDrawW(const Candidate& candidate, const PowerModel& model) const
{
    double draw = 0;
    for (uint32_t m = 0; m < aps; ++m)
    {
        draw += GetApDrawW(candidate, model, m);
    }
    return draw;
}

} // namespace ns3::cellfree

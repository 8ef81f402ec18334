// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-rough-downlink.h"

#include "../../radio/combining/cell-free-beams.h"

namespace ns3::cellfree
{

namespace
{

/// By site and link.
using Shares = std::vector<std::vector<double>>;

Shares
ShareLocally(const Demands& demands, const std::vector<Site>& sites, bool byEstimate)
{
    Shares shares(sites.size());
    for (std::size_t s = 0; s < sites.size(); ++s)
    {
        double sum = 0;
        for (const auto& link : sites[s].links)
        {
            sum += shares[s].emplace_back(byEstimate
                                              ? demands.variances(link.user, sites[s].ap)
                                              : std::sqrt(demands.snrs(link.user, sites[s].ap)));
        }
        for (double& share : shares[s])
        {
            // An AP whose other users wait for their turn has that much more for each.
            share /= share + demands.overlap * (sum - share);
        }
    }
    return shares;
}

/// The fractional rule, for beams whose norms go as the estimates' variances.
Shares
ShareCentrally(const Demands& demands, const std::vector<Site>& sites)
{
    RealVector norms = RealVector::Zero(demands.users.size());
    RealVector largest = norms;
    RealVector gains = norms;
    RealVector busiest = norms;
    const auto getNorm = [&](const Site& site, uint32_t k) {
        return site.transmitAntennas * demands.variances(k, site.ap);
    };
    for (const Site& site : sites)
    {
        for (const auto& [k, combines] : site.links)
        {
            norms[k] += getNorm(site, k);
            largest[k] = std::max(largest[k], getNorm(site, k));
            gains[k] += demands.snrs(k, site.ap);
        }
    }
    const RealVector o = largest.cwiseQuotient(norms);
    const RealVector u = o.cwiseProduct(gains).array().rsqrt();
    for (const Site& site : sites)
    {
        double claims = 0;
        for (const auto& [k, combines] : site.links)
        {
            claims += u[k] * o[k];
        }
        for (const auto& [k, combines] : site.links)
        {
            busiest[k] =
                std::max(busiest[k], u[k] * o[k] + demands.overlap * (claims - u[k] * o[k]));
        }
    }
    Shares shares(sites.size());
    for (std::size_t s = 0; s < sites.size(); ++s)
    {
        for (const auto& [k, combines] : sites[s].links)
        {
            shares[s].push_back(u[k] / busiest[k] * getNorm(sites[s], k) / norms[k]);
        }
    }
    return shares;
}

} // namespace

RealVector
EstimateDownlink(const Demands& demands, const std::vector<Site>& sites)
{
    const RadioParameters& radio = demands.problem.GetSnapshot().GetRadio();
    const DownlinkPowerRule rule = GetPowerRule(radio);
    const Shares shares = IsCentral(GetNearestKind(radio.precoder, radio.ownPrecoder))
                              ? ShareCentrally(demands, sites)
                              : ShareLocally(demands, sites, rule == DownlinkPowerRule::ESTIMATE);

    const std::size_t users = demands.users.size();
    RealVector amplitudes = RealVector::Zero(users);
    RealVector disturbance = RealVector::Constant(users, radio.dataPowerW / radio.downlinkPowerW);
    RealMatrix leaks = RealMatrix::Zero(users, users); // Receivers by beams
    for (std::size_t s = 0; s < sites.size(); ++s)
    {
        const double* variances = &demands.variances(0, sites[s].ap);
        double sent = 0;
        for (std::size_t j = 0; j < shares[s].size(); ++j)
        {
            const uint32_t beam = sites[s].links[j].user;
            const double power = sites[s].transmitAntennas * shares[s][j];
            amplitudes[beam] += std::sqrt(power * variances[beam]);
            for (uint32_t k : demands.coPilots[beam])
            {
                leaks(k, beam) += std::sqrt(power * variances[k]);
            }
            disturbance[beam] +=
                (1 - demands.overlap) * shares[s][j] * demands.snrs(beam, sites[s].ap);
            sent += demands.overlap * shares[s][j];
        }
        disturbance += std::min(sent, 1.0) * demands.snrs.col(sites[s].ap);
    }
    RealVector sinr =
        amplitudes.cwiseAbs2().cwiseQuotient(disturbance + leaks.rowwise().squaredNorm());
    if (rule == DownlinkPowerRule::MAX_MIN && sinr.minCoeff() > 0)
    {
        sinr.setConstant(1 / sinr.cwiseInverse().mean());
    }
    return sinr;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-awake-model.h"

#include "../../radio/cell-free-scene.h"
#include "cell-free-rough-downlink.h"
#include "cell-free-site-links.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// The powers have settled when all users' ratios lie within this factor.
constexpr double EVEN_RATIOS = 1.01;
constexpr int MOST_POWER_STEPS = 16;
constexpr double LEAST_POWER = 1e-9;

/// A correction stays within this factor, either way.
constexpr double LARGEST_CORRECTION = 100;

void
Correct(const std::vector<uint32_t>& users,
        const RealVector& rough,
        const RealVector& real,
        RealVector& corrections)
{
    for (std::size_t k = 0; k < users.size(); ++k)
    {
        if (rough[k] > 0 && real[users[k]] > 0)
        {
            corrections[k] = std::clamp(corrections[k] * real[users[k]] / rough[k],
                                        1 / LARGEST_CORRECTION,
                                        LARGEST_CORRECTION);
        }
    }
}

} // namespace

AwakeModel::AwakeModel(const Demands& demands)
    : m_demands(demands),
      m_powerModel(demands.problem.GetSettings().powerModel),
      m_uplink(demands),
      m_downlinkCorrections(RealVector::Ones(demands.users.size()))
{
}

double
AwakeModel::Equalize(AwakeSet& point, double wanted)
{
    const RealVector& targets = m_demands.uplinkTargets;
    m_trial = (targets.array() > 0).select(point.shape.cwiseMax(LEAST_POWER), 0);
    double best = -1;
    for (int step = 0; step < MOST_POWER_STEPS; ++step)
    {
        m_trial /= m_trial.maxCoeff();
        const RealVector& sinr = m_uplink.GetSinr(point.sites, point.on, m_trial);
        const double least =
            (targets.array() > 0).select(sinr.cwiseQuotient(targets), INFINITY).minCoeff();
        const double most = (targets.array() > 0).select(sinr.cwiseQuotient(targets), 0).maxCoeff();
        if (least > best)
        {
            best = least;
            point.shape = m_trial;
        }
        if (least == 0 || most < wanted || most < EVEN_RATIOS * least)
        {
            break;
        }
        m_trial =
            (targets.array() > 0).select(m_trial.cwiseProduct(targets).cwiseQuotient(sinr), 0);
    }
    return best;
}

void
AwakeModel::Economize(AwakeSet& point)
{
    // If all powers fall by one factor, only the noise's part of 1 / SINR grows.
    const RealVector sinr = m_uplink.GetSinr(point.sites, point.on, point.shape);
    const RealVector quiet = m_uplink.GetQuietMerits(point.sites);
    double factor = 0;
    for (Eigen::Index k = 0; k < sinr.size(); ++k)
    {
        if (m_demands.uplinkTargets[k] > 0)
        {
            const double noise = std::min(1 / (point.shape[k] * quiet[k]), 1 / sinr[k]);
            factor =
                std::max(factor, noise / (1 / m_demands.uplinkTargets[k] - 1 / sinr[k] + noise));
        }
    }
    point.power *= std::min(factor, 1.0);
}

void
AwakeModel::AddDraws(AwakeSet& point) const
{
    const Snapshot& snapshot = m_demands.problem.GetSnapshot();
    const double perWatt =
        m_powerModel.amplifierEfficiency > 0 ? 1 / m_powerModel.amplifierEfficiency : 0;
    point.drawW = perWatt * snapshot.GetRadio().dataPowerW * point.power.sum();
    double amplifiersW = 0;
    for (const Site& site : point.sites)
    {
        point.drawW += m_powerModel.GetApDrawW(snapshot.GetAdcs()[site.ap],
                                               point.on[site.ap],
                                               site.links.size());
        amplifiersW += m_demands.hasDownlink ? perWatt * snapshot.GetRadio().downlinkPowerW : 0;
    }
    point.costW = point.drawW + amplifiersW;
}

void
AwakeModel::Rate(AwakeSet& point, double wanted)
{
    LinkSites(m_demands, point);
    point.reach = INFINITY;
    point.urgency.setZero(m_demands.users.size());
    if (m_demands.hasDownlink)
    {
        const RealVector sinr =
            EstimateDownlink(m_demands, point.sites).cwiseProduct(m_downlinkCorrections);
        const RealVector ratios =
            (m_demands.downlinkTargets.array() > 0)
                .select(sinr.cwiseQuotient(m_demands.downlinkTargets), INFINITY);
        point.reach = ratios.minCoeff();
        point.urgency =
            (ratios.array() > 0)
                .select((std::max(point.reach, LEAST_POWER) / ratios.array()).square().square(), 1);
    }
    point.power.setZero(m_demands.users.size());
    if (m_demands.hasUplink && point.reach >= wanted)
    {
        const double reach = Equalize(point, wanted);
        point.power = point.shape;
        if (m_powerModel.amplifierEfficiency > 0 && reach > 1)
        {
            Economize(point);
        }
        // Each user's power disturbs the others, and the loudest has none to spare.
        const RealVector urgency = point.shape.array().square() + 1.0 / point.shape.size();
        point.urgency = reach < point.reach ? urgency : point.urgency;
        point.reach = std::min(point.reach, reach);
    }
    AddDraws(point);
}

Allocation
AwakeModel::Export(const AwakeSet& point) const
{
    Allocation allocation{RealVector::Zero(m_demands.problem.GetSnapshot().GetNUsers()), {}};
    allocation.power(m_demands.users) = point.power;
    const bool needsAntennas = m_demands.hasUplink || SendsOnlyFromAntennasOn(m_powerModel);
    for (const Site& site : point.sites)
    {
        const std::size_t first = allocation.links.size();
        for (const auto& link : site.links)
        {
            if (link.combines)
            {
                allocation.links.push_back({site.ap,
                                            m_demands.users[link.user],
                                            needsAntennas ? point.on[site.ap] : AntennaSet()});
            }
        }
        std::sort(allocation.links.begin() + first,
                  allocation.links.end(),
                  [](const Link& a, const Link& b) { return a.user < b.user; });
    }
    return allocation;
}

void
AwakeModel::Calibrate(AwakeSet& point, const RealVector& uplink, const RealVector& downlink)
{
    if (m_demands.hasUplink)
    {
        Correct(m_demands.users,
                m_uplink.GetSinr(point.sites, point.on, point.power),
                uplink,
                m_uplink.corrections);
    }
    if (m_demands.hasDownlink)
    {
        Correct(m_demands.users,
                EstimateDownlink(m_demands, point.sites).cwiseProduct(m_downlinkCorrections),
                downlink,
                m_downlinkCorrections);
    }
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-combining-plan.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::cellfree
{

namespace
{

constexpr uint32_t NONE = std::numeric_limits<uint32_t>::max();

/// Smaller amplitudes count as 0, since their powers would leave single precision.
constexpr double SMALLEST_AMPLITUDE = 1e-9;

/// The index that a table holds for a key, which is appended to the list if it has none yet.
uint32_t
Intern(std::vector<uint32_t>& table, std::vector<uint32_t>& list, uint32_t key)
{
    if (table[key] == NONE)
    {
        table[key] = list.size();
        list.push_back(key);
    }
    return table[key];
}

/// The linear MMSE estimator that these gains give, as it acts on the scene's true pilots.
CombiningPlan::Statistics
Estimate(const CombiningPlan& plan, const Scene& scene, const RealMatrix& gains)
{
    const std::size_t senders = plan.senders.size();
    const std::size_t pilots = plan.pilots.size();
    const double rho = GetDataSnr(scene.radio);
    const double pilotSnr = GetPilotSnr(scene.radio);
    CombiningPlan::Statistics result{std::vector<float>(plan.aps.size() * senders),
                                     std::vector<float>(plan.aps.size() * senders),
                                     std::vector<float>(plan.aps.size() * pilots),
                                     std::vector<float>(plan.aps.size(), 1)};

    // By pilot, over the APs: the variance of the despread pilot as assumed, and as it is.
    const auto rows = Eigen::Map<const Eigen::Array<uint32_t, Eigen::Dynamic, 1>>(plan.aps.data(),
                                                                                  plan.aps.size());
    Eigen::ArrayXXd assumed = Eigen::ArrayXXd::Ones(rows.size(), pilots);
    Eigen::ArrayXXd real = assumed;
    for (const auto& sender : plan.senders)
    {
        assumed.col(sender.pilot) += pilotSnr * gains.col(sender.user)(rows).array();
        real.col(sender.pilot) += pilotSnr * scene.gains.col(sender.user)(rows).array();
    }
    const Eigen::ArrayXXd inverse = assumed.inverse();
    const Eigen::ArrayXXd scale = (rho * pilotSnr * real).sqrt() * inverse;
    for (std::size_t i = 0; i < senders; ++i)
    {
        const auto& sender = plan.senders[i];
        const double received = rho * sender.amplitude * sender.amplitude;
        for (std::size_t m = 0; m < plan.aps.size(); ++m)
        {
            const double gain = gains(plan.aps[m], sender.user);
            const double exact = sender.amplitude * scale(m, sender.pilot) * gain;
            const auto amplitude = static_cast<float>(exact < SMALLEST_AMPLITUDE ? 0 : exact);
            const auto error =
                static_cast<float>(received * gain * (assumed(m, sender.pilot) - pilotSnr * gain) *
                                   inverse(m, sender.pilot));
            result.amplitudes[m * senders + i] = amplitude;
            result.errors[m * senders + i] = error;
            result.loads[m * pilots + sender.pilot] += amplitude * amplitude;
            result.floors[m] += error;
        }
    }
    return result;
}

CombiningPlan
MakePlan(const Scene& scene, bool uplink)
{
    const RadioParameters& radio = scene.radio;
    const auto& own = uplink ? radio.ownCombiner : radio.ownPrecoder;
    CombiningPlan plan{};
    plan.kind = GetNearestKind(uplink ? radio.combiner : radio.precoder, own);
    plan.own = own.get();
    plan.users = scene.active.size();

    std::vector<uint32_t> pilotIndex(radio.pilotLength, NONE);
    std::vector<uint32_t> apIndex(scene.adcs.size(), NONE);
    std::vector<uint32_t> firstOfAp;    // By AP of the plan, its place in antennaIndex
    std::vector<uint32_t> antennaIndex; // For all antennas of those APs
    uint32_t l = 0;
    for (uint32_t k = 0; k < plan.users; ++k)
    {
        const uint32_t firstFeed = plan.feeds.size();
        for (; l < scene.links.size() && scene.links[l].user == k; ++l)
        {
            const RunningLink& link = scene.links[l];
            if (!scene.active[k] || (uplink ? link.sums.t == 0 : link.transmitAntennas == 0))
            {
                continue;
            }
            const AdcList& adcs = scene.adcs[link.ap];
            const uint32_t m = Intern(apIndex, plan.aps, link.ap);
            if (m == firstOfAp.size())
            {
                firstOfAp.push_back(antennaIndex.size());
                antennaIndex.resize(antennaIndex.size() + adcs.size(), NONE);
            }
            const uint32_t firstTap = plan.taps.size();
            for (uint32_t n = 0; n < adcs.size(); ++n)
            {
                // Transmit antennas are all alike, so the first ones stand for those that are on.
                if (uplink ? !link.antennas[n] : n >= link.transmitAntennas)
                {
                    continue;
                }
                uint32_t& antenna = antennaIndex[firstOfAp[m] + n];
                if (antenna == NONE)
                {
                    antenna = plan.antennas.size();
                    const double alpha = uplink ? adcs[n].GetAlpha() : 1;
                    plan.antennas.push_back(
                        {m, n, static_cast<float>(alpha), static_cast<float>((1 - alpha) / alpha)});
                }
                plan.taps.push_back(antenna);
            }
            plan.feeds.push_back({l,
                                  static_cast<uint32_t>(plan.senders.size()),
                                  m,
                                  firstTap,
                                  static_cast<uint32_t>(plan.taps.size())});
        }
        if (scene.active[k])
        {
            const double amplitude = uplink ? std::sqrt(scene.power[k]) : 1;
            plan.senders.push_back(
                {k,
                 Intern(pilotIndex, plan.pilots, scene.pilots[k]),
                 static_cast<float>(amplitude < SMALLEST_AMPLITUDE ? 0 : amplitude),
                 firstFeed,
                 static_cast<uint32_t>(plan.feeds.size())});
        }
    }
    plan.truth = Estimate(plan, scene, scene.gains);
    if (scene.believedGains && scene.believedGains != &scene.gains)
    {
        plan.believed = Estimate(plan, scene, *scene.believedGains);
    }
    return plan;
}

} // namespace

RealVector
CombiningPlan::ToUsers(const RealVector& bySender) const
{
    RealVector values = RealVector::Zero(users);
    for (std::size_t i = 0; i < senders.size(); ++i)
    {
        values[senders[i].user] = bySender[i];
    }
    return values;
}

CombiningPlan
PlanUplink(const Scene& scene)
{
    return MakePlan(scene, true);
}

CombiningPlan
PlanDownlink(const Scene& scene)
{
    return MakePlan(scene, false);
}

} // namespace ns3::cellfree

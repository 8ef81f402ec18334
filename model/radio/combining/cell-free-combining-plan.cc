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

/// Numbers the APs and antennas of a plan as its links come.
class AntennaNumbers
{
  public:
    AntennaNumbers(CombiningPlan& plan, const Scene& scene, bool uplink, bool wholeAps)
        : m_plan(plan),
          m_adcs(scene.adcs),
          m_uplink(uplink),
          m_wholeAps(wholeAps),
          m_apIndex(scene.adcs.size(), NONE)
    {
    }

    uint32_t GetAp(uint32_t ap)
    {
        const uint32_t m = Intern(m_apIndex, m_plan.aps, ap);
        if (m == m_firstOfAp.size())
        {
            m_firstOfAp.push_back(m_antennaIndex.size());
            m_antennaIndex.resize(m_antennaIndex.size() + m_adcs[ap].size(), NONE);
            for (uint32_t n = 0; m_wholeAps && n < m_adcs[ap].size(); ++n)
            {
                GetAntenna(m, n);
            }
        }
        return m;
    }

    /// @param m from GetAp()
    uint32_t GetAntenna(uint32_t m, uint32_t n)
    {
        uint32_t& antenna = m_antennaIndex[m_firstOfAp[m] + n];
        if (antenna == NONE)
        {
            antenna = m_plan.antennas.size();
            const double alpha = m_uplink ? m_adcs[m_plan.aps[m]][n].GetAlpha() : 1;
            m_plan.antennas.push_back(
                {m, n, static_cast<float>(alpha), static_cast<float>((1 - alpha) / alpha)});
        }
        return antenna;
    }

  private:
    CombiningPlan& m_plan;
    const std::vector<AdcList>& m_adcs;
    bool m_uplink;
    bool m_wholeAps;
    std::vector<uint32_t> m_apIndex;
    std::vector<uint32_t> m_firstOfAp;    //!< By AP of the plan, its place in m_antennaIndex
    std::vector<uint32_t> m_antennaIndex; //!< For all antennas of those APs
};

/// By AP, the antennas that send. Where they fade apart, the first ones stand for those that are
/// on.
std::vector<AntennaSet>
FindTransmitAntennas(const Scene& scene)
{
    std::vector<AntennaSet> sending(scene.adcs.size());
    for (const auto& link : scene.links)
    {
        const bool sendsFromAll = link.transmitAntennas >= scene.adcs[link.ap].size();
        sending[link.ap] |= IsSpatial(scene.shapes) && !sendsFromAll
                                ? link.antennas
                                : ~AntennaSet() >> (MAX_ANTENNAS - link.transmitAntennas);
    }
    return sending;
}

CombiningPlan
MakePlan(const Scene& scene, bool uplink)
{
    CombiningPlan plan = LayOut(scene, uplink, false);
    plan.truth = Estimate(plan, scene, scene.gains);
    if (&scene.GetBelievedGains() != &scene.gains)
    {
        plan.believed = Estimate(plan, scene, *scene.believedGains);
    }
    return plan;
}

} // namespace

CombiningPlan
LayOut(const Scene& scene, bool uplink, bool wholeAps)
{
    const RadioParameters& radio = scene.radio;
    const auto& own = uplink ? radio.ownCombiner : radio.ownPrecoder;
    CombiningPlan plan{};
    plan.kind = GetNearestKind(uplink ? radio.combiner : radio.precoder, own);
    plan.own = own.get();
    plan.users = scene.active.size();

    AntennaNumbers numbers(plan, scene, uplink, wholeAps);
    const auto sending = uplink ? std::vector<AntennaSet>() : FindTransmitAntennas(scene);
    std::vector<uint32_t> pilotIndex(radio.pilotLength, NONE);
    plan.feeds.reserve(scene.links.size());
    plan.taps.reserve(scene.links.size());
    plan.antennas.reserve(scene.links.size());
    uint32_t l = 0;
    for (uint32_t k = 0; k < plan.users; ++k)
    {
        if (!scene.active[k])
        {
            continue;
        }
        const uint32_t firstFeed = plan.feeds.size();
        l = FindFirstLink(scene.links.begin() + l, scene.links.end(), k) - scene.links.begin();
        for (; l < scene.links.size() && scene.links[l].user == k; ++l)
        {
            const RunningLink& link = scene.links[l];
            if (uplink ? link.sums.t == 0 : link.transmitAntennas == 0)
            {
                continue;
            }
            const uint32_t m = numbers.GetAp(link.ap);
            const uint32_t firstTap = plan.taps.size();
            const AntennaSet& antennas = uplink ? link.antennas : sending[link.ap];
            for (uint32_t n = 0; n < scene.adcs[link.ap].size(); ++n)
            {
                if (antennas[n])
                {
                    plan.taps.push_back(numbers.GetAntenna(m, n));
                }
            }
            plan.feeds.push_back({l,
                                  static_cast<uint32_t>(plan.senders.size()),
                                  m,
                                  firstTap,
                                  static_cast<uint32_t>(plan.taps.size())});
        }
        const double amplitude = uplink ? std::sqrt(scene.power[k]) : 1;
        plan.senders.push_back({k,
                                Intern(pilotIndex, plan.pilots, scene.pilots[k]),
                                static_cast<float>(amplitude < SMALLEST_AMPLITUDE ? 0 : amplitude),
                                firstFeed,
                                static_cast<uint32_t>(plan.feeds.size())});
    }
    return plan;
}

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

std::vector<uint32_t>
CombiningPlan::ListCoPilots(uint32_t sender) const
{
    std::vector<uint32_t> coPilots{sender};
    for (uint32_t i = 0; i < senders.size(); ++i)
    {
        if (i != sender && senders[i].pilot == senders[sender].pilot)
        {
            coPilots.push_back(i);
        }
    }
    return coPilots;
}

LocalTerms
CombiningPlan::SizeTerms(const std::vector<uint32_t>& coPilots, const BlockAges& ages) const
{
    LocalTerms terms;
    for (uint32_t f = senders[coPilots[0]].firstFeed; f < senders[coPilots[0]].endFeed; ++f)
    {
        terms.links.push_back(feeds[f].link);
    }
    for (uint32_t i : coPilots)
    {
        terms.users.push_back(senders[i].user);
    }
    terms.means.resize(terms.users.size(), terms.links.size());
    terms.spreads.resize(terms.links.size(), ages.GetCount());
    return terms;
}

std::vector<uint32_t>
ListMembers(const CombiningPlan& plan,
            const std::vector<std::vector<uint32_t>>& sendersAt,
            uint32_t firstFeed,
            uint32_t endFeed)
{
    const bool all = plan.kind == CombinerKind::L_MMSE || plan.kind == CombinerKind::MMSE;
    std::vector<uint32_t> members(plan.senders.size(), all ? 1 : 0);
    for (uint32_t f = firstFeed; f < endFeed && !all; ++f)
    {
        for (uint32_t i : sendersAt[plan.feeds[f].ap])
        {
            members[i] = 1;
        }
    }
    uint32_t count = 0;
    for (uint32_t i = 0; i < members.size(); ++i)
    {
        if (members[i] != 0 && plan.senders[i].amplitude > 0)
        {
            members[count++] = i;
        }
    }
    members.resize(count);
    return members;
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

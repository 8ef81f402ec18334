// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-rate-planner.h"

#include "../mac/cell-free-ranking-scheduler.h"
#include "../optimize/cell-free-link-model.h"
#include "../optimize/cell-free-lone-sinrs.h"
#include "../radio/cell-free-turn-rates.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>

namespace ns3::cellfree
{

namespace
{

constexpr int MOST_TRIES = 4;

/// Past any real rate, and low enough for its SINR to be finite.
constexpr double UNREACHABLE_SE = 100;

/// The factor on the SINR of an MCS, 0.3 dB, so that the outer loop does not swing below it.
constexpr double MCS_MARGIN = 1.07;

/// A correction multiplies what is asked by at least and at most this.
constexpr double LEAST_CORRECTION = 1.04;
constexpr double MOST_CORRECTION = 1.5;

/// Users that take turns keep this share of what they would get with everything on at full power,
/// up to this se. It is low enough that all can have it at once.
constexpr double FLOOR_SHARE = 0.25;
constexpr double HIGHEST_FLOOR_SE = 0.25;

bool
IsFair(Objective objective)
{
    return objective == Objective::MAX_MIN || objective == Objective::PROPORTIONAL_FAIR;
}

RealVector
RateWithEverythingOn(const Problem& problem, const Turns& turns)
{
    const Snapshot seen = AsSeenInSlots(problem.GetSnapshot(), turns);
    const LinkModel model(seen,
                          problem.GetServedUsers(),
                          turns.IsLimited() ? turns.GetSlotSize() : 0);
    const IndexedAllocation all = model.GetFullAllocation();
    Coupling coupling;
    model.GetCoupling(all, coupling);
    return coupling.GetSinr(all.power).unaryExpr(&ToSpectralEfficiency);
}

} // namespace

RatePlanner::RatePlanner(const Problem& wanted, Link link)
    : m_wanted(wanted),
      m_least(wanted.GetSettings().leastSe),
      m_link(link),
      m_turns(wanted.GetSnapshot(), wanted.GetSettings().usersPerSlot),
      m_shares(m_turns.GetShares()),
      m_asked(m_least),
      m_floors(RealVector::Zero(m_least.size())),
      m_mcsFloors(m_floors),
      m_servesAll(m_turns.IsLimited() || IsFair(wanted.GetSettings().objective))
{
    if (!m_turns.IsLimited() && !m_link.menu)
    {
        return;
    }
    m_plainSe = RateWithEverythingOn(wanted, m_turns);
    for (uint32_t k = 0; k < m_least.size(); ++k)
    {
        m_asked[k] = m_least[k] > 0 && m_shares[k] > 0
                         ? ToShannonSe(m_link.menu, HEADROOM * m_least[k] / m_shares[k])
                         : 0;
    }
    const bool mayStarve = !IsFair(wanted.GetSettings().objective) || m_asked.maxCoeff() > 0;
    if (m_turns.IsLimited() && mayStarve)
    {
        m_floors = (FLOOR_SHARE * m_plainSe).cwiseMin(HIGHEST_FLOOR_SE);
    }
}

double
ToShannonSe(const McsMenu* menu, double decodedSe)
{
    return menu ? ToSpectralEfficiency(
                      MCS_MARGIN * menu->FindSinr(std::min(decodedSe, menu->GetMeanSe(INFINITY))))
                : decodedSe;
}

Problem
RatePlanner::Pose() const
{
    ProblemSettings settings = m_wanted.GetSettings();
    settings.leastSe = m_floors;
    const Snapshot seen = AsSeenInSlots(m_wanted.GetSnapshot(), m_turns);
    for (const RealVector* se : {&m_mcsFloors, &m_asked})
    {
        // An optimiser gives up what is out of reach, and would give up the lower floors with it.
        const RealVector sinr = (M_LN2 * se->cwiseMin(UNREACHABLE_SE)).array().expm1();
        if (se->maxCoeff() > 0)
        {
            const RealVector possible = DropHopelessTargets(seen, m_wanted.GetServedUsers(), sinr);
            const RealVector instead =
                m_turns.IsLimited() ? RealVector(se->cwiseMin(m_plainSe)) : m_floors;
            settings.leastSe =
                settings.leastSe.cwiseMax((possible.array() > 0).select(*se, instead));
        }
    }
    return {m_wanted.GetSnapshot(), std::move(settings), m_wanted.GetServedUsers()};
}

RealVector
RatePlanner::PredictSlotSe(const Allocation& allocation) const
{
    const Snapshot& snapshot = m_wanted.GetSnapshot();
    if (!m_turns.IsLimited() && !m_link.menu)
    {
        return ComputeMeanSe(snapshot, snapshot, allocation, 0);
    }
    SlotSampling sampling;
    if (m_link.menu)
    {
        sampling.toSe = [this](double sinr) { return m_link.menu->GetMeanSe(sinr); };
    }
    return ComputeSlotSe(snapshot, snapshot, allocation, m_turns, sampling);
}

RealVector
RatePlanner::ToMeanSe(const RealVector& slotSe) const
{
    if (!m_link.favoursNeedy || !m_turns.IsLimited())
    {
        return m_shares.cwiseProduct(slotSe);
    }
    const RealVector needs =
        (slotSe.array() > 0).select(HEADROOM * m_least.array() / slotSe.array(), 0);
    return m_turns.GetShares(needs, 1.0 / RankingScheduler::OVERDUE_ROUNDS).cwiseProduct(slotSe);
}

std::vector<uint32_t>
RatePlanner::FindUnserved(const RealVector& slotSe) const
{
    std::vector<uint32_t> users;
    if (!m_servesAll || (!m_link.menu && !m_turns.IsLimited()))
    {
        return users;
    }
    const double lowest = m_link.menu ? m_link.menu->GetMeanSe(m_link.menu->GetLeastSinr()) : 0;
    for (uint32_t k = 0; k < slotSe.size(); ++k)
    {
        if (m_plainSe[k] > 0 && slotSe[k] <= lowest / 2)
        {
            users.push_back(k);
        }
    }
    std::stable_sort(users.begin(), users.end(), [this](uint32_t a, uint32_t b) {
        return m_plainSe[a] < m_plainSe[b];
    });
    return users;
}

void
RatePlanner::Correct(const RealVector& slotSe,
                     const RealVector& meanSe,
                     const std::vector<uint32_t>& unserved)
{
    for (uint32_t k = 0; k < m_least.size(); ++k)
    {
        if (meanSe[k] < m_least[k] && slotSe[k] > 0)
        {
            m_asked[k] *=
                std::clamp(HEADROOM * m_least[k] / meanSe[k], LEAST_CORRECTION, MOST_CORRECTION);
        }
    }
    if (!m_link.menu || unserved.empty())
    {
        return;
    }
    if (!m_asksMcs)
    {
        // Raising only these would push others under.
        m_mcsFloors.setConstant(ToSpectralEfficiency(MCS_MARGIN * m_link.menu->GetLeastSinr()));
        m_asksMcs = true;
        return;
    }
    for (std::size_t i = 0; 2 * i < unserved.size(); ++i)
    {
        m_mcsFloors[unserved[i]] = 0; // Not all can have it, and none gains from nearly having it
    }
}

RatePlanner::Plan
RatePlanner::Run(const std::function<Allocation(const Problem&)>& optimize, bool mayRepeat)
{
    const bool hasLeast = m_least.maxCoeff() > 0;
    const bool isPlain = !m_turns.IsLimited() && !m_link.menu;
    std::optional<Plan> best;
    std::tuple<bool, std::size_t, double> leastFaults;
    for (int tries = 1;; ++tries)
    {
        Plan plan{isPlain ? m_wanted : Pose(), {}, {}};
        plan.allocation = optimize(plan.problem);
        if (!hasLeast && !(m_link.menu && m_servesAll && mayRepeat))
        {
            return plan;
        }
        const RealVector slotSe = PredictSlotSe(plan.allocation);
        const RealVector meanSe = ToMeanSe(slotSe);
        const std::vector<uint32_t> unserved = FindUnserved(slotSe);
        const RealVector lack = (meanSe.array() < m_least.array() && m_shares.array() > 0)
                                    .select(1 - meanSe.array() / m_least.array(), 0);
        const bool misses = lack.maxCoeff() > 0;

        // A least se that can be met comes first. One that cannot is no reason to leave a user out.
        if (const std::tuple faults(misses, unserved.size(), lack.squaredNorm());
            !best || faults < leastFaults)
        {
            leastFaults = faults;
            plan.meanSe = hasLeast ? meanSe : RealVector();
            best = std::move(plan);
        }
        if (isPlain || !mayRepeat || (!misses && unserved.empty()) || tries == MOST_TRIES)
        {
            return std::move(*best);
        }
        Correct(slotSe, meanSe, unserved);
    }
}

RealVector
RatePlanner::GetPromises(const Plan& plan) const
{
    if (plan.meanSe.size() == 0)
    {
        return {};
    }
    const RealVector wanted = HEADROOM * m_least;
    if (m_link.favoursNeedy)
    {
        return wanted.cwiseMin(plan.meanSe);
    }
    // Equal turns are bent only for a user whose companions happen to be louder than most.
    return (plan.meanSe.array() >= m_least.array()).select(wanted.cwiseMin(plan.meanSe), 0);
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-decision-planner.h"

#include "../radio/cell-free-turn-rates.h"
#include "cell-free-rate-planner.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::cellfree
{

NS_LOG_COMPONENT_DEFINE("CellFreeDecisionPlanner");

namespace
{

constexpr LinkDirection UP = LinkDirection::UPLINK;
constexpr LinkDirection DOWN = LinkDirection::DOWNLINK;

/// Each direction with traffic gets at least this share of the slots, which bounds the wait for
/// one.
constexpr double LEAST_SLOT_SHARE = 0.125;

/// In an overload, the weight of a user that has no traffic.
constexpr double IDLE_WEIGHT = 0.01;

/// Whether a user that has a rate gets less than it should. One that has none is beyond any budget.
bool
FallsShort(const DecisionPlanner::Decision& decision)
{
    return std::any_of(DIRECTIONS.begin(), DIRECTIONS.end(), [&](LinkDirection direction) {
        const RealVector& se = decision.meanSe[direction];
        return se.size() > 0 &&
               (se.array() > 0 && se.array() < decision.leastSe[direction].array()).any();
    });
}

} // namespace

DecisionPlanner::DecisionPlanner(ControlPort& port, TrafficFollower* follower)
    : m_port(port),
      m_follower(follower)
{
}

DecisionPlanner::Decision
DecisionPlanner::PlanRates(const Problem& wanted,
                           const PerDirection<RealVector>& leastSe,
                           const Ask& ask,
                           bool mayRepeat)
{
    std::optional<Problem> changed;
    if (leastSe[UP] != wanted.GetSettings().leastSe)
    {
        ProblemSettings settings = wanted.GetSettings();
        settings.leastSe = leastSe[UP];
        changed.emplace(wanted.GetSnapshot(), settings, wanted.GetServedUsers());
    }
    RatePlanner planner(changed ? *changed : wanted,
                        {m_port.GetMenu(), m_port.FavoursNeedyUsers()});
    RatePlanner::Plan plan = planner.Run(ask, mayRepeat);
    m_port.Promise(planner.GetPromises(plan));
    Decision decision{std::move(plan.problem), std::move(plan.allocation), leastSe};
    decision.meanSe[UP] = std::move(plan.meanSe);
    return decision;
}

PerDirection<double>
DecisionPlanner::ShareSlots(const PerDirection<RealVector>& leastSe)
{
    const double up = leastSe[UP].sum();
    const double down = leastSe[DOWN].sum();
    const bool isShared = up > 0 && down > 0;
    m_port.PlanDownlinkShare(
        isShared
            ? std::optional(std::clamp(down / (up + down), LEAST_SLOT_SHARE, 1 - LEAST_SLOT_SHARE))
            : std::nullopt);
    PerDirection<double> shares;
    shares[DOWN] = isShared ? m_port.GetDownlinkShare() : 1;
    shares[UP] = isShared ? 1 - shares[DOWN] : 1;
    return shares;
}

DecisionPlanner::Decision
DecisionPlanner::PlanEnergy(const Problem& wanted,
                            const PerDirection<RealVector>& leastSe,
                            const Ask& ask)
{
    const Snapshot& snapshot = wanted.GetSnapshot();
    const McsMenu* menu = m_port.GetMenu();
    ProblemSettings settings = wanted.GetSettings();
    const PerDirection<double> slotShares = ShareSlots(leastSe);
    PerDirection<RealVector> shares;
    for (LinkDirection direction : DIRECTIONS)
    {
        // Only those who have traffic take turns.
        std::vector<bool> takesPart(snapshot.GetNUsers());
        std::transform(leastSe[direction].data(),
                       leastSe[direction].data() + takesPart.size(),
                       takesPart.begin(),
                       [](double se) { return se > 0; });
        shares[direction] = slotShares[direction] * Turns(snapshot.GetPilots(),
                                                          snapshot.GetRadio().pilotLength,
                                                          settings.usersPerSlot,
                                                          takesPart)
                                                        .GetShares();
        RealVector& asked = direction == UP ? settings.leastSe : settings.leastDownlinkSe;
        for (uint32_t k = 0; k < takesPart.size(); ++k)
        {
            asked[k] = takesPart[k] ? ToShannonSe(menu,
                                                  (m_follower ? 1 : RatePlanner::HEADROOM) *
                                                      leastSe[direction][k] / shares[direction][k])
                                    : 0;
        }
    }
    Decision decision{{snapshot, settings, wanted.GetServedUsers()}, {}, leastSe};
    decision.allocation = ask(decision.problem);
    for (LinkDirection direction : DIRECTIONS)
    {
        if (leastSe[direction].maxCoeff() > 0)
        {
            const RealVector sinr =
                direction == UP
                    ? ComputeSlotSinr(snapshot, decision.allocation, settings.usersPerSlot)
                    : ComputeDownlinkSlotSinr(snapshot,
                                              decision.allocation,
                                              settings.powerModel,
                                              settings.usersPerSlot);
            decision.meanSe[direction] =
                shares[direction].cwiseProduct(sinr.unaryExpr([menu](double value) {
                    return menu ? menu->GetMeanSe(value) : ToSpectralEfficiency(value);
                }));
        }
    }
    m_port.Promise(decision.meanSe[UP].size() > 0
                       ? RealVector(leastSe[UP].cwiseMin(decision.meanSe[UP]))
                       : RealVector());
    return decision;
}

DecisionPlanner::Decision
DecisionPlanner::PlanOverload(const Problem& wanted,
                              const PerDirection<RealVector>& leastSe,
                              const Ask& ask,
                              bool mayRepeat)
{
    ProblemSettings settings = wanted.GetSettings();
    settings.objective = Objective::PROPORTIONAL_FAIR;
    settings.leastDownlinkSe.setZero();
    PerDirection<RealVector> kept;
    kept[UP] = settings.leastSe;
    kept[DOWN] = settings.leastDownlinkSe;
    for (Eigen::Index k = 0; k < settings.userWeights.size(); ++k)
    {
        settings.userWeights[k] *= leastSe[UP][k] + leastSe[DOWN][k] > 0 ? 1 : IDLE_WEIGHT;
    }
    m_port.PlanDownlinkShare(std::nullopt);
    return PlanRates({wanted.GetSnapshot(), settings, wanted.GetServedUsers()},
                     kept,
                     ask,
                     mayRepeat);
}

DecisionPlanner::Decision
DecisionPlanner::Plan(const Problem& wanted,
                      const Allocation& previous,
                      const Optimize& optimize,
                      bool mayRepeat)
{
    PerDirection<RealVector> leastSe;
    leastSe[UP] = wanted.GetSettings().leastSe;
    leastSe[DOWN] = wanted.GetSettings().leastDownlinkSe;
    const Ask resume = [&](const Problem& posed) { return optimize(posed, previous); };
    const bool savesEnergy = wanted.GetSettings().objective == Objective::LEAST_ENERGY;
    if (!m_follower)
    {
        return savesEnergy ? PlanEnergy(wanted, leastSe, resume)
                           : PlanRates(wanted, leastSe, resume, mayRepeat);
    }

    const PerDirection<RealVector> seen = m_follower->Ask();
    for (LinkDirection direction : DIRECTIONS)
    {
        leastSe[direction] = leastSe[direction].cwiseMax(seen[direction]);
    }
    m_isOverloaded &= m_follower->IsAnySaturated();
    Decision decision = !savesEnergy     ? PlanRates(wanted, leastSe, resume, mayRepeat)
                        : m_isOverloaded ? PlanOverload(wanted, leastSe, resume, mayRepeat)
                                         : PlanEnergy(wanted, leastSe, resume);
    const bool fallsShort = FallsShort(decision);
    if (savesEnergy && fallsShort && !m_isOverloaded && mayRepeat && m_follower->IsAnySaturated())
    {
        NS_LOG_INFO(
            "The traffic wants more than the budget can give, so the rates are shared fairly");
        m_isOverloaded = true;
        decision = PlanOverload(
            wanted,
            leastSe,
            [&](const Problem& posed) { return optimize(posed, {}); },
            mayRepeat);
    }
    m_follower->Expect(decision.meanSe, fallsShort || m_isOverloaded);
    return decision;
}

} // namespace ns3::cellfree

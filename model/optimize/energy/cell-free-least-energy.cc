// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-least-energy.h"

#include "../../radio/cell-free-turn-rates.h"
#include "../cell-free-fit-weights.h"
#include "../cell-free-link-model.h"
#include "cell-free-awake-search.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// The rough SINRs aim this far above the targets, and that much further after each real miss.
constexpr double MARGIN = 1.015;

/// Each round of search ends with the real rates. A later decision has a good start, and less time.
constexpr uint32_t COLD_ROUNDS = 10;
constexpr uint32_t WARM_ROUNDS = 6;
constexpr uint32_t SHAKING_ROUNDS = 4;

/// The search for the share that the budget allows stops at this relative width, or number of
/// halvings.
constexpr double SHARE_TOLERANCE = 1.02;
constexpr int MOST_HALVINGS = 24;

class LeastEnergySearch
{
  public:
    explicit LeastEnergySearch(Demands& demands)
        : m_demands(demands),
          m_problem(demands.problem),
          m_model(demands),
          m_search(demands, m_model)
    {
        m_best.power.setZero(m_problem.GetSnapshot().GetNUsers());
    }

    Solution Run(const SolverOptions& options)
    {
        const bool isWarm = options.start.power.size() > 0 && !options.start.links.empty();
        m_demands.Aim(1, m_margin);
        m_point = isWarm ? Resume(options.start) : m_search.SwitchAllOn();
        if (!isWarm || m_point.reach == 0)
        {
            Fit(0);
        }
        Solution solution;
        Judge();
        solution.history.push_back(m_bestDrawW);
        const uint32_t shakingRounds = isWarm ? 1 : SHAKING_ROUNDS;
        for (uint32_t round = 0; round < (isWarm ? WARM_ROUNDS : COLD_ROUNDS); ++round)
        {
            const auto before = m_point.on;
            Fit(round < shakingRounds ? options.effort : 0);
            const bool isSettled =
                round >= shakingRounds && before == m_point.on && m_lastShare >= m_aimedShare;
            if (isSettled ||
                (m_bestShare == 1 && round + 1 >= shakingRounds && m_point.costW >= m_bestCostW))
            {
                break;
            }
            Judge();
            solution.history.push_back(m_bestDrawW);
        }
        solution.allocation = m_best;
        return solution;
    }

  private:
    AwakeSet Resume(const Allocation& start)
    {
        const Snapshot& snapshot = m_problem.GetSnapshot();
        start.Check(snapshot);
        AwakeSet point;
        point.on = start.GetAntennasOn(snapshot.GetNAps());
        for (uint32_t m = 0; m < point.on.size(); ++m)
        {
            if (m_demands.candidates[m].empty() ||
                !m_demands.fronthaul.Allows(snapshot.GetAdcs()[m], point.on[m]))
            {
                point.on[m].reset();
            }
        }
        point.shape.setOnes(m_demands.users.size());
        m_model.Rate(point);
        m_search.ChooseLinks(point);
        return point;
    }

    /// Searches for a share of the least se. @return whether it is reached within the budget
    bool TryShare(double share, uint32_t shakes, const AwakeSet& start, AwakeSet& point)
    {
        m_demands.Aim(share, m_margin);
        point = start;
        m_model.Rate(point);
        if (!m_search.Repair(point))
        {
            // Single steps may stall where many together would not.
            AwakeSet all = m_search.SwitchAllOn();
            point = all.reach > point.reach ? std::move(all) : point;
        }
        if (point.reach < 1)
        {
            return false;
        }
        m_search.Prune(point);
        m_search.Shake(point, shakes);
        return IsWithinBudget(point.drawW, m_problem.GetBudgetW());
    }

    /// Brings the point to the largest share that it can reach, by the model as it is now.
    void Fit(uint32_t shakes)
    {
        AwakeSet point;
        if (TryShare(1, shakes, m_point, point))
        {
            m_point = std::move(point);
            m_aimedShare = 1;
            return;
        }
        // The last share, or else the one that the reach suggests, is a good first guess.
        double low = 0;
        double high = 1;
        double share =
            m_aimedShare < 1 ? m_aimedShare : std::clamp(point.reach, 0.5, 1 / SHARE_TOLERANCE);
        AwakeSet start = point;
        for (int i = 0; i < MOST_HALVINGS && high > SHARE_TOLERANCE * low; ++i)
        {
            if (TryShare(share, 0, start, point))
            {
                low = share;
                m_point = point;
            }
            else
            {
                high = share;
            }
            start = point;
            share = low > 0 ? std::sqrt(low * high) : high / 2;
        }
        m_aimedShare = low;
        m_demands.Aim(low > 0 ? low : high, m_margin);
    }

    /// The least share of its least se that a user gets.
    double GetShare(const RealVector& sinr, const RealVector& leastSe) const
    {
        double share = 1;
        for (std::size_t k = 0; k < m_demands.users.size(); ++k)
        {
            share =
                leastSe[k] > 0
                    ? std::min(share, ToSpectralEfficiency(sinr[m_demands.users[k]]) / leastSe[k])
                    : share;
        }
        return share;
    }

    /// Rates the point by the real rates, keeps it if it is the best, and corrects the model.
    void Judge()
    {
        const Snapshot& snapshot = m_problem.GetSnapshot();
        const ProblemSettings& settings = m_problem.GetSettings();
        Allocation allocation = m_model.Export(m_point);
        RealVector uplink;
        RealVector downlink;
        if (m_demands.hasUplink)
        {
            FitWeights(m_problem, allocation);
            uplink = ComputeSlotSinr(snapshot, allocation, settings.usersPerSlot);
        }
        if (m_demands.hasDownlink)
        {
            downlink = ComputeDownlinkSlotSinr(snapshot,
                                               allocation,
                                               settings.powerModel,
                                               settings.usersPerSlot);
        }
        m_lastShare = std::min(GetShare(uplink, m_demands.uplinkSe),
                               GetShare(downlink, m_demands.downlinkSe));
        const double drawW = settings.powerModel.GetDrawW(snapshot, allocation);
        const bool isBetter =
            m_lastShare > m_bestShare || (m_lastShare == 1 && m_point.costW < m_bestCostW);
        if (isBetter && IsWithinBudget(drawW, m_problem.GetBudgetW()))
        {
            m_best = std::move(allocation);
            m_bestShare = m_lastShare;
            m_bestCostW = m_point.costW;
            m_bestDrawW = drawW;
        }
        // A miss on antennas that the model was not corrected on says nothing of the margin.
        m_margin *= m_lastShare < m_aimedShare && m_point.on == m_judgedOn ? MARGIN : 1;
        m_judgedOn = m_point.on;
        m_model.Calibrate(m_point, uplink, downlink);
    }

    Demands& m_demands;
    const Problem& m_problem;
    AwakeModel m_model;
    AwakeSearch m_search;
    AwakeSet m_point;
    std::vector<AntennaSet> m_judgedOn;
    double m_margin{MARGIN};
    double m_aimedShare{1};
    double m_lastShare{0};

    Allocation m_best;
    double m_bestShare{-1};
    double m_bestCostW{0};
    double m_bestDrawW{0};
};

} // namespace

Solution
SolveForLeastEnergy(const Problem& problem, const SolverOptions& options)
{
    Demands demands(problem);
    if (demands.users.empty())
    {
        return {{RealVector::Zero(problem.GetSnapshot().GetNUsers()), {}}, {0}, {}};
    }
    return LeastEnergySearch(demands).Run(options);
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_OBJECTIVE_FUNCTION_H
#define CELL_FREE_OBJECTIVE_FUNCTION_H

#include "cell-free-problem-settings.h"

#include "ns3/cell-free-sinr-terms.h"

#include <cmath>

namespace ns3::cellfree
{

/// How good an allocation is. Meeting the least se comes before the objective.
struct Score
{
    double reach{-1}; //!< The smallest ratio of a user's SINR to its target, at most 1
    double value{0};  //!< The objective

    /// Whether this is better by more than a relative tolerance.
    bool Beats(const Score& other, double tolerance = 0) const;
};

/// A problem's objective as a function of the users' SINRs.
class ObjectiveFunction
{
  public:
    /// @param settings with userWeights and leastSe filled in
    ObjectiveFunction(const Snapshot& snapshot,
                      const ProblemSettings& settings,
                      const ServedUsers& servedUsers);

    /// Gives up every least se.
    void DropTargets();

    /// Stops counting a user in the objective.
    void LeaveOut(uint32_t user);

    Score Rate(const RealVector& sinr, double drawW) const;

    /// A user's term in the sum that the objective rises with. For max-min there is none.
    double GetUtility(uint32_t user, double sinr) const
    {
        if (m_kind == Objective::MAX_MIN)
        {
            return 0;
        }
        if (m_kind == Objective::PROPORTIONAL_FAIR)
        {
            return m_weights[user] * std::log(ToSpectralEfficiency(sinr) + RATE_FLOOR);
        }
        return m_weights[user] * M_LOG2E *
               (sinr > SMALL_SINR ? std::log(1 + sinr) : std::log1p(sinr));
    }

    /// The derivative of GetUtility() by the logarithm of the SINR.
    double GetSlope(uint32_t user, double sinr) const;

    Objective GetKind() const
    {
        return m_kind;
    }

    /// By user; 0 for one that no AP may serve.
    const RealVector& GetWeights() const
    {
        return m_weights;
    }

    /// By user, the SINR that gives the least se; 0 where it is given up as hopeless.
    const RealVector& GetTargets() const
    {
        return m_targets;
    }

    bool HasTargets() const
    {
        return m_hasTargets;
    }

  private:
    /// Keeps the logarithm of a rate finite for a user with no antenna.
    static constexpr double RATE_FLOOR = 1e-15;

    /// Above this SINR, log is as exact as log1p, and it is several times faster.
    static constexpr double SMALL_SINR = 1e-4;

    Objective m_kind;
    RealVector m_weights;
    RealVector m_targets;
    bool m_hasTargets;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_OBJECTIVE_FUNCTION_H

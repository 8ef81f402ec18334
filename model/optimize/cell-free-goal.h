// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_GOAL_H
#define CELL_FREE_GOAL_H

#include "cell-free-problem.h"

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

/// No allocation gives a user more than it would get alone, with all its antennas weighted best.
RealVector BoundSinrs(const Problem& problem);

/// A problem's objective as a function of the users' SINRs.
class Goal
{
  public:
    explicit Goal(const Problem& problem);

    Score Rate(const RealVector& sinr, double drawW) const;

    /// A user's term in the sum that the objective rises with. For max-min there is none.
    double GetUtility(uint32_t user, double sinr) const;

    /// The derivative of GetUtility() by the logarithm of the SINR.
    double GetSlope(uint32_t user, double sinr) const;

    Objective objective;
    RealVector weights; //!< 0 for a user that no AP may serve
    RealVector targets; //!< The SINR that gives the least se; 0 where it is given up as hopeless
    bool hasTargets;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_GOAL_H

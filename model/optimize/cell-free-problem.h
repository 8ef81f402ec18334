// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PROBLEM_H
#define CELL_FREE_PROBLEM_H

#include "cell-free-problem-settings.h"

#include <vector>

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * The choice of powers and antennas for one snapshot.
 *
 * Unless it is given serving sets, it holds the association of the paper's Algorithm 1: each AP
 * serves the L users with the largest gamma, and a user left over takes a place from one that has
 * another AP, if need be by moving others along. So a user is left out only if no association
 * serves all. ProblemSettings::association names other rules.
 */
class Problem
{
  public:
    /// Throws if a setting is out of range, or if there are more users than APs times L.
    explicit Problem(Snapshot snapshot, ProblemSettings settings = {});

    /**
     * A problem with serving sets of the caller's own. They may be in any order and may leave users
     * out, and a pair with no gain is dropped. The budget does not depend on them.
     *
     * Throws if a setting is out of range, if there is not one set for each AP, or if a set has an
     * unknown user, a user twice, or more than L users.
     */
    Problem(Snapshot snapshot, ProblemSettings settings, ServedUsers servedUsers);

    /// @return the network to be served
    const Snapshot& GetSnapshot() const;

    /// @return the settings, with userWeights and leastSe filled in for each user
    const ProblemSettings& GetSettings() const;

    /// @return the users that each AP may serve, ascending; a gain of 0 is never served
    const ServedUsers& GetServedUsers() const;

    /// @return the most that an allocation may draw
    double GetBudgetW() const;

    /// @return full power, and all antennas on every served link; it may exceed the budget
    Allocation GetFullAllocation() const;

    /// @return the objective's value, which for least-energy is the draw; users that no AP may
    /// serve are left out of it
    double Evaluate(const Allocation& allocation) const;

  private:
    Snapshot m_snapshot;
    ProblemSettings m_settings;
    ServedUsers m_servedUsers;
    double m_budgetW{0};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_PROBLEM_H

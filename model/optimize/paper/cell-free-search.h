// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SEARCH_H
#define CELL_FREE_SEARCH_H

#include "../../base/cell-free-random.h"
#include "../cell-free-power-control.h"
#include "../shaped/cell-free-shaped-rates.h"
#include "cell-free-sca.h"

#include "ns3/cell-free-problem.h"
#include "ns3/cell-free-solver-types.h"

#include <optional>

namespace ns3::cellfree
{

/// What the paper's schemes share: random selections, the power step, and the score.
class Search
{
  public:
    /// The relative gain at which SCA stops inside the swarm.
    static constexpr double COARSE = 1e-4;

    /// The same for the allocation that is returned.
    static constexpr double FINE = 1e-10;

    /// @param problem must outlive the search
    /// @param servedUsers the users of each AP
    Search(const Problem& problem, const ServedUsers& servedUsers, uint64_t seed);
    Search(const Search&) = delete;

    /// Gives each served antenna to each user with probability 1/2, then calls FitBudget().
    void DrawAntennas(IndexedAllocation& allocation);

    /// Switches random antennas off until the allocation is within the budget.
    void FitBudget(IndexedAllocation& allocation);

    /// Draws each power uniformly from 0 to 1, then calls KeepPowers().
    Score DrawPowers(IndexedAllocation& allocation);

    /// Sets the weights, if the problem asks for that, and scores the allocation.
    Score KeepPowers(IndexedAllocation& allocation);

    /**
     * The power step from the allocation's powers, in turn with the weights if the problem asks for
     * them: SCA for a sum of se, PowerControl otherwise.
     * @param history gets the objective by iteration, if given
     */
    Score TunePowers(IndexedAllocation& allocation,
                     double tolerance,
                     std::vector<double>* history = nullptr);

    const Problem& GetProblem() const
    {
        return m_problem;
    }

    const LinkModel& GetModel() const
    {
        return m_model;
    }

    const ObjectiveFunction& GetObjective() const
    {
        return m_objective;
    }

    /// Uniform in [0, 1), from the one stream of the search.
    double DrawUniform()
    {
        return m_random.Uniform();
    }

  private:
    /// @param sums if given, gets the sum after each iteration of SCA but the last
    void StepPowers(const Coupling& coupling,
                    double tolerance,
                    RealVector& power,
                    std::vector<double>* sums);

    /// TunePowers() under ageing, where a coupling holds only near the powers that it was made for.
    Score FollowPowers(IndexedAllocation& allocation,
                       double tolerance,
                       std::vector<double>* history);

    double GetDrawIfRated(const IndexedAllocation& allocation) const;

    const Problem& m_problem;
    const LinkModel m_model;
    const ObjectiveFunction m_objective;
    std::optional<ShapedRates> m_shapedRates; //!< Unless the fading is the paper's
    SplitMix m_random;
    Coupling m_coupling;
    Sca m_sca;
    PowerControl m_powerControl;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SEARCH_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SEARCH_H
#define CELL_FREE_SEARCH_H

#include "../base/cell-free-random.h"
#include "cell-free-power-control.h"
#include "cell-free-sca.h"
#include "cell-free-solver.h"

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

    /// @param posed must outlive the search
    /// @param servedUsers the users of each AP
    Search(const Problem& posed,
           const std::vector<std::vector<uint32_t>>& servedUsers,
           uint64_t seed);
    Search(const Search&) = delete;

    /// Gives each served antenna to each user with probability 1/2, then calls FitBudget().
    void DrawAntennas(Candidate& candidate);

    /// Switches random antennas off until the candidate is within the budget.
    void FitBudget(Candidate& candidate);

    /// Draws each power uniformly from 0 to 1, then calls KeepPowers().
    Score DrawPowers(Candidate& candidate);

    /// Sets the weights, if the problem asks for that, and scores the candidate.
    Score KeepPowers(Candidate& candidate);

    /**
     * The power step from the candidate's powers, in turn with the weights if the problem asks for
     * them: SCA for a sum of se, PowerControl otherwise.
     * @param history gets the objective by iteration, if given
     */
    Score TunePowers(Candidate& candidate,
                     double tolerance,
                     std::vector<double>* history = nullptr);

    const Problem& problem;
    const LinkModel model;
    const Goal goal;
    SplitMix random;

  private:
    double GetDrawIfRated(const Candidate& candidate) const;

    Coupling m_coupling;
    Sca m_sca;
    PowerControl m_powerControl;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SEARCH_H

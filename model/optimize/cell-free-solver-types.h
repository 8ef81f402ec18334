// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SOLVER_TYPES_H
#define CELL_FREE_SOLVER_TYPES_H

#include "ns3/cell-free-allocation.h"

#include <vector>

namespace ns3::cellfree
{

/**
 * A way to solve a Problem. UC is user-centric; CF has every AP serve every user with all
 * antennas. BPSO is the paper's swarm, RAS a random selection, SCA its power step and RPC random
 * powers.
 */
enum class Scheme
{
    UC_JOINT,    //!< Alternates exact steps on antennas and powers, with restarts; deterministic
    UC_BPSO_SCA, //!< The paper's proposal
    UC_BPSO_RPC, //!< The swarm with random powers
    UC_RAS_SCA,  //!< A random selection within the budget, with SCA
    UC_RAS_RPC,  //!< All at random
    CF_SCA,      //!< Ignores L and the budget
    CF_RPC,      //!< Ignores L and the budget
    EXHAUSTIVE,  //!< Every selection; for toy sizes
    UC_FULL      //!< All on at full power; ignores the budget
};

/**
 * @ingroup cell-free
 * How long the schemes search.
 */
struct SolverOptions
{
    uint32_t effort{40};     //!< Restarts of Scheme::UC_JOINT
    Allocation start;        //!< Where Scheme::UC_JOINT starts, unless it has no powers
    uint32_t particles{10};  //!< Of the swarm
    uint32_t iterations{50}; //!< Of the swarm
    uint32_t patience{0};    //!< The swarm stops after so many iterations without gain; 0 is never
    uint64_t seed{1};        //!< Of the swarm and the random schemes
};

/**
 * @ingroup cell-free
 * The result of Solve().
 */
struct Solution
{
    /// With a link for each served pair, used or not; least-energy and the rule joint list fewer.
    Allocation allocation;
    std::vector<double> history;           //!< The best objective so far, by iteration
    std::vector<uint32_t> usersBelowLeast; //!< Those whose least se is not met, in either direction
    uint64_t selectionsVisited{0};         //!< By Scheme::EXHAUSTIVE
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SOLVER_TYPES_H

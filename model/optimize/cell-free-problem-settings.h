// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PROBLEM_SETTINGS_H
#define CELL_FREE_PROBLEM_SETTINGS_H

#include "ns3/cell-free-power-model.h"

#include <vector>

namespace ns3::cellfree
{

/// What an optimiser pursues. All but the last are functions of the users' uplink spectral
/// efficiencies (se), to be maximised.
enum class Objective
{
    SUM_SE,            //!< The weighted sum, as in the paper's problem P1
    PROPORTIONAL_FAIR, //!< The weighted geometric mean
    MAX_MIN,           //!< The smallest; it takes no user weights
    ENERGY_EFFICIENCY, //!< The weighted sum over the power draw (SREE)
    LEAST_ENERGY       //!< The least draw that gives each user its least se in each direction
};

/// Which users an AP may serve. Each rule keeps L and the pilots.
enum class AssociationRule
{
    STRONGEST, //!< The paper's: those with the best estimates
    DCC,       //!< The strongest user of each pilot, and each user at its best AP
    BEST_AP,   //!< Small cells: each user at one AP alone
    JOINT      //!< The optimiser chooses
};

/**
 * @ingroup cell-free
 * The constraints and the objective of a Problem.
 */
struct ProblemSettings
{
    uint32_t usersPerAp{5};                 //!< The paper's L; more than there are users means all
    double energyBudget{0.75};              //!< Share of the draw with everything on, in (0, 1]
    PowerModel powerModel;                  //!< What an allocation draws
    Objective objective{Objective::SUM_SE}; //!< What to maximise
    RealVector userWeights;                 //!< One for each user, not negative; empty means all 1
    RealVector leastSe;                     //!< One for each user in bit/s/Hz; empty means none
    bool optimalWeights{false};             //!< Also choose Link::weight

    /**
     * If it is not 0, the users take turns, so many in a slot. The objective and leastSe then mean
     * a user's se in its own slots, on average over those whom it meets there.
     */
    uint32_t usersPerSlot{0};

    RealVector leastDownlinkSe{}; //!< Like leastSe; only for Objective::LEAST_ENERGY
    AssociationRule association{AssociationRule::STRONGEST}; //!< Unless serving sets are given
    double fronthaulBps{0};           //!< The most that an AP's fronthaul carries; 0 for no limit
    uint32_t fronthaulSampleBits{16}; //!< Of a complex sample at full resolution there
};

/// For each AP, the indices of the users that it may serve.
using ServedUsers = std::vector<std::vector<uint32_t>>;

} // namespace ns3::cellfree

#endif // CELL_FREE_PROBLEM_SETTINGS_H

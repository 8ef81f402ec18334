// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SCHEMES_H
#define CELL_FREE_SCHEMES_H

#include "../base/cell-free-text.h"
#include "../radio/cell-free-combiner-kinds.h"
#include "cell-free-problem.h"
#include "cell-free-solver-types.h"

namespace ns3::cellfree
{

constexpr Choices<Scheme, 9> SCHEMES{{{Scheme::UC_JOINT, "uc-joint"},
                                      {Scheme::UC_BPSO_SCA, "uc-bpso-sca"},
                                      {Scheme::UC_BPSO_RPC, "uc-bpso-rpc"},
                                      {Scheme::UC_RAS_SCA, "uc-ras-sca"},
                                      {Scheme::UC_RAS_RPC, "uc-ras-rpc"},
                                      {Scheme::CF_SCA, "cf-sca"},
                                      {Scheme::CF_RPC, "cf-rpc"},
                                      {Scheme::EXHAUSTIVE, "exhaustive"},
                                      {Scheme::UC_FULL, "uc-full"}}};

constexpr Choices<Objective, 5> OBJECTIVES{{{Objective::SUM_SE, "sum-se"},
                                            {Objective::PROPORTIONAL_FAIR, "proportional-fair"},
                                            {Objective::MAX_MIN, "max-min"},
                                            {Objective::ENERGY_EFFICIENCY, "energy-efficiency"},
                                            {Objective::LEAST_ENERGY, "least-energy"}}};

constexpr Choices<AssociationRule, 4> ASSOCIATION_RULES{{{AssociationRule::STRONGEST, "strongest"},
                                                         {AssociationRule::DCC, "dcc"},
                                                         {AssociationRule::BEST_AP, "best-ap"},
                                                         {AssociationRule::JOINT, "joint"}}};

/// Whether every AP serves every user, whatever L is.
inline bool
ServesAll(Scheme scheme)
{
    return scheme == Scheme::CF_SCA || scheme == Scheme::CF_RPC;
}

/// Whether the scheme promises to keep the energy budget.
inline bool
KeepsBudget(Scheme scheme)
{
    return !ServesAll(scheme) && scheme != Scheme::UC_FULL;
}

/// Whether the scheme optimises the powers, and neither draws nor fixes them.
inline bool
ChoosesPowers(Scheme scheme)
{
    return scheme != Scheme::UC_BPSO_RPC && scheme != Scheme::UC_RAS_RPC &&
           scheme != Scheme::CF_RPC && scheme != Scheme::UC_FULL;
}

/// A scheme that optimises nothing goes only with the default objective, and only uc-joint lowers
/// the draw.
inline bool
CanPursue(Scheme scheme, Objective objective)
{
    const bool blind =
        scheme == Scheme::UC_RAS_RPC || scheme == Scheme::CF_RPC || scheme == Scheme::UC_FULL;
    return objective == Objective::LEAST_ENERGY ? scheme == Scheme::UC_JOINT
                                                : !blind || objective == Objective::SUM_SE;
}

/// Refuses a pair that fails CanPursue().
inline void
CheckPair(Scheme scheme, Objective objective)
{
    Require(objective != Objective::LEAST_ENERGY || scheme == Scheme::UC_JOINT,
            "the scheme ",
            NameOf(SCHEMES, scheme),
            " does not search for the least draw, so it cannot pursue the objective least-energy; "
            "use uc-joint");
    Require(CanPursue(scheme, objective),
            "the scheme ",
            NameOf(SCHEMES, scheme),
            " optimises nothing, so it cannot pursue the objective ",
            NameOf(OBJECTIVES, objective),
            "; use uc-joint or a scheme with sca");
}

/// Whether the scheme searches by the rate of maximum ratio, whatever the combiner is.
inline bool
AssumesMaximumRatio(Scheme scheme)
{
    return scheme != Scheme::UC_JOINT && CanPursue(scheme, Objective::MAX_MIN);
}

/// The exhaustive search stands for the optimum, which it finds for maximum ratio alone.
inline bool
CanUseCombiner(Scheme scheme, const RadioParameters& radio)
{
    return scheme != Scheme::EXHAUSTIVE ||
           GetNearestKind(radio.combiner, radio.ownCombiner) == CombinerKind::MR;
}

/// Refuses a pair that fails CanUseCombiner().
inline void
CheckCombiner(Scheme scheme, const RadioParameters& radio)
{
    Require(CanUseCombiner(scheme, radio),
            "the scheme ",
            NameOf(SCHEMES, scheme),
            " finds the optimum only for the combiner mr, whose rate has a closed form; use mr, or "
            "the scheme uc-joint");
}

} // namespace ns3::cellfree

#endif // CELL_FREE_SCHEMES_H

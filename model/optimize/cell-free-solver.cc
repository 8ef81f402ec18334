// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-solver.h"

#include "../radio/cell-free-turn-rates.h"
#include "cell-free-association.h"
#include "cell-free-fit-weights.h"
#include "cell-free-optimal-weights.h"
#include "cell-free-schemes.h"
#include "energy/cell-free-least-energy.h"
#include "joint/cell-free-joint.h"
#include "mmse/cell-free-mmse-joint.h"
#include "outer/cell-free-fronthaul-fit.h"
#include "outer/cell-free-set-choice.h"
#include "outer/cell-free-transmitter-budget.h"
#include "paper/cell-free-exhaustive.h"
#include "paper/cell-free-swarm.h"

#include <algorithm>
#include <optional>

namespace ns3::cellfree
{

namespace
{

/// The share by which two ways of adding up a draw may differ.
constexpr double DRAW_TOLERANCE = 1e-9;

/// The schemes that do not search over antennas.
Solution
SolveForOneSelection(Search& search, Scheme scheme)
{
    IndexedAllocation allocation = search.GetModel().GetFullAllocation();
    if (scheme == Scheme::UC_RAS_SCA || scheme == Scheme::UC_RAS_RPC)
    {
        search.DrawAntennas(allocation);
    }
    Solution solution;
    if (scheme == Scheme::UC_RAS_SCA || scheme == Scheme::CF_SCA)
    {
        search.TunePowers(allocation, Search::FINE, &solution.history);
    }
    else
    {
        const Score score = scheme == Scheme::UC_FULL ? search.KeepPowers(allocation)
                                                      : search.DrawPowers(allocation);
        solution.history = {score.value};
    }
    solution.allocation = search.GetModel().Export(allocation);
    return solution;
}

/**
 * The cf schemes ignore the serving sets, but a problem's sets also tell which users count and
 * which least se is hopeless. Where that matters, they take both from the built-in association.
 */
std::optional<Problem>
WithoutOwnSets(const Problem& problem)
{
    const Snapshot& snapshot = problem.GetSnapshot();
    std::vector<bool> leftOut(snapshot.GetNUsers(), true);
    for (const auto& users : problem.GetServedUsers())
    {
        for (uint32_t k : users)
        {
            leftOut[k] = false;
        }
    }
    if (std::count(leftOut.begin(), leftOut.end(), true) == 0 &&
        problem.GetSettings().leastSe.maxCoeff() == 0)
    {
        return std::nullopt;
    }
    ProblemSettings settings = problem.GetSettings();
    const uint32_t fewestPlaces = (snapshot.GetNUsers() - 1) / snapshot.GetNAps() + 1;
    settings.usersPerAp = std::max(settings.usersPerAp, fewestPlaces);
    return Problem(snapshot, settings);
}

Solution
RunScheme(const Problem& problem, Scheme scheme, const SolverOptions& options)
{
    if (problem.GetSnapshot().GetShapes() && problem.GetSettings().usersPerSlot > 0)
    {
        return RunScheme(WithPapersFading(problem), scheme, options);
    }
    if (scheme == Scheme::UC_JOINT)
    {
        return SolveJointly(problem, options);
    }
    const Snapshot& snapshot = problem.GetSnapshot();
    const auto plain = ServesAll(scheme) ? WithoutOwnSets(problem) : std::nullopt;
    Search search(plain ? *plain : problem,
                  ServesAll(scheme)
                      ? Associate(snapshot.GetEstimateVariances(), snapshot.GetNUsers())
                      : problem.GetServedUsers(),
                  options.seed);
    if (scheme == Scheme::UC_BPSO_SCA || scheme == Scheme::UC_BPSO_RPC)
    {
        return RunSwarm(search, options, scheme == Scheme::UC_BPSO_SCA);
    }
    return scheme == Scheme::EXHAUSTIVE ? SearchExhaustively(search)
                                        : SolveForOneSelection(search, scheme);
}

/// The paper's schemes choose as they do for maximum ratio, and are rated by the combiner in use.
Solution
RunSchemeForMmse(const Problem& problem, Scheme scheme, const SolverOptions& options)
{
    if (scheme == Scheme::UC_JOINT)
    {
        return SolveJointlyForMmse(problem, options);
    }
    Solution solution = RunScheme(WithMaximumRatio(problem), scheme, options);
    if (problem.GetSettings().optimalWeights)
    {
        FitMmseWeights(problem, solution.allocation);
    }
    const auto plain = ServesAll(scheme) ? WithoutOwnSets(problem) : std::nullopt;
    solution.history = {(plain ? *plain : problem).Evaluate(solution.allocation)};
    return solution;
}

/// The schemes take a usersPerSlot above 0 to mean that some users must wait.
Problem
AsSeenInSlots(const Problem& problem, const Turns& turns)
{
    ProblemSettings settings = problem.GetSettings();
    settings.usersPerSlot = !turns.IsLimited()        ? 0
                            : turns.SeparatesPilots() ? turns.GetSlotSize()
                                                      : settings.usersPerSlot;
    return {AsSeenInSlots(problem.GetSnapshot(), turns), settings, problem.GetServedUsers()};
}

Solution
RunSchemeForCombiner(const Problem& problem, Scheme scheme, const SolverOptions& options)
{
    const ProblemSettings& settings = problem.GetSettings();
    const bool savesEnergy = settings.objective == Objective::LEAST_ENERGY;
    Solution solution = savesEnergy ? SolveForLeastEnergy(problem, options)
                        : UsesMaximumRatio(problem.GetSnapshot().GetRadio())
                            ? RunScheme(problem, scheme, options)
                            : RunSchemeForMmse(problem, scheme, options);
    if (settings.usersPerSlot == 1 && ChoosesPowers(scheme) && !savesEnergy)
    {
        // A user that is alone in its slots harms no one, though max-min or a budget may not care
        // for more.
        solution.allocation.power.setOnes();
        FitWeights(problem, solution.allocation);
    }
    if (settings.usersPerSlot == 0 && settings.optimalWeights && problem.GetSnapshot().GetShapes())
    {
        SetWeightsByRate(problem.GetSnapshot(), solution.allocation);
    }
    return solution;
}

/// Takes off, one at a time, the settings that the schemes themselves do not know.
Solution
RunWithinLimits(const Problem& problem, Scheme scheme, const SolverOptions& options)
{
    const ProblemSettings& settings = problem.GetSettings();
    if (settings.objective == Objective::LEAST_ENERGY)
    {
        return RunSchemeForCombiner(problem, scheme, options);
    }
    const auto next = [scheme](const Problem& inner, const SolverOptions& innerOptions) {
        return RunWithinLimits(inner, scheme, innerOptions);
    };
    const auto run = [scheme](const Problem& inner, const SolverOptions& innerOptions) {
        return RunSchemeForCombiner(inner, scheme, innerOptions);
    };
    if (KeepsBudget(scheme) && settings.fronthaulBps > 0)
    {
        return SolveWithinFronthaul(problem, options, next);
    }
    if (KeepsBudget(scheme) && settings.powerModel.amplifierEfficiency > 0)
    {
        return SolveWithTransmitters(problem, options, ChoosesPowers(scheme), next);
    }
    if (scheme == Scheme::UC_JOINT)
    {
        return ChooseSets(problem, options, run);
    }
    return run(settings.association == AssociationRule::JOINT
                   ? WithFixedSets(problem, problem.GetServedUsers())
                   : problem,
               options);
}

/// Every scheme's result passes here, so that no fault in a search can overdraw in silence.
void
CheckBudget(const Problem& problem, Scheme scheme, const Allocation& allocation)
{
    if (KeepsBudget(scheme))
    {
        const double drawW =
            problem.GetSettings().powerModel.GetDrawW(problem.GetSnapshot(), allocation);
        Require(drawW <= problem.GetBudgetW() * (1 + DRAW_TOLERANCE),
                "the scheme ",
                ToString(scheme),
                " found no allocation within the budget of ",
                problem.GetBudgetW(),
                " W; its best draws ",
                drawW,
                " W");
        CheckApLimits(problem, allocation);
    }
}

std::vector<uint32_t>
ListUsersBelowLeast(const Problem& problem, const Allocation& allocation)
{
    const ProblemSettings& settings = problem.GetSettings();
    RealVector up = settings.leastSe;
    RealVector down = settings.leastDownlinkSe;
    if (up.maxCoeff() > 0)
    {
        up = ComputeSlotSinr(problem.GetSnapshot(), allocation, settings.usersPerSlot)
                 .unaryExpr(&ToSpectralEfficiency);
    }
    if (down.maxCoeff() > 0)
    {
        down = ComputeDownlinkSlotSinr(problem.GetSnapshot(),
                                       allocation,
                                       settings.powerModel,
                                       settings.usersPerSlot)
                   .unaryExpr(&ToSpectralEfficiency);
    }
    std::vector<uint32_t> users;
    for (uint32_t k = 0; k < up.size(); ++k)
    {
        if (up[k] < settings.leastSe[k] || down[k] < settings.leastDownlinkSe[k])
        {
            users.push_back(k);
        }
    }
    return users;
}

} // namespace

std::string
ToString(Scheme scheme)
{
    return NameOf(SCHEMES, scheme);
}

Solution
Solve(const Problem& problem, Scheme scheme, const SolverOptions& options)
{
    CheckPair(scheme, problem.GetSettings().objective);
    const RadioParameters& radio = problem.GetSnapshot().GetRadio();
    CheckCombiner(scheme, radio);
    Require(options.particles >= 1 && options.iterations >= 1,
            "the swarm needs at least 1 particle and 1 iteration");
    if (KeepsBudget(scheme))
    {
        CheckFronthaulServes(problem);
    }
    const uint32_t usersPerSlot = problem.GetSettings().usersPerSlot;
    Solution solution =
        usersPerSlot == 0
            ? RunWithinLimits(problem, scheme, options)
            : RunWithinLimits(AsSeenInSlots(problem, Turns(problem.GetSnapshot(), usersPerSlot)),
                              scheme,
                              options);
    CheckBudget(problem, scheme, solution.allocation);

    solution.usersBelowLeast = ListUsersBelowLeast(problem, solution.allocation);
    return solution;
}

Allocation
WithOptimalWeights(const Snapshot& snapshot, const Allocation& allocation)
{
    allocation.Check(snapshot);
    const LinkModel model(snapshot, ListServedUsers(snapshot, allocation));
    IndexedAllocation weighted = model.GetFullAllocation();
    model.Import(allocation, weighted);
    if (UsesMaximumRatio(snapshot.GetRadio()) && !snapshot.GetShapes())
    {
        SetOptimalWeights(model, weighted);
        return model.Export(weighted);
    }
    Allocation sorted = model.Export(weighted);
    SetWeightsByRate(snapshot, sorted);
    return sorted;
}

} // namespace ns3::cellfree

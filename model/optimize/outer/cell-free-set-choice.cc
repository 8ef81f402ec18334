// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-set-choice.h"

#include "../cell-free-association-rules.h"
#include "../cell-free-fit-weights.h"
#include "../cell-free-link-model.h"
#include "cell-free-sleep-search.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

/// Offers a solution with other APs awake. @param free holds the sets that those may use
void
SwapAwakeAps(const Problem& fixed,
             const Problem& free,
             const SolverOptions& options,
             const InnerSolver& solve,
             BestSolution& best)
{
    const auto swapped = SearchAwakeAps(free, options, best.Get().allocation);
    if (!swapped)
    {
        return;
    }
    ServedUsers sets = fixed.GetServedUsers();
    for (const auto& link : swapped->links)
    {
        sets[link.ap].clear();
    }
    Solution found = best.Get();
    found.allocation = *swapped;
    for (const auto& link : swapped->links)
    {
        sets[link.ap].push_back(link.user);
    }
    const Problem chosen = WithFixedSets(free, sets);
    const LinkModel model(chosen.GetSnapshot(), chosen.GetServedUsers());
    IndexedAllocation indexed = model.GetFullAllocation();
    std::fill(indexed.antennas.begin(), indexed.antennas.end(), AntennaSet());
    model.Import(*swapped, indexed);
    found.allocation = model.Export(indexed);
    FitWeights(chosen, found.allocation);
    best.Offer(found);

    SolverOptions polish = options;
    polish.start = found.allocation;
    polish.effort = 0;
    found.allocation = solve(chosen, polish).allocation;
    best.Offer(found);
}

/// The sets in which each AP keeps the links that bring their users the largest share of signal.
ServedUsers
KeepUsefulLinks(const Problem& problem, const Allocation& allocation)
{
    const RealMatrix& variances = problem.GetSnapshot().GetEstimateVariances();
    // A link that is not in use ranks behind all that are.
    constexpr double UNUSED = 1e-9;
    RealMatrix worth = UNUSED * variances;
    for (const auto& link : allocation.links)
    {
        worth(link.ap, link.user) += link.antennas.count() * variances(link.ap, link.user);
    }
    worth.array().rowwise() /= worth.colwise().sum().array().max(TINY).eval();
    return NarrowSets(worth, problem.GetServedUsers(), problem.GetSettings().usersPerAp);
}

} // namespace

Problem
WithFixedSets(const Problem& problem, const ServedUsers& sets)
{
    ProblemSettings settings = problem.GetSettings();
    settings.association = AssociationRule::STRONGEST;
    return {problem.GetSnapshot(),
            settings,
            NarrowSets(problem.GetSnapshot(), sets, settings.usersPerAp)};
}

Solution
ChooseSets(const Problem& problem, const SolverOptions& options, const InnerSolver& solve)
{
    const ProblemSettings& settings = problem.GetSettings();
    if (settings.association != AssociationRule::JOINT && settings.powerModel.apAwakeW == 0 &&
        settings.powerModel.rfChainW == 0)
    {
        return solve(problem, options);
    }
    const Problem fixed = WithFixedSets(problem, problem.GetServedUsers());
    BestSolution best(problem);
    best.Offer(solve(fixed, options));
    SwapAwakeAps(fixed, fixed, options, solve, best);
    if (fixed.GetServedUsers() == problem.GetServedUsers())
    {
        return best.Get();
    }
    // A cold search learns which links are of use from a quick solve that ignores L.
    SolverOptions quick = options;
    quick.effort = 0;
    const Allocation guide =
        options.start.power.size() > 0 ? options.start : solve(problem, quick).allocation;
    best.Offer(solve(WithFixedSets(problem, KeepUsefulLinks(problem, guide)), options));
    SwapAwakeAps(fixed, problem, options, solve, best);
    return best.Get();
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-fronthaul-fit.h"

#include "../../base/cell-free-require.h"
#include "../cell-free-association-rules.h"
#include "../cell-free-fit-weights.h"
#include "../cell-free-fronthaul-limit.h"
#include "../cell-free-link-model.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::cellfree
{

namespace
{

using Indices = std::vector<uint32_t>;

/// The antennas with the most signal that the limit allows, of those that fill it from some
/// resolution downwards.
Indices
ChooseAntennas(const FronthaulLimit& limit, const AdcList& adcs)
{
    const auto getWorth = [&](const AntennaSet& on) { return SumAlphas(adcs, on).t; };
    Indices order(adcs.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](uint32_t a, uint32_t b) {
        return getWorth(AntennaSet().set(a)) > getWorth(AntennaSet().set(b));
    });
    AntennaSet best;
    for (std::size_t first = 0; first < order.size(); ++first)
    {
        AntennaSet on;
        for (std::size_t i = 0; i < order.size(); ++i)
        {
            const uint32_t n = order[(first + i) % order.size()];
            on.set(n, limit.Allows(adcs, AntennaSet(on).set(n)));
        }
        best = getWorth(on) > getWorth(best) ? on : best;
    }
    Indices chosen;
    std::copy_if(order.begin(), order.end(), std::back_inserter(chosen), [&](uint32_t n) {
        return best[n];
    });
    std::sort(chosen.begin(), chosen.end());
    return chosen;
}

bool
LetsAnyApServe(const Snapshot& snapshot, const ProblemSettings& settings)
{
    const FronthaulLimit limit(snapshot.GetRadio(), settings);
    const auto& lists = snapshot.GetAdcs();
    return limit.GetMostLinks() > 0 &&
           std::any_of(lists.begin(), lists.end(), [&](const AdcList& adcs) {
               return !ChooseAntennas(limit, adcs).empty();
           });
}

/// Renumbers the links' antennas, from all to the kept ones or back.
void
Renumber(Allocation& allocation, const std::vector<Indices>& kept, bool toKept)
{
    for (auto& link : allocation.links)
    {
        AntennaSet renumbered;
        for (std::size_t i = 0; i < kept[link.ap].size(); ++i)
        {
            const std::size_t n = kept[link.ap][i];
            renumbered[toKept ? i : n] = link.antennas[toKept ? n : i];
        }
        link.antennas = renumbered;
    }
}

} // namespace

void
CheckFronthaulServes(const Problem& problem)
{
    const Snapshot& snapshot = problem.GetSnapshot();
    const double givenBps = problem.GetSettings().fronthaulBps;
    if (givenBps == 0 || problem.GetSettings().usersPerAp == 0 ||
        LetsAnyApServe(snapshot, problem.GetSettings()))
    {
        return;
    }
    ProblemSettings settings = problem.GetSettings();
    double low = givenBps;
    double high = snapshot.GetRadio().bandwidthHz * settings.fronthaulSampleBits * MAX_ANTENNAS;
    while (high > low * (1 + 1e-13))
    {
        settings.fronthaulBps = (low + high) / 2;
        (LetsAnyApServe(snapshot, settings) ? high : low) = settings.fronthaulBps;
    }
    Require(false,
            "a fronthaul rate of ",
            givenBps / 1e6,
            " Mbit/s lets no AP serve anyone; it takes at least ",
            std::ceil(high / 1e4) / 100,
            " Mbit/s");
}

void
CheckApLimits(const Problem& problem, const Allocation& allocation)
{
    const Snapshot& snapshot = problem.GetSnapshot();
    const FronthaulLimit limit(snapshot.GetRadio(), problem.GetSettings());
    const auto on = allocation.GetAntennasOn(snapshot.GetNAps());
    Indices links(on.size());
    for (const auto& link : allocation.links)
    {
        links[link.ap] += link.antennas.any() ? 1 : 0;
    }
    for (uint32_t m = 0; m < on.size(); ++m)
    {
        Require(links[m] <= limit.GetMostLinks() && limit.Allows(snapshot.GetAdcs()[m], on[m]),
                "the search gave AP ",
                m,
                " more than its fronthaul or its limit of users allows");
    }
}

Solution
SolveWithinFronthaul(const Problem& problem, const SolverOptions& options, const InnerSolver& solve)
{
    const Snapshot& snapshot = problem.GetSnapshot();
    ProblemSettings settings = problem.GetSettings();
    const FronthaulLimit limit(snapshot.GetRadio(), settings);
    settings.fronthaulBps = 0;
    settings.usersPerAp = limit.GetMostLinks();
    ServedUsers served = problem.GetServedUsers();
    std::vector<AdcList> lists = snapshot.GetAdcs();
    std::vector<Indices> kept;
    for (uint32_t m = 0; m < lists.size(); ++m)
    {
        kept.push_back(ChooseAntennas(limit, lists[m]));
        if (kept[m].empty())
        {
            served[m].clear();
            continue;
        }
        lists[m].clear();
        for (uint32_t n : kept[m])
        {
            lists[m].push_back(snapshot.GetAdcs()[m][n]);
        }
    }
    if (settings.association != AssociationRule::JOINT)
    {
        served = NarrowSets(snapshot, served, settings.usersPerAp);
    }
    SolverOptions inner = options;
    if (inner.start.power.size() > 0)
    {
        inner.start.Check(snapshot);
        Renumber(inner.start, kept, true);
    }
    const Snapshot smaller =
        Snapshot(snapshot.GetGains(), lists, snapshot.GetPilots(), snapshot.GetRadio())
            .WithFading(snapshot.GetFading());
    Solution solution =
        solve(PoseWithBudget(smaller, settings, served, problem.GetBudgetW()), inner);
    Renumber(solution.allocation, kept, false);
    FitWeights(problem, solution.allocation);
    BestSolution rated(problem);
    rated.Offer(std::move(solution));
    return rated.Get();
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-awake-moves.h"

#include "../../radio/cell-free-scene.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::cellfree
{

namespace
{

/// Stands for a draw of 0 in a divisor.
constexpr double NO_WATTS = 1e-12;

/// Keeps the guess finite for a user that loses or gets its only link.
constexpr double LEAST_COVER_SHARE = 1e-3;

/// The first antenna of each resolution that is on, or that is off.
std::vector<uint32_t>
ListKinds(const AdcList& adcs, const AntennaSet& on, bool areOn)
{
    std::vector<uint32_t> kinds;
    for (uint32_t n = 0; n < adcs.size(); ++n)
    {
        const auto isAlike = [&](uint32_t other) {
            return adcs[other].GetBits() == adcs[n].GetBits();
        };
        if (on[n] == areOn && std::none_of(kinds.begin(), kinds.end(), isAlike))
        {
            kinds.push_back(n);
        }
    }
    return kinds;
}

std::vector<AntennaSet>
ListNeighbours(const Demands& demands, uint32_t ap, const AntennaSet& on, bool up)
{
    const AdcList& adcs = demands.problem.GetSnapshot().GetAdcs()[ap];
    const auto kindsOn = ListKinds(adcs, on, true);
    const auto kindsOff = ListKinds(adcs, on, false);
    std::vector<AntennaSet> sets;
    for (uint32_t n : up ? kindsOff : kindsOn)
    {
        sets.push_back(AntennaSet(on).flip(n));
        for (uint32_t other : up ? kindsOn : kindsOff)
        {
            if (adcs[n].GetAlpha() > adcs[other].GetAlpha() || !up)
            {
                sets.push_back(AntennaSet(on).flip(n).flip(other));
            }
        }
    }
    const AntennaSet whole = up ? FindMostAntennas(demands, ap) : AntennaSet();
    if ((whole ^ on).count() > 1 && (!up || on.none()))
    {
        sets.push_back(whole);
    }
    return sets;
}

} // namespace

AntennaSet
FindMostAntennas(const Demands& demands, uint32_t ap)
{
    const AdcList& adcs = demands.problem.GetSnapshot().GetAdcs()[ap];
    std::vector<uint32_t> order(demands.candidates[ap].empty() ? 0 : adcs.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&adcs](uint32_t a, uint32_t b) {
        return adcs[a].GetAlpha() > adcs[b].GetAlpha();
    });
    AntennaSet on;
    for (uint32_t n : order)
    {
        on[n] = demands.fronthaul.Allows(adcs, AntennaSet(on).set(n));
    }
    return on;
}

std::vector<AwakeMove>
ListMoves(const Demands& demands, const AwakeSet& point, bool up)
{
    // Without contamination, each antenna adds its estimate over its load to a user's SINR.
    const auto& adcs = demands.problem.GetSnapshot().GetAdcs();
    const PowerModel& model = demands.problem.GetSettings().powerModel;
    const auto getLoad = [&](uint32_t ap) {
        return demands.hasUplink ? 1 + demands.overlap * demands.snrs.col(ap).dot(point.shape) : 1;
    };
    RealVector covers = RealVector::Zero(demands.users.size());
    for (const Site& site : point.sites)
    {
        covers += site.sums.t / getLoad(site.ap) * demands.variances.col(site.ap);
    }

    std::vector<AwakeMove> moves;
    for (uint32_t m = 0; m < point.on.size(); ++m)
    {
        if (up ? demands.candidates[m].empty() : point.on[m].none())
        {
            continue;
        }
        const double load = getLoad(m);
        const auto getDrawW = [&](const AntennaSet& on) {
            return model.GetApDrawW(adcs[m], on, on.any() ? 1 : 0);
        };
        const double drawW = getDrawW(point.on[m]);
        const double t = SumAlphas(adcs[m], point.on[m]).t;
        for (const AntennaSet& on : ListNeighbours(demands, m, point.on[m], up))
        {
            AwakeMove move{m, on, getDrawW(on) - drawW, 0};
            const double change = (SumAlphas(adcs[m], on).t - t) / load;
            if ((!up && move.watts >= 0 && on.any()) || !demands.fronthaul.Allows(adcs[m], on))
            {
                continue;
            }
            for (uint32_t k : demands.candidates[m])
            {
                const double added = change * demands.variances(k, m);
                move.worth += point.urgency[k] * added /
                              std::max(covers[k] + added, LEAST_COVER_SHARE * covers[k]);
            }
            moves.push_back(move);
        }
    }
    const auto getRatio = [](const AwakeMove& move) {
        return move.worth / std::max(std::abs(move.watts), NO_WATTS);
    };
    std::stable_sort(moves.begin(), moves.end(), [&](const AwakeMove& a, const AwakeMove& b) {
        return getRatio(a) > getRatio(b);
    });
    return moves;
}

} // namespace ns3::cellfree

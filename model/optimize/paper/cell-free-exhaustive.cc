// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-exhaustive.h"

#include "../../base/cell-free-require.h"

namespace ns3::cellfree
{

namespace
{

/// The relative gain at which a selection's first power step stops.
constexpr double SCREENING_TOLERANCE = Search::COARSE / 10;

/// That step can stop a little short, so a selection within this share of the best is finished too.
constexpr double NEAR_MISS = 0.01;

} // namespace

void
CheckExhaustiveSize(uint64_t bits)
{
    constexpr uint64_t maxBits = 22;
    Require(bits <= maxBits,
            "the scheme exhaustive would search 2^",
            bits,
            " selections, and its limit is 2^",
            maxBits,
            "; use fewer APs, antennas or users, or the scheme uc-joint");
}

Solution
SearchExhaustively(Search& search)
{
    const LinkModel& model = search.GetModel();
    std::vector<std::pair<uint32_t, uint32_t>> bits;
    for (uint32_t l = 0; l < model.GetLinks().size(); ++l)
    {
        for (uint32_t n = 0; n < model.GetSnapshot().GetAdcs()[model.GetLinks()[l].ap].size(); ++n)
        {
            bits.emplace_back(l, n);
        }
    }
    CheckExhaustiveSize(bits.size());

    IndexedAllocation allocation = model.GetFullAllocation();
    IndexedAllocation best = allocation;
    Score bestScore;
    Solution solution;
    for (uint64_t code = 0; code < uint64_t{1} << bits.size(); ++code)
    {
        for (std::size_t i = 0; i < bits.size(); ++i)
        {
            allocation.antennas[bits[i].first][bits[i].second] = ((code >> i) & 1) != 0;
        }
        if (!IsWithinBudget(
                model.GetDrawW(allocation, search.GetProblem().GetSettings().powerModel),
                search.GetProblem().GetBudgetW()))
        {
            continue;
        }
        ++solution.selectionsVisited;
        allocation.power.setOnes();
        Score score = search.TunePowers(allocation, SCREENING_TOLERANCE);
        if (!bestScore.Beats(score, NEAR_MISS))
        {
            score = search.TunePowers(allocation, Search::FINE);
        }
        if (score.Beats(bestScore))
        {
            best = allocation;
            bestScore = score;
            solution.history.push_back(score.value);
        }
    }
    solution.allocation = model.Export(best);
    return solution;
}

} // namespace ns3::cellfree

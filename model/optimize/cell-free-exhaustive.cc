// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-exhaustive.h"

#include "../base/cell-free-require.h"

namespace ns3::cellfree
{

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
    const LinkModel& model = search.model;
    std::vector<std::pair<uint32_t, uint32_t>> bits;
    for (uint32_t l = 0; l < model.links.size(); ++l)
    {
        for (uint32_t n = 0; n < model.snapshot.GetAdcs()[model.links[l].ap].size(); ++n)
        {
            bits.emplace_back(l, n);
        }
    }
    CheckExhaustiveSize(bits.size());

    Candidate candidate = model.GetFullCandidate();
    Candidate best = candidate;
    Score bestScore;
    Solution solution;
    for (uint64_t code = 0; code < uint64_t{1} << bits.size(); ++code)
    {
        for (std::size_t i = 0; i < bits.size(); ++i)
        {
            candidate.antennas[bits[i].first][bits[i].second] = ((code >> i) & 1) != 0;
        }
        if (!IsWithinBudget(model.GetDrawW(candidate, search.problem.GetSettings().powerModel),
                            search.problem.GetBudgetW()))
        {
            continue;
        }
        ++solution.selectionsVisited;
        candidate.power.setOnes();
        Score score = search.TunePowers(candidate, Search::COARSE / 10);
        // A coarse run can stop a little short, so a near miss is finished too.
        if (!bestScore.Beats(score, 0.01))
        {
            score = search.TunePowers(candidate, Search::FINE);
        }
        if (score.Beats(bestScore))
        {
            best = candidate;
            bestScore = score;
            solution.history.push_back(score.value);
        }
    }
    solution.allocation = model.Export(best);
    return solution;
}

} // namespace ns3::cellfree

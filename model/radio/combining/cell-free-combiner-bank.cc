// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-combiner-bank.h"

namespace ns3::cellfree
{

CombinerBank::CombinerBank(const CombiningPlan& plan)
    : m_plan(plan),
      m_clusters(plan.own || plan.kind == CombinerKind::MR ? std::vector<Cluster>()
                                                           : FindClusters(plan)),
      m_vectors(plan.taps.size()),
      m_observations(new Complexes[plan.antennas.size() * plan.pilots.size()])
{
    std::size_t mostRows = 0;
    std::size_t mostEntries = 0;
    std::size_t largestSystem = 0;
    for (const Cluster& cluster : m_clusters)
    {
        const std::size_t rows =
            plan.feeds[cluster.endFeed - 1].endTap - plan.feeds[cluster.firstFeed].firstTap;
        mostRows = std::max(mostRows, rows);
        mostEntries = std::max(mostEntries, rows * cluster.pilots.size());
        largestSystem = std::max(largestSystem, std::min(rows, cluster.pilots.size()));
    }
    // NOLINTBEGIN(modernize-make-unique): it would fill them with zeros
    m_estimates.reset(new Complexes[mostEntries]);
    m_scaled.reset(new Complexes[mostRows]);
    m_byFeed.reset(new Complexes[mostRows]);
    m_diagonal.reset(new Reals[mostRows]);
    m_system.reset(new Complexes[largestSystem * largestSystem]);
    m_solution.reset(new Complexes[std::max(largestSystem, plan.pilots.size())]);
    // NOLINTEND(modernize-make-unique)
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-spatial-solver.h"

#include "../combining/cell-free-clusters.h"

#include <map>

namespace ns3::cellfree
{

SpatialSolver::SpatialSolver(const SpatialPlan& plan, const SpatialPlan::Estimators& believed)
    : m_plan(plan)
{
    const CombiningPlan& layout = plan.layout;
    const auto sendersAt = ListSendersAtAps(layout);
    std::map<std::vector<uint32_t>, std::size_t> byAntennas;
    const auto grow = [](std::vector<Complexes>& space, std::size_t size) {
        space.resize(std::max(space.size(), size));
    };
    for (const auto& sender : layout.senders)
    {
        const uint32_t step = IsCentral(layout.kind) ? sender.endFeed - sender.firstFeed : 1;
        for (uint32_t f = sender.firstFeed; f < sender.endFeed && sender.amplitude > 0; f += step)
        {
            const auto [entry, isNew] =
                byAntennas.try_emplace({layout.taps.begin() + layout.feeds[f].firstTap,
                                        layout.taps.begin() + layout.feeds[f + step - 1].endTap},
                                       m_systems.size());
            if (isNew)
            {
                const System& system =
                    m_systems.emplace_back(Open(f, f + step, sendersAt, believed));
                const std::size_t size = std::min(entry->first.size(), system.members.size());
                grow(m_columns, entry->first.size() * system.members.size());
                grow(m_blocks, 2 * system.floors.size());
                grow(m_matrix, size * size);
                grow(m_solution, size);
            }
            m_systems[entry->second].targets.push_back(f);
        }
    }
}

SpatialSolver::System
SpatialSolver::Open(uint32_t firstFeed,
                    uint32_t endFeed,
                    const std::vector<std::vector<uint32_t>>& sendersAt,
                    const SpatialPlan::Estimators& believed) const
{
    const CombiningPlan& layout = m_plan.layout;
    System system{firstFeed, endFeed, ListMembers(layout, sendersAt, firstFeed, endFeed), {}, {}};
    Eigen::VectorXf floor;
    for (uint32_t f = firstFeed; f < endFeed; ++f)
    {
        const CombiningPlan::Feed& feed = layout.feeds[f];
        const std::size_t size = m_plan.CountAntennas(feed.ap);
        floor.setZero(size * size);
        for (uint32_t i : system.members)
        {
            floor += Eigen::VectorXf::Map(
                &believed.errors[m_plan.Locate(feed.ap, i, layout.senders.size())],
                floor.size());
        }
        for (uint32_t tap = feed.firstTap; tap < feed.endTap; ++tap)
        {
            const std::size_t p = layout.antennas[layout.taps[tap]].index;
            for (uint32_t other = feed.firstTap; other < tap; ++other)
            {
                const std::size_t q = layout.antennas[layout.taps[other]].index;
                system.floors.emplace_back(floor[p * size + q], floor[q * size + p]);
            }
            system.floors.emplace_back(floor[p * size + p] + 1, 0);
        }
    }
    return system;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-spatial-draws.h"

namespace ns3::cellfree
{

SpatialDraws::SpatialDraws(const SpatialPlan& plan, const PilotDraws::Effort& effort)
    : m_plan(plan),
      m_believed(plan.Believe()),
      m_direct(plan.ListDirectParts()),
      m_pilots(plan.layout, plan.scene, effort),
      m_bank(plan, m_believed),
      m_white(plan.layout.antennas.size() * plan.layout.pilots.size()),
      m_phasors(m_direct.empty() ? 0 : plan.layout.aps.size() * plan.layout.senders.size()),
      m_random(~effort.seed)
{
    if (!m_direct.empty() || &plan.scene.GetBelievedGains() != &plan.scene.gains)
    {
        m_believed.errors
            .clear(); // The bank has taken what it needs, and a large network's are many
        m_believed.errors.shrink_to_fit();
        m_scatter = plan.EstimateScatter();
        m_means.emplace(plan);
    }
    if (!m_direct.empty() && effort.blocks <= PilotDraws::FIXED_BLOCKS)
    {
        static const std::vector<Complexes> phases = [] {
            std::vector<Complexes> table(std::size_t{PHASE_BATCHES} * PHASE_ENTRIES);
            SimdGaussians(1).Fill(table.data(), table.size());
            for (Complexes& entry : table)
            {
                entry = ToPhasor(entry);
            }
            return table;
        }();
        m_phases = phases.data();
    }
}

} // namespace ns3::cellfree

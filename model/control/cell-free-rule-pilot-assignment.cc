// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-rule-pilot-assignment.h"

#include "../base/cell-free-attributes.h"

#include "ns3/cell-free-pilots.h"

#include <algorithm>

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(RulePilotAssignment);

namespace
{

/// Evens out the users that are heard, so that none shares a pilot while an absent one holds
/// another.
void
FillVacantPilots(const RealMatrix& gains, uint32_t pilotLength, std::vector<uint32_t>& pilots)
{
    std::vector<uint32_t> heard;
    std::vector<uint32_t> loads(pilotLength);
    for (uint32_t k = pilots.size(); k-- > 0;)
    {
        if (gains.col(k).maxCoeff() > 0)
        {
            heard.push_back(k);
            ++loads[pilots[k]];
        }
    }
    for (bool moved = true; moved;)
    {
        moved = false;
        for (uint32_t k : heard)
        {
            const auto least = std::min_element(loads.begin(), loads.end());
            if (loads[pilots[k]] > *least + 1)
            {
                --loads[pilots[k]];
                ++*least;
                pilots[k] = least - loads.begin();
                moved = true;
            }
        }
    }
}

} // namespace

TypeId
RulePilotAssignment::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::RulePilotAssignment")
                            .SetParent<PilotAssignment>()
                            .SetGroupName("CellFree")
                            .AddConstructor<RulePilotAssignment>();
    return tid;
}

void
RulePilotAssignment::SetRule(const std::string& rule)
{
    m_rule = rule;
}

RulePilotAssignment::RulePilotAssignment()
    : m_stream(CreateObject<UniformRandomVariable>())
{
}

std::vector<uint32_t>
RulePilotAssignment::Assign(const RealMatrix& gains,
                            uint32_t pilotLength,
                            const std::vector<uint32_t>& previous)
{
    auto pilots = AssignPilots(m_rule, gains, pilotLength, DrawSeed(m_stream), previous);
    if (m_rule == "round-robin") // Greedy sees no overlap with a user that has no gains
    {
        FillVacantPilots(gains, pilotLength, pilots);
    }
    return pilots;
}

int64_t
RulePilotAssignment::AssignStreams(int64_t stream)
{
    m_stream->SetStream(stream);
    return 1;
}

} // namespace ns3::cellfree

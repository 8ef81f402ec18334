// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-rule-pilot-assignment.h"

#include "../base/cell-free-attributes.h"

#include "ns3/cell-free-pilots.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(RulePilotAssignment);

TypeId
RulePilotAssignment::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::RulePilotAssignment")
                            .SetParent<PilotAssignment>()
                            .SetGroupName("CellFree");
    return tid;
}

RulePilotAssignment::RulePilotAssignment(std::function<std::string()> getRule)
    : m_getRule(std::move(getRule)),
      m_stream(CreateObject<UniformRandomVariable>())
{
}

std::vector<uint32_t>
RulePilotAssignment::Assign(const RealMatrix& gains,
                            uint32_t pilotLength,
                            const std::vector<uint32_t>& previous)
{
    return AssignPilots(m_getRule(), gains, pilotLength, DrawSeed(m_stream), previous);
}

int64_t
RulePilotAssignment::AssignStreams(int64_t stream)
{
    m_stream->SetStream(stream);
    return 1;
}

} // namespace ns3::cellfree

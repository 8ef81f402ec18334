// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_RULE_PILOT_ASSIGNMENT_H
#define CELL_FREE_RULE_PILOT_ASSIGNMENT_H

#include "cell-free-pilot-assignment.h"

#include "ns3/random-variable-stream.h"

#include <string>

namespace ns3::cellfree
{

/// AssignPilots() with a rule by its name.
class RulePilotAssignment : public PilotAssignment
{
  public:
    static TypeId GetTypeId();

    RulePilotAssignment();

    /// The controller passes its attribute on, which may change during a run.
    void SetRule(const std::string& rule);

    std::vector<uint32_t> Assign(const RealMatrix& gains,
                                 uint32_t pilotLength,
                                 const std::vector<uint32_t>& previous) override;
    int64_t AssignStreams(int64_t stream) override;

  private:
    std::string m_rule{"greedy"};
    Ptr<UniformRandomVariable> m_stream;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_RULE_PILOT_ASSIGNMENT_H

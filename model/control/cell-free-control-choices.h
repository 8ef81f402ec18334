// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CONTROL_CHOICES_H
#define CELL_FREE_CONTROL_CHOICES_H

#include "../base/cell-free-text.h"
#include "cell-free-control-types.h"

#include "ns3/cell-free-pilots.h"

namespace ns3::cellfree
{

constexpr Choices<Knowledge, 2> KNOWLEDGES{
    {{Knowledge::ESTIMATED, "estimated"}, {Knowledge::PERFECT, "perfect"}}};

constexpr Choices<FronthaulType, 2> FRONTHAULS{
    {{FronthaulType::IDEAL, "ideal"}, {FronthaulType::UDP, "udp"}}};

/// Refuses a pilot rule that could fit no network.
inline void
CheckPilotRule(const std::string& rule)
{
    const auto users = static_cast<Eigen::Index>(Split(rule, ',').size());
    AssignPilots(rule, RealMatrix::Zero(1, users), MAX_USERS);
}

} // namespace ns3::cellfree

#endif // CELL_FREE_CONTROL_CHOICES_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_COMBINER_KINDS_H
#define CELL_FREE_COMBINER_KINDS_H

#include "../base/cell-free-text.h"
#include "cell-free-combiner.h"

#include <memory>

namespace ns3::cellfree
{

constexpr Choices<CombinerKind, 5> COMBINERS{{{CombinerKind::MR, "mr"},
                                              {CombinerKind::L_MMSE, "l-mmse"},
                                              {CombinerKind::LP_MMSE, "lp-mmse"},
                                              {CombinerKind::MMSE, "mmse"},
                                              {CombinerKind::P_MMSE, "p-mmse"}}};

constexpr Choices<DownlinkPowerRule, 4> DOWNLINK_POWER_RULES{
    {{DownlinkPowerRule::BY_PRECODER, "by-precoder"},
     {DownlinkPowerRule::ESTIMATE, "estimate"},
     {DownlinkPowerRule::FRACTIONAL, "fractional"},
     {DownlinkPowerRule::MAX_MIN, "max-min"}}};

inline bool
IsCentral(CombinerKind kind)
{
    return kind == CombinerKind::MMSE || kind == CombinerKind::P_MMSE;
}

/// The kind in use, or for a user's own combiner the built-in one that is most like it.
inline CombinerKind
GetNearestKind(CombinerKind kind, const std::shared_ptr<const Combiner>& own)
{
    return !own ? kind : own->IsCentral() ? CombinerKind::P_MMSE : CombinerKind::LP_MMSE;
}

} // namespace ns3::cellfree

#endif // CELL_FREE_COMBINER_KINDS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LINK_CHOICES_H
#define CELL_FREE_LINK_CHOICES_H

#include "../base/cell-free-text.h"
#include "cell-free-phy-types.h"

namespace ns3::cellfree
{

constexpr Choices<Decoder, 2> DECODERS{{{Decoder::SHANNON, "shannon"}, {Decoder::NR, "nr"}}};

constexpr Choices<Harq, 3> HARQS{
    {{Harq::NONE, "none"}, {Harq::CHASE, "chase"}, {Harq::INCREMENTAL, "incremental"}}};

} // namespace ns3::cellfree

#endif // CELL_FREE_LINK_CHOICES_H

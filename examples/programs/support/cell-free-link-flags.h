// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LINK_FLAGS_H
#define CELL_FREE_LINK_FLAGS_H

#include "cell-free-flags.h"

namespace ns3::cellfree
{

/// The flags of NR's codes: the MCS table and the coding gap.
void AddCodeFlags(Flags& flags);

/// Those, and the other flags of a packet run's link: its decoder, HARQ and scheduler.
void AddLinkFlags(Flags& flags);

/// What the attributes' present defaults make of the link.
struct LinkDefaults
{
    LinkDefaults();

    /// A line for a summary; nothing for the paper's link.
    std::string Describe() const;

    bool isNr;
    uint32_t mcsTable;
    double codingGapDb;
    double targetErrorRate;
    bool hasHarq;
    uint32_t feedbackSlots;
    bool limitsSenders;
    uint32_t usersPerSlot;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_LINK_FLAGS_H

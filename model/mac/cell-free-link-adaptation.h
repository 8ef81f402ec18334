// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LINK_ADAPTATION_H
#define CELL_FREE_LINK_ADAPTATION_H

#include "ns3/cell-free-phy-types.h"
#include "ns3/cell-free-plug-in.h"

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * Picks the rate of each transport block. Name a subclass in CellFreeHelper::SetLinkAdaptation().
 * The default follows the channel's Decoder. Under Decoder::NR a rate is rounded down to an MCS, or
 * up to the lowest.
 */
class LinkAdaptation : public PlugIn
{
  public:
    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

    /**
     * @param direction of this slot
     * @param user the column of the gain matrix
     * @param expectedSinr linear, from the CPU's estimates and the users of this slot
     * @return the rate in bit/s/Hz; with 0 the user carries no bits in this slot
     */
    virtual double PickSe(LinkDirection direction, uint32_t user, double expectedSinr) = 0;

    /// Called when the slot of a block ends. Under HARQ it is called after the feedback delay, and
    /// only for first transmissions.
    virtual void NotifyOutcome(LinkDirection direction, uint32_t user, bool decoded);

    /// Called when a new allocation takes effect.
    virtual void NotifyAllocation();
};

} // namespace ns3::cellfree

#endif // CELL_FREE_LINK_ADAPTATION_H

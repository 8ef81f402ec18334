// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MCS_LINK_ADAPTATION_H
#define CELL_FREE_MCS_LINK_ADAPTATION_H

#include "../phy/cell-free-per-direction.h"
#include "../radio/coding/cell-free-mcs-menu.h"
#include "cell-free-link-adaptation.h"

#include <memory>

namespace ns3::cellfree
{

/**
 * Picks the MCS for the expected SINR plus an offset, one for each user and direction. An outer
 * loop moves the offset both ways, so that first transmissions fail at the target rate.
 */
class McsLinkAdaptation : public LinkAdaptation
{
  public:
    static TypeId GetTypeId();

    /// The MAC passes the channel's attributes on, which may change during a run.
    void Configure(std::shared_ptr<const McsMenu> menu, double stepDb, double targetErrorRate);

    double PickSe(LinkDirection direction, uint32_t user, double expectedSinr) override;
    void NotifyOutcome(LinkDirection direction, uint32_t user, bool decoded) override;
    void NotifyAllocation() override;

  private:
    struct Loop
    {
        double offsetDb{0};
        double surprise{
            0}; //!< Minus the logarithm of the chance of the present run of like outcomes
        bool lastDecoded{true};
        bool hasFallenFast{false}; //!< Since the last allocation
        bool atLowest{false};      //!< Then a lower offset would change nothing
        bool atHighest{false};
    };

    Loop& GetLoop(LinkDirection direction, uint32_t user);

    std::shared_ptr<const McsMenu> m_menu;
    double m_stepDb{0};
    double m_targetErrorRate{0};
    PerDirection<std::vector<Loop>> m_loops;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_MCS_LINK_ADAPTATION_H

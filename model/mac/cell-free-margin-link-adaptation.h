// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MARGIN_LINK_ADAPTATION_H
#define CELL_FREE_MARGIN_LINK_ADAPTATION_H

#include "../phy/cell-free-per-direction.h"
#include "cell-free-link-adaptation.h"
#include "cell-free-margin.h"

#include <vector>

namespace ns3::cellfree
{

/// Sends at Shannon's rate for the expected SINR less a Margin, one for each user and direction.
class MarginLinkAdaptation : public LinkAdaptation
{
  public:
    static TypeId GetTypeId();

    /// The MAC passes the channel's attributes on, which may change during a run.
    void Configure(double stepDb, double targetErrorRate);

    double PickSe(LinkDirection direction, uint32_t user, double expectedSinr) override;
    void NotifyOutcome(LinkDirection direction, uint32_t user, bool decoded) override;
    void NotifyAllocation() override;

  private:
    double m_stepDb{0};
    double m_targetErrorRate{0};
    PerDirection<std::vector<Margin>> m_margins;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_MARGIN_LINK_ADAPTATION_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MARGIN_LINK_ADAPTATION_H
#define CELL_FREE_MARGIN_LINK_ADAPTATION_H

#include "../phy/cell-free-per-direction.h"
#include "cell-free-link-adaptation.h"
#include "cell-free-margin.h"

#include <functional>
#include <vector>

namespace ns3::cellfree
{

/// Sends at Shannon's rate for the expected SINR less a Margin, one for each user and direction.
class MarginLinkAdaptation : public LinkAdaptation
{
  public:
    struct Settings
    {
        double stepDb;
        double targetErrorRate;
    };

    static TypeId GetTypeId();

    /// @param getSettings reads the channel's attributes, which may change during a run
    explicit MarginLinkAdaptation(std::function<Settings()> getSettings);

    double PickSe(LinkDirection direction, uint32_t user, double expectedSinr) override;
    void NotifyOutcome(LinkDirection direction, uint32_t user, bool decoded) override;
    void NotifyAllocation() override;

  private:
    std::function<Settings()> m_getSettings;
    PerDirection<std::vector<Margin>> m_margins;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_MARGIN_LINK_ADAPTATION_H

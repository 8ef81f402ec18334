// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-margin-link-adaptation.h"

#include "ns3/cell-free-rate.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(MarginLinkAdaptation);

TypeId
MarginLinkAdaptation::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::MarginLinkAdaptation")
                            .SetParent<LinkAdaptation>()
                            .SetGroupName("CellFree");
    return tid;
}

MarginLinkAdaptation::MarginLinkAdaptation(std::function<Settings()> getSettings)
    : m_getSettings(std::move(getSettings))
{
}

double
MarginLinkAdaptation::PickSe(LinkDirection direction, uint32_t user, double expectedSinr)
{
    auto& margins = m_margins[direction];
    return ToSpectralEfficiency(user < margins.size() ? margins[user].Apply(expectedSinr)
                                                      : expectedSinr);
}

void
MarginLinkAdaptation::NotifyOutcome(LinkDirection direction, uint32_t user, bool decoded)
{
    auto& margins = m_margins[direction];
    margins.resize(std::max<std::size_t>(margins.size(), user + 1));
    const Settings settings = m_getSettings();
    margins[user].Update(decoded, settings.stepDb, settings.targetErrorRate);
}

void
MarginLinkAdaptation::NotifyAllocation()
{
    for (LinkDirection direction : DIRECTIONS)
    {
        for (auto& margin : m_margins[direction])
        {
            margin.Relax();
        }
    }
}

} // namespace ns3::cellfree

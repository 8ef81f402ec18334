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
                            .SetGroupName("CellFree")
                            .AddConstructor<MarginLinkAdaptation>();
    return tid;
}

void
MarginLinkAdaptation::Configure(double stepDb, double targetErrorRate)
{
    m_stepDb = stepDb;
    m_targetErrorRate = targetErrorRate;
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
    margins[user].Update(decoded, m_stepDb, m_targetErrorRate);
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

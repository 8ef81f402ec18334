// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-link-adaptation.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(LinkAdaptation);

TypeId
LinkAdaptation::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::cellfree::LinkAdaptation").SetParent<PlugIn>().SetGroupName("CellFree");
    return tid;
}

void
LinkAdaptation::NotifyOutcome(LinkDirection /* direction */,
                              uint32_t /* user */,
                              bool /* decoded */)
{
}

void
LinkAdaptation::NotifyAllocation()
{
}

} // namespace ns3::cellfree

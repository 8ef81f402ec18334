// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-strongest-association.h"

#include "../optimize/cell-free-association.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(StrongestAssociation);

TypeId
StrongestAssociation::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::StrongestAssociation")
                            .SetParent<ApAssociation>()
                            .SetGroupName("CellFree")
                            .AddConstructor<StrongestAssociation>();
    return tid;
}

ServedUsers
StrongestAssociation::Associate(const Snapshot& snapshot, uint32_t usersPerAp)
{
    return cellfree::Associate(snapshot.GetEstimateVariances(), usersPerAp);
}

} // namespace ns3::cellfree

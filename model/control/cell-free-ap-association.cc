// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-ap-association.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(ApAssociation);

TypeId
ApAssociation::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::cellfree::ApAssociation").SetParent<PlugIn>().SetGroupName("CellFree");
    return tid;
}

} // namespace ns3::cellfree

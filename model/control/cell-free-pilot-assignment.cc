// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-pilot-assignment.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(PilotAssignment);

TypeId
PilotAssignment::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::cellfree::PilotAssignment").SetParent<PlugIn>().SetGroupName("CellFree");
    return tid;
}

} // namespace ns3::cellfree

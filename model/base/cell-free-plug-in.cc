// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-plug-in.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(PlugIn);

TypeId
PlugIn::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::cellfree::PlugIn").SetParent<Object>().SetGroupName("CellFree");
    return tid;
}

int64_t
PlugIn::AssignStreams(int64_t /* stream */)
{
    return 0;
}

} // namespace ns3::cellfree

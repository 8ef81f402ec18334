// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-block-error-model.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(TransportBlockErrorModel);

TypeId
TransportBlockErrorModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::TransportBlockErrorModel")
                            .SetParent<PlugIn>()
                            .SetGroupName("CellFree");
    return tid;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-optimizer.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(Optimizer);

TypeId
Optimizer::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::cellfree::Optimizer").SetParent<Object>().SetGroupName("CellFree");
    return tid;
}

void
Optimizer::NotifyQueues(const RealVector& /* uplinkBytes */, const RealVector& /* downlinkBytes */)
{
}

int64_t
Optimizer::AssignStreams(int64_t /* stream */)
{
    return 0;
}

} // namespace ns3::cellfree

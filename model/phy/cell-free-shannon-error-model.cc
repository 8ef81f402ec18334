// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-shannon-error-model.h"

#include "ns3/cell-free-rate.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(ShannonErrorModel);

TypeId
ShannonErrorModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::ShannonErrorModel")
                            .SetParent<BlockErrorModel>()
                            .SetGroupName("CellFree")
                            .AddConstructor<ShannonErrorModel>();
    return tid;
}

bool
ShannonErrorModel::IsDecoded(const BlockAttempt& attempt,
                             const std::vector<BlockAttempt>& /* earlier */)
{
    return attempt.se <= ToSpectralEfficiency(attempt.sinr);
}

} // namespace ns3::cellfree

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
                            .SetParent<TransportBlockErrorModel>()
                            .SetGroupName("CellFree")
                            .AddConstructor<ShannonErrorModel>();
    return tid;
}

bool
ShannonErrorModel::IsDecoded(const TransportBlockAttempt& attempt,
                             const std::vector<TransportBlockAttempt>& /* earlier */)
{
    return attempt.se <= ToSpectralEfficiency(attempt.sinr);
}

} // namespace ns3::cellfree

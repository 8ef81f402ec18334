// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-shannon-error-model.h"

#include "cell-free-chase.h"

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
                             const std::vector<TransportBlockAttempt>& earlier)
{
    if (attempt.harq == Harq::NONE || earlier.empty())
    {
        return attempt.se <= ToSpectralEfficiency(attempt.sinr);
    }
    if (attempt.harq == Harq::CHASE)
    {
        return earlier.front().se <= ToSpectralEfficiency(AddChaseSinrs(earlier, &attempt));
    }
    double share =
        ToSpectralEfficiency(attempt.sinr) / attempt.se; // Of the bits that have come through
    for (const auto& failed : earlier)
    {
        share += ToSpectralEfficiency(failed.sinr) / failed.se;
    }
    return share >= 1;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-rate.h"

#include "cell-free-closed-form.h"

namespace ns3::cellfree
{

std::vector<SinrTerms>
ComputeUplinkTerms(const Snapshot& snapshot, const Allocation& allocation)
{
    return ClosedForm().Uplink(SnapshotScene(snapshot, snapshot, allocation).Get());
}

RealVector
ComputeUplinkSe(const Snapshot& snapshot, const Allocation& allocation)
{
    const auto terms = ComputeUplinkTerms(snapshot, allocation);
    RealVector se(terms.size());
    for (std::size_t k = 0; k < terms.size(); ++k)
    {
        se[k] = ToSpectralEfficiency(terms[k].GetSinr());
    }
    return se;
}

RealVector
ComputeDownlinkSinr(const Snapshot& snapshot, const Allocation& allocation)
{
    return ComputeDownlinkSinr(snapshot, allocation, PowerModel());
}

RealVector
ComputeDownlinkSinr(const Snapshot& snapshot,
                    const Allocation& allocation,
                    const PowerModel& powerModel)
{
    powerModel.Check();
    return ClosedForm().Downlink(SnapshotScene(snapshot, snapshot, allocation, powerModel).Get());
}

} // namespace ns3::cellfree

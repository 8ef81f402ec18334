// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-rate.h"

#include "../base/cell-free-require.h"
#include "cell-free-scene-rates.h"
#include "cell-free-snapshot-scene.h"

namespace ns3::cellfree
{

std::vector<SinrTerms>
ComputeUplinkTerms(const Snapshot& snapshot, const Allocation& allocation)
{
    Require(UsesMaximumRatio(snapshot.GetRadio()),
            "only the combiner mr has the five terms; use ComputeUplinkSinr()");
    std::vector<SinrTerms> terms;
    SceneRates().Uplink(SnapshotScene(snapshot, snapshot, allocation).Get(), &terms);
    return terms;
}

RealVector
ComputeUplinkSinr(const Snapshot& snapshot, const Allocation& allocation)
{
    return SceneRates().Uplink(SnapshotScene(snapshot, snapshot, allocation).Get());
}

RealVector
ComputeUplinkSe(const Snapshot& snapshot, const Allocation& allocation)
{
    return ComputeUplinkSinr(snapshot, allocation).unaryExpr(&ToSpectralEfficiency);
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
    return SceneRates().Downlink(SnapshotScene(snapshot, snapshot, allocation, powerModel).Get());
}

} // namespace ns3::cellfree

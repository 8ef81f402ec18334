// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-receiver.h"

#include "cell-free-sample-chain.h"
#include "cell-free-snapshot-scene.h"

namespace ns3::cellfree
{

std::vector<MeasuredUplink>
SimulateUplink(const Snapshot& snapshot,
               const Allocation& allocation,
               const ReceiverOptions& options)
{
    return MeasureScene(SnapshotScene(snapshot, snapshot, allocation).Get(),
                        options,
                        options.quantizer == Quantizer::AQNM);
}

std::vector<MeasuredDownlink>
SimulateDownlink(const Snapshot& snapshot,
                 const Allocation& allocation,
                 const ReceiverOptions& options,
                 const PowerModel& powerModel)
{
    powerModel.Check();
    return MeasureDownlink(SnapshotScene(snapshot, snapshot, allocation, powerModel).Get(),
                           options);
}

} // namespace ns3::cellfree

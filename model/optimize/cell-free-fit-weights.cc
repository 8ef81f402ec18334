// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-fit-weights.h"

#include "cell-free-optimal-weights.h"
#include "mmse/cell-free-mmse-joint.h"

namespace ns3::cellfree
{

void
FitWeights(const Problem& problem, Allocation& allocation)
{
    const Snapshot& snapshot = problem.GetSnapshot();
    const uint32_t usersPerSlot = problem.GetSettings().usersPerSlot;
    if (!problem.GetSettings().optimalWeights)
    {
        return;
    }
    if (!UsesMaximumRatio(snapshot.GetRadio()) || (snapshot.GetShapes() && usersPerSlot == 0))
    {
        FitMmseWeights(problem, allocation);
        return;
    }
    const LinkModel model(snapshot, ListServedUsers(snapshot, allocation), usersPerSlot);
    IndexedAllocation weighted = model.GetFullAllocation();
    model.Import(allocation, weighted);
    SetOptimalWeights(model, weighted);
    allocation = model.Export(weighted);
}

} // namespace ns3::cellfree

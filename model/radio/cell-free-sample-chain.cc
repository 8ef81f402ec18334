// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sample-chain.h"

#include "cell-free-sample-chunks.h"
#include "cell-free-sample-kernel.h"
#include "combining/cell-free-downlink-samples.h"
#include "combining/cell-free-uplink-samples.h"

namespace ns3::cellfree
{

std::vector<MeasuredUplink>
MeasureScene(const Scene& scene, const ReceiverOptions& options, bool withTerms)
{
    CheckReceiverOptions(options);
    if (!UsesMaximumRatio(scene.radio))
    {
        return MeasureCombiner(scene, options);
    }
    const SamplePlan plan(scene, options, withTerms);
    const auto total = RunInChunks<SampleKernel, BlockMoments>(options, plan.users.size(), plan);
    std::vector<MeasuredUplink> results(scene.active.size());
    for (std::size_t k = 0; k < total.size(); ++k)
    {
        results[plan.users[k]] = total[k].Estimate(plan.units[k] * plan.units[k]);
    }
    return results;
}

std::vector<MeasuredUplink>
MeasureDownlink(const Scene& scene, const ReceiverOptions& options)
{
    CheckReceiverOptions(options);
    return MeasurePrecoder(scene, options);
}

} // namespace ns3::cellfree

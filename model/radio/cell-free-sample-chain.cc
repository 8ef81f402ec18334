// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sample-chain.h"

#include "cell-free-sample-chunks.h"
#include "cell-free-sample-kernel.h"
#include "cell-free-scene-rates.h"
#include "combining/cell-free-downlink-samples.h"
#include "combining/cell-free-pilot-draws.h"
#include "combining/cell-free-uplink-samples.h"
#include "spatial/cell-free-spatial-downlink.h"
#include "spatial/cell-free-spatial-uplink.h"

namespace ns3::cellfree
{

std::vector<MeasuredUplink>
MeasureScene(const Scene& scene, const ReceiverOptions& options, bool withTerms)
{
    CheckReceiverOptions(options);
    if (scene.shapes)
    {
        return MeasureSpatialUplink(scene, options, withTerms);
    }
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
    // A slot uses the powers of the rate without samples. A longer run finds its own, more exactly.
    constexpr uint64_t mostBlocks = 1 << 18; // The beams' moments are summed in single precision
    const bool calibrates =
        options.blocks > PilotDraws::FIXED_BLOCKS &&
        GetNearestKind(scene.radio.precoder, scene.radio.ownPrecoder) != CombinerKind::MR;
    const auto calibration =
        static_cast<uint32_t>(calibrates ? std::min(options.blocks, mostBlocks) : 0);
    const Beams beams = SceneRates().FormBeams(scene, calibration, calibrates ? ~options.seed : 0);
    const auto measured = scene.shapes ? MeasureSpatialBeams(scene, beams, options)
                                       : MeasureBeams(scene, beams, options);

    // Under max-min the powers carry the errors of the SINRs that they were found from.
    const bool inherits = calibrates && GetPowerRule(scene.radio) == DownlinkPowerRule::MAX_MIN;
    std::vector<MeasuredUplink> results(scene.active.size());
    for (std::size_t k = 0; k < measured.size(); ++k)
    {
        MeasuredUplink& result = results[beams.users[k]];
        result = beams.signal[k] > 0 ? measured[k] : MeasuredUplink();
        result.seError *=
            inherits ? std::sqrt(1 + static_cast<double>(options.blocks) / calibration) : 1;
    }
    return results;
}

} // namespace ns3::cellfree

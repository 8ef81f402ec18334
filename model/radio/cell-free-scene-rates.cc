// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-scene-rates.h"

#include "combining/cell-free-beams.h"
#include "combining/cell-free-uplink-rates.h"

#include <algorithm>

namespace ns3::cellfree
{

RealVector
ToSinr(const std::vector<SinrTerms>& terms)
{
    RealVector sinr(terms.size());
    std::transform(terms.begin(), terms.end(), sinr.data(), std::mem_fn(&SinrTerms::GetSinr));
    return sinr;
}

RealVector
SceneRates::Uplink(const Scene& scene)
{
    return UsesMaximumRatio(scene.radio) ? ToSinr(m_closedForm.Uplink(scene)) : RateCombiner(scene);
}

RealVector
SceneRates::Downlink(const Scene& scene)
{
    const RadioParameters& radio = scene.radio;
    if (radio.precoder == CombinerKind::MR && !radio.ownPrecoder &&
        GetPowerRule(radio) == DownlinkPowerRule::ESTIMATE)
    {
        return m_closedForm.Downlink(scene);
    }
    const CombiningPlan plan = PlanDownlink(scene);
    return plan.ToUsers(FormBeams(scene, plan, {}).GetSinr());
}

std::vector<double>
FindLocalWeights(const Scene& scene)
{
    return WeighLocalCombiner(scene);
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-channel-draws.h"

namespace ns3::cellfree
{

ChannelDraws::ChannelDraws(const CombiningPlan& plan, const Scene& scene)
    : m_plan(plan),
      m_pilotAmplitude(
          static_cast<float>(std::sqrt(GetPilotSnr(scene.radio) / GetDataSnr(scene.radio)))),
      m_channels(plan.senders.size())
{
    for (uint32_t ap : plan.aps)
    {
        std::vector<double> variances(plan.pilots.size(), 1);
        for (const auto& sender : plan.senders)
        {
            const double gain = scene.gains(ap, sender.user);
            m_amplitudes.push_back(static_cast<float>(std::sqrt(GetDataSnr(scene.radio) * gain)));
            variances[sender.pilot] += GetPilotSnr(scene.radio) * gain;
        }
        for (double variance : variances)
        {
            m_normalizers.push_back(static_cast<float>(1 / std::sqrt(variance)));
        }
    }
}

} // namespace ns3::cellfree

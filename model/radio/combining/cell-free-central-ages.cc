// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-central-ages.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

/// Moves the share 1 - r^2 of each estimate's power to the errors. @param gains those of the
/// statistics
CombiningPlan::Statistics
Age(const CombiningPlan& plan,
    const Scene& scene,
    const CombiningPlan::Statistics& fresh,
    const RealMatrix& gains,
    const std::vector<float>& kept)
{
    CombiningPlan::Statistics aged{{}, {}, fresh.loads, fresh.floors};
    if (!GetAges(scene.shapes).IsAgeing())
    {
        return aged;
    }
    std::fill(aged.loads.begin(), aged.loads.end(), 0);
    const std::size_t senders = plan.senders.size();
    const double rho = GetDataSnr(scene.radio);
    for (std::size_t i = 0; i < senders; ++i)
    {
        const auto& sender = plan.senders[i];
        const double received = rho * sender.amplitude * sender.amplitude;
        for (std::size_t m = 0; m < plan.aps.size(); ++m)
        {
            // Under wrong gains, eta G is not the squared amplitude.
            const double explained =
                received * gains(plan.aps[m], sender.user) - fresh.errors[m * senders + i];
            const float amplitude = fresh.amplitudes[m * senders + i];
            aged.floors[m] += static_cast<float>((1 - kept[i]) * std::max(explained, 0.0));
            aged.loads[m * plan.pilots.size() + sender.pilot] += kept[i] * amplitude * amplitude;
        }
    }
    return aged;
}

} // namespace

std::vector<CentralAge>
ListCentralAges(const CombiningPlan& plan, const Scene& scene)
{
    const BlockAges& ages = GetAges(scene.shapes);
    std::vector<CentralAge> list(ages.GetCount());
    for (std::size_t z = 0; z < list.size(); ++z)
    {
        CentralAge& age = list[z];
        age.kept.reserve(plan.senders.size());
        for (const auto& sender : plan.senders)
        {
            age.kept.push_back(static_cast<float>(ages.GetKept(sender.user, z)));
        }
        age.believed = Age(plan, scene, plan.GetBelieved(), scene.GetBelievedGains(), age.kept);
        if (&plan.GetBelieved() != &plan.truth)
        {
            age.truth = Age(plan, scene, plan.truth, scene.gains, age.kept);
        }
    }
    return list;
}

} // namespace ns3::cellfree

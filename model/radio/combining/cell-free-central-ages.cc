// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-central-ages.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

/// eta G, by AP and then sender. Under wrong gains it is not the squared amplitude.
std::vector<float>
FindExplained(const CombiningPlan& plan,
              const Scene& scene,
              const CombiningPlan::Statistics& fresh,
              const RealMatrix& gains)
{
    const std::size_t senders = plan.senders.size();
    const double rho = GetDataSnr(scene.radio);
    std::vector<float> explained(fresh.errors.size());
    for (std::size_t i = 0; i < senders; ++i)
    {
        const auto& sender = plan.senders[i];
        const double received = rho * sender.amplitude * sender.amplitude;
        for (std::size_t m = 0; m < plan.aps.size(); ++m)
        {
            const double rest =
                received * gains(plan.aps[m], sender.user) - fresh.errors[m * senders + i];
            explained[m * senders + i] = static_cast<float>(std::max(rest, 0.0));
        }
    }
    return explained;
}

/**
 * Fills one side of each age: the share 1 - r^2 of each estimate's power moves to the errors.
 * @param gains those of the fresh statistics
 */
void
Age(const CombiningPlan& plan,
    const Scene& scene,
    const CombiningPlan::Statistics& fresh,
    const RealMatrix& gains,
    CombiningPlan::Statistics CentralAge::*side,
    std::vector<CentralAge>& ages)
{
    if (!GetAges(scene.shapes).IsAgeing())
    {
        ages[0].*side = {{}, {}, fresh.loads, fresh.floors};
        return;
    }
    const std::size_t senders = plan.senders.size();
    const std::vector<float> explained = FindExplained(plan, scene, fresh, gains);
    for (CentralAge& age : ages)
    {
        CombiningPlan::Statistics& aged = age.*side;
        aged.loads.resize(fresh.loads.size());
        aged.floors.resize(fresh.floors.size());
        for (std::size_t m = 0; m < plan.aps.size(); ++m)
        {
            const float* amplitudes = &fresh.amplitudes[m * senders];
            float* loads = &aged.loads[m * plan.pilots.size()];
            float floor = fresh.floors[m];
            for (std::size_t i = 0; i < senders; ++i)
            {
                const float kept = age.kept[i];
                floor += (1 - kept) * explained[m * senders + i];
                loads[plan.senders[i].pilot] += kept * amplitudes[i] * amplitudes[i];
            }
            aged.floors[m] = floor;
        }
    }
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
    }
    Age(plan, scene, plan.GetBelieved(), scene.GetBelievedGains(), &CentralAge::believed, list);
    if (&plan.GetBelieved() != &plan.truth)
    {
        Age(plan, scene, plan.truth, scene.gains, &CentralAge::truth, list);
    }
    return list;
}

} // namespace ns3::cellfree

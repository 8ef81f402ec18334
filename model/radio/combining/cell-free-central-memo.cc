// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-central-memo.h"

namespace ns3::cellfree
{

namespace
{

template <typename T>
void
Append(std::string& key, const std::vector<T>& values)
{
    const std::size_t size = values.size();
    key.append(reinterpret_cast<const char*>(&size), sizeof(size));
    key.append(reinterpret_cast<const char*>(values.data()), size * sizeof(T));
}

} // namespace

std::string
CentralMemo::MakeKey(const CombiningPlan& plan, const Scene& scene)
{
    const BlockAges& ages = GetAges(scene.shapes);
    std::vector<double> numbers{static_cast<double>(plan.kind),
                                static_cast<double>(scene.radio.pilotLength)};
    for (std::size_t z = 0; z < ages.GetCount(); ++z)
    {
        numbers.push_back(ages.GetShare(z));
        for (const auto& sender : plan.senders)
        {
            numbers.push_back(ages.GetKept(sender.user, z));
        }
    }

    // The feeds go without their links, which count those that are not in use too.
    std::vector<uint32_t> layout;
    layout.reserve(2 * (plan.aps.size() + plan.feeds.size()));
    for (uint32_t ap : plan.aps)
    {
        layout.insert(layout.end(), {ap, static_cast<uint32_t>(scene.adcs[ap].size())});
    }
    for (const auto& feed : plan.feeds)
    {
        layout.insert(layout.end(), {feed.ap, feed.endTap});
    }

    std::string key;
    Append(key, numbers);
    Append(key, layout);
    Append(key, plan.senders);
    Append(key, plan.pilots);
    Append(key, plan.antennas);
    Append(key, plan.taps);
    for (const auto* statistics : {&plan.truth, &plan.believed})
    {
        Append(key, statistics->amplitudes);
        Append(key, statistics->errors);
        Append(key, statistics->loads);
        Append(key, statistics->floors);
    }
    return key;
}

const RealVector*
CentralMemo::Find(const std::string& key) const
{
    for (const auto& [known, sinr] : m_entries)
    {
        if (known == key)
        {
            return &sinr;
        }
    }
    return nullptr;
}

void
CentralMemo::Add(std::string key, RealVector sinr)
{
    m_entries[1] = std::move(m_entries[0]);
    m_entries[0] = {std::move(key), std::move(sinr)};
}

} // namespace ns3::cellfree

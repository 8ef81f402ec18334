// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-clusters.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace ns3::cellfree
{

namespace
{

/// With fewer users on a pilot, solving by pilot saves no time.
constexpr double LEAST_SHARING = 1.5;

class ClusterFinder
{
  public:
    explicit ClusterFinder(const CombiningPlan& plan)
        : m_plan(plan),
          m_believed(plan.GetBelieved()),
          m_sendersAt(ListSendersAtAps(plan))
    {
    }

    /// Adds the vector over these feeds of one sender.
    void Add(uint32_t firstFeed, uint32_t endFeed)
    {
        const CombiningPlan::Feed& feed = m_plan.feeds[firstFeed];
        const CombiningPlan::Sender& sender = m_plan.senders[feed.sender];
        const bool atOneAp = endFeed == firstFeed + 1;
        const float own = m_believed.amplitudes[feed.ap * m_plan.senders.size() + feed.sender];
        if (sender.amplitude == 0 || (atOneAp && own == 0))
        {
            return;
        }
        std::vector<uint32_t> antennas(m_plan.taps.begin() + feed.firstTap,
                                       m_plan.taps.begin() + m_plan.feeds[endFeed - 1].endTap);
        const auto [entry, isNew] =
            m_byAntennas.try_emplace(std::move(antennas), m_clusters.size());
        if (isNew)
        {
            Open(firstFeed, endFeed);
        }
        Cluster& cluster = m_clusters[entry->second];
        const auto& keys = atOneAp ? cluster.pilots : m_members[entry->second];
        const uint32_t column =
            std::find(keys.begin(), keys.end(), atOneAp ? sender.pilot : feed.sender) -
            keys.begin();
        cluster.targets.push_back(
            {feed.firstTap,
             column,
             sender.amplitude * (atOneAp ? own / cluster.amplitudes[column] : 1),
             feed.sender});
    }

    std::vector<Cluster> Take()
    {
        return std::move(m_clusters);
    }

  private:
    /// U, without the senders that have no power.
    std::vector<uint32_t> ListMembers(uint32_t firstFeed, uint32_t endFeed) const
    {
        const bool all = m_plan.kind == CombinerKind::L_MMSE || m_plan.kind == CombinerKind::MMSE;
        std::vector<uint32_t> members(m_plan.senders.size(), all ? 1 : 0);
        for (uint32_t f = firstFeed; f < endFeed && !all; ++f)
        {
            for (uint32_t i : m_sendersAt[m_plan.feeds[f].ap])
            {
                members[i] = 1;
            }
        }
        uint32_t count = 0;
        for (uint32_t i = 0; i < members.size(); ++i)
        {
            if (members[i] != 0 && m_plan.senders[i].amplitude > 0)
            {
                members[count++] = i;
            }
        }
        members.resize(count);
        return members;
    }

    void Open(uint32_t firstFeed, uint32_t endFeed)
    {
        Cluster cluster{firstFeed, endFeed, {}, {}, {}, {}, {}, {}};
        std::vector<uint32_t> members = ListMembers(firstFeed, endFeed);
        const bool atOneAp = endFeed == firstFeed + 1;
        if (!atOneAp)
        {
            std::sort(members.begin(), members.end(), [this](uint32_t a, uint32_t b) {
                return std::pair(m_plan.senders[a].pilot, a) <
                       std::pair(m_plan.senders[b].pilot, b);
            });
        }
        cluster.pilots.reserve(members.size());
        cluster.floors.reserve(endFeed - firstFeed);
        cluster.amplitudes.reserve((endFeed - firstFeed) * members.size());
        for (uint32_t i : members)
        {
            cluster.pilots.push_back(m_plan.senders[i].pilot);
        }
        for (uint32_t f = firstFeed; f < endFeed; ++f)
        {
            const std::size_t row = m_plan.feeds[f].ap * m_plan.senders.size();
            float floor = 1;
            for (uint32_t i : members)
            {
                cluster.amplitudes.push_back(m_believed.amplitudes[row + i]);
                floor += m_believed.errors[row + i];
            }
            cluster.floors.push_back(floor);
        }
        if (atOneAp)
        {
            MergeByPilot(cluster);
        }
        else if (m_plan.feeds[endFeed - 1].endTap - m_plan.feeds[firstFeed].firstTap >
                 members.size())
        {
            GroupByPilot(cluster);
        }
        m_clusters.push_back(std::move(cluster));
        m_members.push_back(std::move(members));
    }

    static void GroupByPilot(Cluster& cluster)
    {
        const std::size_t columns = cluster.pilots.size();
        auto& groups = cluster.groups;
        for (uint32_t j = 0; j < columns; ++j)
        {
            if (j == 0 || cluster.pilots[j] != cluster.pilots[j - 1])
            {
                groups.push_back(j);
            }
        }
        if (columns < LEAST_SHARING * groups.size())
        {
            groups.clear();
            return;
        }
        groups.push_back(columns);
        for (std::size_t row = 0; row < cluster.amplitudes.size(); row += columns)
        {
            const float* amplitudes = &cluster.amplitudes[row];
            for (std::size_t g = 0; g + 1 < groups.size(); ++g)
            {
                cluster.loads.push_back(std::inner_product(amplitudes + groups[g],
                                                           amplitudes + groups[g + 1],
                                                           amplitudes + groups[g],
                                                           0.0F));
            }
        }
    }

    /// At one AP the estimates of a pilot's users are parallel, so one column stands for them all.
    static void MergeByPilot(Cluster& cluster)
    {
        auto& pilots = cluster.pilots;
        auto& amplitudes = cluster.amplitudes;
        std::size_t count = 0;
        for (std::size_t j = 0; j < pilots.size(); ++j)
        {
            const float power = amplitudes[j] * amplitudes[j];
            const std::size_t column =
                std::find(pilots.begin(), pilots.begin() + count, pilots[j]) - pilots.begin();
            amplitudes[column] = power + (column < count ? amplitudes[column] : 0);
            pilots[column] = pilots[j];
            count += column == count ? 1 : 0;
        }
        pilots.resize(count);
        amplitudes.resize(count);
        for (float& amplitude : amplitudes)
        {
            amplitude = std::sqrt(amplitude);
        }
    }

    const CombiningPlan& m_plan;
    const CombiningPlan::Statistics& m_believed;
    const std::vector<std::vector<uint32_t>> m_sendersAt;
    std::map<std::vector<uint32_t>, std::size_t> m_byAntennas;
    std::vector<Cluster> m_clusters;
    std::vector<std::vector<uint32_t>> m_members; //!< By cluster
};

} // namespace

std::vector<std::vector<uint32_t>>
ListSendersAtAps(const CombiningPlan& plan)
{
    std::vector<std::vector<uint32_t>> senders(plan.aps.size());
    for (const auto& feed : plan.feeds)
    {
        senders[feed.ap].push_back(feed.sender);
    }
    return senders;
}

std::vector<Cluster>
FindClusters(const CombiningPlan& plan)
{
    ClusterFinder finder(plan);
    for (const auto& sender : plan.senders)
    {
        const uint32_t step = IsCentral(plan.kind) ? sender.endFeed - sender.firstFeed : 1;
        for (uint32_t f = sender.firstFeed; f < sender.endFeed; f += step)
        {
            finder.Add(f, f + step);
        }
    }
    return finder.Take();
}

} // namespace ns3::cellfree

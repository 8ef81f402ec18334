// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-clusters.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <utility>

namespace ns3::cellfree
{

namespace
{

/// With fewer users on a pilot, solving by pilot saves no time.
constexpr double LEAST_SHARING = 1.5;

constexpr uint32_t NO_PLACE = std::numeric_limits<uint32_t>::max();

class ClusterFinder
{
  public:
    ClusterFinder(const CombiningPlan& plan, bool mayGroup)
        : m_plan(plan),
          m_believed(plan.GetBelieved()),
          m_mayGroup(mayGroup),
          m_byPilot(plan.senders.size()),
          m_lastAtAp(plan.aps.size(), NO_PLACE),
          m_earlierAtAp(plan.feeds.size())
    {
        std::iota(m_byPilot.begin(), m_byPilot.end(), 0);
        std::sort(m_byPilot.begin(), m_byPilot.end(), [&plan](uint32_t a, uint32_t b) {
            return std::pair(plan.senders[a].pilot, a) < std::pair(plan.senders[b].pilot, b);
        });
        for (uint32_t f = 0; f < plan.feeds.size(); ++f)
        {
            m_earlierAtAp[f] = std::exchange(m_lastAtAp[plan.feeds[f].ap], f);
        }
        m_clusters.reserve(plan.senders.size());
        m_members.reserve(plan.senders.size());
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
        const Taps taps{m_plan.taps.data() + feed.firstTap,
                        m_plan.taps.data() + m_plan.feeds[endFeed - 1].endTap};
        const auto [entry, isNew] = m_byAntennas.try_emplace(taps, m_clusters.size());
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
    /// The antennas of a vector.
    struct Taps
    {
        const uint32_t* begin;
        const uint32_t* end;

        bool operator<(const Taps& other) const
        {
            return std::lexicographical_compare(begin, end, other.begin, other.end);
        }
    };

    /// U, without the senders that have no power. Over several APs, it is sorted by pilot.
    std::vector<uint32_t> ListMembers(uint32_t firstFeed, uint32_t endFeed)
    {
        const bool all = m_plan.kind == CombinerKind::L_MMSE || m_plan.kind == CombinerKind::MMSE;
        m_isMember.assign(m_plan.senders.size(), all ? 1 : 0);
        for (uint32_t f = firstFeed; f < endFeed && !all; ++f)
        {
            for (uint32_t at = m_lastAtAp[m_plan.feeds[f].ap]; at != NO_PLACE;
                 at = m_earlierAtAp[at])
            {
                m_isMember[m_plan.feeds[at].sender] = 1;
            }
        }
        m_listed.resize(m_isMember.size());
        uint32_t count = 0;
        for (uint32_t place = 0; place < m_listed.size(); ++place)
        {
            const uint32_t i = endFeed == firstFeed + 1 ? place : m_byPilot[place];
            m_listed[count] = i;
            count += m_plan.senders[i].amplitude > 0 ? m_isMember[i] : 0;
        }
        return {m_listed.begin(), m_listed.begin() + count};
    }

    void Open(uint32_t firstFeed, uint32_t endFeed)
    {
        Cluster cluster{firstFeed, endFeed, {}, {}, {}, {}, {}, {}};
        std::vector<uint32_t> members = ListMembers(firstFeed, endFeed);
        const bool atOneAp = endFeed == firstFeed + 1;
        cluster.pilots.resize(members.size());
        cluster.floors.resize(endFeed - firstFeed);
        cluster.amplitudes.resize((endFeed - firstFeed) * members.size());
        std::transform(members.begin(), members.end(), cluster.pilots.begin(), [this](uint32_t i) {
            return m_plan.senders[i].pilot;
        });
        float* amplitude = cluster.amplitudes.data();
        for (uint32_t f = firstFeed; f < endFeed; ++f)
        {
            const std::size_t row = m_plan.feeds[f].ap * m_plan.senders.size();
            float floor = 1;
            for (uint32_t i : members)
            {
                *amplitude++ = m_believed.amplitudes[row + i];
                floor += m_believed.errors[row + i];
            }
            cluster.floors[f - firstFeed] = floor;
        }
        if (atOneAp)
        {
            MergeByPilot(cluster);
        }
        else if (m_mayGroup && m_plan.feeds[endFeed - 1].endTap - m_plan.feeds[firstFeed].firstTap >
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
    const bool m_mayGroup;
    std::vector<uint32_t> m_byPilot;     //!< The senders, sorted
    std::vector<uint32_t> m_lastAtAp;    //!< By AP, its last feed
    std::vector<uint32_t> m_earlierAtAp; //!< By feed, the one before it at its AP
    std::vector<uint32_t> m_isMember;    //!< Work space of ListMembers()
    std::vector<uint32_t> m_listed;      //!< The same
    std::map<Taps, std::size_t> m_byAntennas;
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
FindClusters(const CombiningPlan& plan, bool mayGroup)
{
    ClusterFinder finder(plan, mayGroup);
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

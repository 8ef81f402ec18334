// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-site-links.h"

#include "../../radio/cell-free-scene.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

/// Even a user with power to spare keeps this weight in the contest for places.
constexpr double LEAST_WEIGHT = 0.1;

class Linker
{
  public:
    Linker(const Demands& demands, AwakeSet& point)
        : m_demands(demands),
          m_point(point),
          m_best(RealVector::Zero(demands.users.size())),
          m_sums(m_best),
          m_counts(demands.users.size())
    {
        for (const Site& site : point.sites)
        {
            for (uint32_t k : demands.candidates[site.ap])
            {
                m_best[k] = std::max(m_best[k], GetStrength(site, k));
                m_sums[k] += GetStrength(site, k);
            }
        }
    }

    void Fill(Site& site)
    {
        site.links.clear();
        for (uint32_t k : m_demands.candidates[site.ap])
        {
            if (GetStrength(site, k) >= m_point.leastShare * m_best[k])
            {
                site.links.push_back({k});
            }
        }
        if (const std::size_t places = m_demands.fronthaul.GetMostLinks();
            site.links.size() > places)
        {
            std::nth_element(site.links.begin(),
                             site.links.begin() + places,
                             site.links.end(),
                             [&](const auto& a, const auto& b) {
                                 return GetClaim(site, a.user) > GetClaim(site, b.user);
                             });
            site.links.resize(places);
        }
        for (const auto& link : site.links)
        {
            ++m_counts[link.user];
        }
    }

    /// Gives a user that has no link a free place, or that of one who has others, at the best AP
    /// that can.
    void Cover(uint32_t user)
    {
        Site* best = nullptr;
        for (std::size_t s = 0; s < m_point.sites.size() && m_counts[user] == 0; ++s)
        {
            Site& site = m_point.sites[s];
            const auto& candidates = m_demands.candidates[site.ap];
            if ((!best || GetStrength(site, user) > GetStrength(*best, user)) &&
                std::binary_search(candidates.begin(), candidates.end(), user) &&
                (HasRoom(site) || FindSpare(site)))
            {
                best = &site;
            }
        }
        if (best)
        {
            Site::Served& place =
                HasRoom(*best) ? best->links.emplace_back(Site::Served{user}) : *FindSpare(*best);
            m_counts[place.user] -= place.user == user ? 0 : 1;
            place.user = user;
            ++m_counts[user];
        }
    }

  private:
    double GetStrength(const Site& site, uint32_t user) const
    {
        return site.sums.t * m_demands.variances(user, site.ap);
    }

    double GetClaim(const Site& site, uint32_t user) const
    {
        return GetStrength(site, user) / m_sums[user] * (m_point.shape[user] + LEAST_WEIGHT);
    }

    bool HasRoom(const Site& site) const
    {
        return site.links.size() < m_demands.fronthaul.GetMostLinks();
    }

    /// The least needed link of a user that has others, or null.
    Site::Served* FindSpare(Site& site) const
    {
        Site::Served* spare = nullptr;
        for (auto& link : site.links)
        {
            if (m_counts[link.user] > 1 &&
                (!spare || GetClaim(site, link.user) < GetClaim(site, spare->user)))
            {
                spare = &link;
            }
        }
        return spare;
    }

    const Demands& m_demands;
    AwakeSet& m_point;
    RealVector m_best; //!< By user, the strength of its best link
    RealVector m_sums; //!< And of all
    std::vector<uint32_t> m_counts;
};

} // namespace

void
LinkSites(const Demands& demands, AwakeSet& point)
{
    const auto& adcs = demands.problem.GetSnapshot().GetAdcs();
    const bool sleeps = SendsOnlyFromAntennasOn(demands.problem.GetSettings().powerModel);
    std::size_t count = 0;
    for (uint32_t m = 0; m < point.on.size(); ++m)
    {
        if (point.on[m].any())
        {
            point.sites.resize(std::max(point.sites.size(), count + 1));
            Site& site = point.sites[count++];
            site.ap = m;
            site.sums = SumAlphas(adcs[m], point.on[m]);
            site.transmitAntennas = sleeps ? point.on[m].count() : adcs[m].size();
        }
    }
    point.sites.resize(count);
    Linker linker(demands, point);
    for (Site& site : point.sites)
    {
        linker.Fill(site);
    }
    for (uint32_t k = 0; k < demands.users.size(); ++k)
    {
        linker.Cover(k);
    }
}

} // namespace ns3::cellfree

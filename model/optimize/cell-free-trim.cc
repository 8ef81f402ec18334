// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-trim.h"

#include "../base/cell-free-require.h"
#include "cell-free-fronthaul-limit.h"
#include "cell-free-link-model.h"

#include <algorithm>
#include <cmath>
#include <queue>

namespace ns3::cellfree
{

namespace
{

/// Keeps the loss of a user's last antenna finite.
constexpr double LEAST_SHARE_LEFT = 1e-9;

class Trimmer
{
  public:
    Trimmer(const Problem& problem, Allocation& allocation)
        : m_snapshot(problem.GetSnapshot()),
          m_model(problem.GetSettings().powerModel),
          m_allocation(allocation),
          m_on(allocation.GetAntennasOn(m_snapshot.GetNAps())),
          m_linksOf(m_on.size()),
          m_sums(RealVector::Zero(m_snapshot.GetNUsers()))
    {
        for (Link& link : allocation.links)
        {
            m_linksOf[link.ap].push_back(&link);
            m_sums[link.user] +=
                GetWeight(link) * SumAlphas(m_snapshot.GetAdcs()[link.ap], link.antennas).t;
        }
    }

    void KeepFronthaul(const FronthaulLimit& limit)
    {
        for (uint32_t m = 0; m < m_on.size(); ++m)
        {
            auto& links = m_linksOf[m];
            const auto getUse = [this](const Link* link) {
                return link->antennas.any() ? GetWeight(*link) / (m_sums[link->user] + TINY) : -1;
            };
            if (links.size() > limit.GetMostLinks())
            {
                std::stable_sort(links.begin(), links.end(), [&](const Link* a, const Link* b) {
                    return getUse(a) > getUse(b);
                });
                m_on[m].reset();
                for (std::size_t i = 0; i < links.size(); ++i)
                {
                    links[i]->antennas =
                        i < limit.GetMostLinks() ? links[i]->antennas : AntennaSet();
                    m_on[m] |= links[i]->antennas;
                }
            }
            // A fine ADC takes the most bits for its use.
            for (const AdcList& adcs = m_snapshot.GetAdcs()[m]; !limit.Allows(adcs, m_on[m]);)
            {
                uint32_t finest = 0;
                for (uint32_t n = 0; n < adcs.size(); ++n)
                {
                    finest = m_on[m][n] && (!m_on[m][finest] ||
                                            adcs[n].GetAlpha() > adcs[finest].GetAlpha())
                                 ? n
                                 : finest;
                }
                SwitchOff(m, finest);
            }
        }
    }

    void KeepBudget(double budgetW)
    {
        // Each antenna's loss for a watt, which only rises as others go.
        using Offer = std::tuple<double, uint32_t, uint32_t>;
        std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
        double drawW = m_model.GetDrawW(m_snapshot, m_allocation);
        for (uint32_t m = 0; m < m_on.size(); ++m)
        {
            for (uint32_t n = 0; n < m_snapshot.GetAdcs()[m].size(); ++n)
            {
                if (m_on[m][n])
                {
                    offers.emplace(GetLossPerWatt(m, n), m, n);
                }
            }
        }
        while (!IsWithinBudget(drawW, budgetW) && !offers.empty())
        {
            const auto [stale, m, n] = offers.top();
            offers.pop();
            if (const double loss = GetLossPerWatt(m, n);
                loss > stale && !offers.empty() && loss > std::get<0>(offers.top()))
            {
                offers.emplace(loss, m, n);
                continue;
            }
            drawW -= GetDrawW(m);
            SwitchOff(m, n);
            drawW += GetDrawW(m);
        }
    }

  private:
    /// What each unit of alpha on a link adds to its user's signal; nothing for a silent user.
    double GetWeight(const Link& link) const
    {
        return m_allocation.power[link.user] > 0
                   ? m_snapshot.GetEstimateVariances()(link.ap, link.user)
                   : 0;
    }

    double GetDrawW(uint32_t ap) const
    {
        const auto inUse = std::count_if(m_linksOf[ap].begin(),
                                         m_linksOf[ap].end(),
                                         [](const Link* link) { return link->antennas.any(); });
        return m_model.GetApDrawW(m_snapshot.GetAdcs()[ap], m_on[ap], inUse);
    }

    double GetLossPerWatt(uint32_t ap, uint32_t antenna) const
    {
        const AdcList& adcs = m_snapshot.GetAdcs()[ap];
        double loss = 0;
        for (const Link* link : m_linksOf[ap])
        {
            const double share =
                link->antennas[antenna]
                    ? GetWeight(*link) * adcs[antenna].GetAlpha() / (m_sums[link->user] + TINY)
                    : 0;
            loss += share / std::max(1 - share, LEAST_SHARE_LEFT);
        }
        // What an AP draws for being awake is shared among its antennas.
        const double ownW =
            m_model.GetApDrawW(adcs, AntennaSet().set(antenna), 0) - m_model.apAwakeW;
        return loss /
               (ownW +
                (m_model.apAwakeW + m_model.linkW * m_linksOf[ap].size()) / m_on[ap].count() +
                TINY);
    }

    void SwitchOff(uint32_t ap, uint32_t antenna)
    {
        for (Link* link : m_linksOf[ap])
        {
            m_sums[link->user] -=
                link->antennas[antenna]
                    ? GetWeight(*link) * m_snapshot.GetAdcs()[ap][antenna].GetAlpha()
                    : 0;
            link->antennas.reset(antenna);
        }
        m_on[ap].reset(antenna);
    }

    const Snapshot& m_snapshot;
    const PowerModel& m_model;
    Allocation& m_allocation;
    std::vector<AntennaSet> m_on;
    std::vector<std::vector<Link*>> m_linksOf; //!< By AP
    RealVector m_sums; //!< By user, of its links' weights times their alphas
};

} // namespace

std::string
DescribeExcess(const Problem& problem, const Allocation& allocation)
{
    const Snapshot& snapshot = problem.GetSnapshot();
    const double drawW = problem.GetSettings().powerModel.GetDrawW(snapshot, allocation);
    if (!IsWithinBudget(drawW, problem.GetBudgetW()))
    {
        return Concat("draws ",
                      drawW,
                      " W, which is over the budget of ",
                      problem.GetBudgetW(),
                      " W");
    }
    const FronthaulLimit limit(snapshot.GetRadio(), problem.GetSettings());
    const auto on = allocation.GetAntennasOn(snapshot.GetNAps());
    std::vector<uint32_t> links(on.size());
    for (const Link& link : allocation.links)
    {
        links[link.ap] += link.antennas.any() ? 1 : 0;
        if (problem.GetSettings().fronthaulBps > 0 &&
            (links[link.ap] > limit.GetMostLinks() ||
             !limit.Allows(snapshot.GetAdcs()[link.ap], on[link.ap])))
        {
            return Concat("needs more than the ",
                          problem.GetSettings().fronthaulBps,
                          " bit/s of AP ",
                          link.ap,
                          "'s fronthaul");
        }
    }
    return "";
}

void
TrimAntennas(const Problem& problem, Allocation& allocation)
{
    // The users' transmitters may take half of the budget, since they are of no use without
    // antennas.
    const double transmitW =
        problem.GetSettings().powerModel.GetDrawW(problem.GetSnapshot(), {allocation.power, {}});
    allocation.power *=
        transmitW > problem.GetBudgetW() / 2 ? problem.GetBudgetW() / 2 / transmitW : 1;
    Trimmer trimmer(problem, allocation);
    trimmer.KeepFronthaul({problem.GetSnapshot().GetRadio(), problem.GetSettings()});
    trimmer.KeepBudget(problem.GetBudgetW());
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-antenna-order.h"

#include <algorithm>

namespace ns3::cellfree
{

AntennaOrder::OfAps
AntennaOrder::Make(const std::vector<AdcList>& adcs)
{
    const auto areAlike = [](const Adc& a, const Adc& b) { return a.GetBits() == b.GetBits(); };
    OfAps orders;
    for (std::size_t m = 0; m < adcs.size(); ++m)
    {
        const bool repeats = m > 0 && std::equal(adcs[m].begin(),
                                                 adcs[m].end(),
                                                 adcs[m - 1].begin(),
                                                 adcs[m - 1].end(),
                                                 areAlike);
        orders.push_back(repeats ? orders.back() : std::make_shared<const AntennaOrder>(adcs[m]));
    }
    return orders;
}

template <typename Visitor>
void
AntennaOrder::Visit(const AntennaSet& allowed, bool fromBothEnds, Visitor visit) const
{
    const auto grow = [&](auto first, auto last) {
        AntennaSet set;
        AlphaSums sums;
        for (; first != last; ++first)
        {
            if (allowed[first->second])
            {
                set[first->second] = true;
                sums.Add(first->first);
                visit(set, sums);
            }
        }
    };
    grow(m_ranked.begin(), m_ranked.end());
    if (fromBothEnds)
    {
        grow(m_ranked.rbegin(), m_ranked.rend());
    }
}

AntennaOrder::AntennaOrder(const AdcList& adcs)
{
    for (const auto& adc : adcs)
    {
        m_ranked.emplace_back(adc.GetAlpha(), m_ranked.size());
    }
    std::sort(m_ranked.rbegin(), m_ranked.rend());
    m_tables.resize(2 * adcs.size() <= Table::SIZE ? 1U << adcs.size() : 0);
    for (std::size_t allowed = 0; allowed < m_tables.size(); ++allowed)
    {
        m_allAntennas = allowed;
        Table& table = m_tables[allowed];
        const std::size_t size = AntennaSet(allowed).count();
        std::size_t count = 0;
        Visit(allowed, true, [&](const AntennaSet& set, const AlphaSums& sums) {
            const std::size_t place = count / size * DOUBLES_WIDTH + count % size;
            table.t[place] = sums.t;
            table.q[place] = sums.q;
            table.sets[place] = set;
            ++count;
        });
    }
}

AntennaOrder::Choice
AntennaOrder::Search(const MeritCurve& curve, const AntennaSet& allowed) const
{
    Choice best{{}, {}, curve(0.0, 0.0)};
    Visit(allowed, curve.quadratic > 0, [&](const AntennaSet& set, const AlphaSums& sums) {
        if (const double merit = curve(sums.t, sums.q); merit > best.merit)
        {
            best = {set, sums, merit};
        }
    });
    return best;
}

} // namespace ns3::cellfree

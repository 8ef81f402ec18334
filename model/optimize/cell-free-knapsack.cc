// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-knapsack.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::cellfree
{

namespace
{

constexpr double NEVER = std::numeric_limits<double>::infinity();
constexpr double NO_WATTS = 1e-15;

} // namespace

Knapsack::Knapsack(const Problem& problem, const LinkModel& model, const Valuation& valuation)
    : m_valuation(valuation),
      m_budgetW(problem.GetBudgetW()),
      m_board(model, problem.GetSettings().powerModel, valuation),
      m_pinned(model.aps)
{
}

double
Knapsack::GetRoomW() const
{
    return m_budgetW * (1 + 1e-13) - m_board.GetDrawW();
}

template <typename Cost, typename Done>
void
Knapsack::ThrowGreedily(Cost cost, double limit, Done done)
{
    const auto push = [&](double value, uint32_t index) {
        if (value < limit)
        {
            m_heap.emplace_back(value, index);
            std::push_heap(m_heap.begin(), m_heap.end(), std::greater<>());
        }
    };
    const auto offer = [&](uint32_t ap) {
        for (uint32_t i = m_board.firstSwitch[ap]; i < m_board.firstSwitch[ap + 1]; ++i)
        {
            push(cost(i), i);
        }
    };
    m_heap.clear();
    for (uint32_t m = 0; m < m_pinned.size() && !done(); ++m)
    {
        if (!m_pinned[m])
        {
            offer(m);
        }
    }
    while (!m_heap.empty() && !done())
    {
        std::pop_heap(m_heap.begin(), m_heap.end(), std::greater<>());
        const uint32_t index = m_heap.back().second;
        m_heap.pop_back();
        const double value = cost(index);
        if (value < limit && (m_heap.empty() || value <= m_heap.front().first))
        {
            m_board.Commit();
            offer(m_board.switches[index].ap); // Its shared charges have changed
        }
        else
        {
            push(value, index);
        }
    }
}

void
Knapsack::Trim()
{
    // Watts saved beyond the excess count for nothing, so a small excess is met with small things.
    const auto costOfExcess = [this](uint32_t index) {
        const auto effect = m_board.Try(index, false, 0);
        const double saved = std::min(-effect.watts, std::max(-GetRoomW(), NO_WATTS));
        return saved > 0 ? -effect.worth / saved : NEVER;
    };
    const auto fits = [this] { return GetRoomW() >= 0; };
    ThrowGreedily(costOfExcess, NEVER, fits);
    if (m_valuation.GetPrice() > 0)
    {
        const auto cost = [this](uint32_t index) {
            const auto effect = m_board.Try(index, false, 0);
            const bool leavesSome = m_board.GetDrawW() + effect.watts > 1e-9 * m_budgetW;
            return effect.watts < 0 && leavesSome ? effect.worth / effect.watts : NEVER;
        };
        ThrowGreedily(cost, m_valuation.GetPrice(), [] { return false; });
    }
    if (!fits())
    {
        std::fill(m_pinned.begin(), m_pinned.end(), 0);
        ThrowGreedily(costOfExcess, NEVER, fits);
    }
}

void
Knapsack::Fill()
{
    const auto cost = [this](uint32_t index) {
        const auto effect = m_board.Try(index, true, GetRoomW());
        return effect.worth > 1e-13 ? -effect.worth / std::max(effect.watts, NO_WATTS) : NEVER;
    };
    ThrowGreedily(cost, -m_valuation.GetPrice(), [] { return false; });
}

void
Knapsack::Fit(Selection& selection)
{
    m_board.Attach(selection);
    Trim();
    Fill();
}

std::vector<Knapsack::Offer>
Knapsack::ListOffers(bool on)
{
    std::vector<Offer> offers;
    for (uint32_t i = 0; i < m_board.switches.size(); ++i)
    {
        const auto effect = m_board.Try(i, on, m_budgetW);
        if (on ? effect.watts > 0 && effect.worth > 0 : effect.watts < 0)
        {
            offers.push_back({effect.worth / effect.watts, std::abs(effect.watts), i});
        }
    }
    std::sort(offers.begin(), offers.end(), [on](const Offer& a, const Offer& b) {
        return a.ratio != b.ratio ? (a.ratio > b.ratio) == on : a.index < b.index;
    });
    return offers;
}

bool
Knapsack::Exchange(Selection& selection)
{
    const auto wanted = ListOffers(true);
    if (wanted.empty() || wanted.front().ratio <= m_valuation.GetPrice())
    {
        return false;
    }

    // Take each offer that is worth more than the cheapest watts that are left to pay for it.
    const auto spare = ListOffers(false);
    std::vector<uint32_t> taken;
    auto next = spare.begin();
    double room = GetRoomW();
    double roomRatio = 0;
    for (const auto& offer : wanted)
    {
        auto payer = next;
        double gathered = room;
        double ratio = roomRatio;
        double loss = std::min(room, offer.watts) * roomRatio;
        for (; gathered < offer.watts && payer != spare.end(); ++payer)
        {
            ratio = payer->ratio;
            loss += ratio * std::min(payer->watts, offer.watts - gathered);
            gathered += payer->watts;
        }
        if (gathered >= offer.watts && offer.ratio * offer.watts > loss)
        {
            taken.push_back(offer.index);
            next = payer;
            room = gathered - offer.watts;
            roomRatio = ratio;
        }
    }
    if (taken.empty())
    {
        return false;
    }

    const auto profit = [this] {
        return m_board.GetWorth() - m_valuation.GetPrice() * m_board.GetDrawW();
    };
    const double before = profit();
    const Selection saved = selection;
    for (uint32_t index : taken)
    {
        if (m_board.Try(index, true, NEVER).worth > 0)
        {
            m_board.Commit();
        }
    }
    Trim();
    Fill();
    if (profit() > before + 1e-12 * std::abs(before))
    {
        return true;
    }
    selection = saved;
    m_board.Attach(selection);
    return false;
}

void
Knapsack::Shake(Selection& selection, uint32_t count, SplitMix& random)
{
    m_board.Attach(selection);
    const bool on = random.Uniform() < 0.7;
    const auto offers = ListOffers(on);
    for (uint32_t i = 0; i < count && !offers.empty(); ++i)
    {
        // Those near the margin are the likeliest to have been decided wrongly.
        const double rank = std::pow(random.Uniform(), 3);
        const uint32_t index = offers[static_cast<std::size_t>(rank * offers.size())].index;
        m_board.Try(index, on, NEVER);
        m_board.Commit();
        m_pinned[m_board.switches[index].ap] = 1;
    }
    Trim();
    Fill();
    std::fill(m_pinned.begin(), m_pinned.end(), 0);
}

} // namespace ns3::cellfree

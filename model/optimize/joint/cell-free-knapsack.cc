// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-knapsack.h"

#include "../mmse/cell-free-central-selection.h"
#include "../mmse/cell-free-local-selection.h"
#include "../shaped/cell-free-shaped-selection.h"
#include "cell-free-selection.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::cellfree
{

namespace
{

/// The cost of a switch that must not be thrown, and a limit that nothing reaches.
constexpr double NEVER = std::numeric_limits<double>::infinity();

/// Stands for a draw of 0 in a divisor.
constexpr double NO_WATTS = 1e-15;

/// The share by which rounding may pass the budget. It is below the slack of IsWithinBudget().
constexpr double BUDGET_SLACK = 1e-13;

/// A draw under this share of the budget means that all is off, where efficiency has no value.
constexpr double LEAST_DRAW_SHARE = 1e-9;

/// A worth below this is rounding, and switches nothing on.
constexpr double LEAST_WORTH = 1e-13;

/// An exchange is kept if it raises the profit by more than this share.
constexpr double LEAST_EXCHANGE_GAIN = 1e-12;

/// The share of shakes that switch on. The others switch off.
constexpr double SHAKE_ON_SHARE = 0.7;

/// A shake picks the rank of an offer as a uniform draw to this power, so half of its picks are in
/// the first eighth.
constexpr int SHAKE_RANK_EXPONENT = 3;

} // namespace

template <typename AnySelection>
Knapsack<AnySelection>::Knapsack(const Problem& problem,
                                 const LinkModel& model,
                                 const SinrWorth& sinrWorth)
    : m_sinrWorth(sinrWorth),
      m_budgetW(problem.GetBudgetW()),
      m_switches(model, problem.GetSettings().powerModel, sinrWorth),
      m_pinned(model.GetNAps())
{
}

template <typename AnySelection>
double
Knapsack<AnySelection>::GetRoomW() const
{
    return m_budgetW * (1 + BUDGET_SLACK) - m_switches.GetDrawW();
}

template <typename AnySelection>
template <typename Cost, typename Done>
void
Knapsack<AnySelection>::ThrowGreedily(Cost cost, double limit, Done done)
{
    const auto push = [&](double value, uint32_t index) {
        if (value < limit)
        {
            m_heap.emplace_back(value, index);
            std::push_heap(m_heap.begin(), m_heap.end(), std::greater<>());
        }
    };
    const auto offer = [&](uint32_t ap) {
        for (uint32_t i = m_switches.GetFirstSwitch(ap); i < m_switches.GetFirstSwitch(ap + 1); ++i)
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
            m_switches.Commit();
            offer(m_switches.GetAll()[index].ap); // Its shared charges have changed
        }
        else
        {
            push(value, index);
        }
    }
}

template <typename AnySelection>
void
Knapsack<AnySelection>::Trim()
{
    // Watts saved beyond the excess count for nothing, so a small excess is met with small things.
    const auto costOfExcess = [this](uint32_t index) {
        const auto effect = m_switches.Try(index, false, 0);
        const double saved = std::min(-effect.watts, std::max(-GetRoomW(), NO_WATTS));
        return saved > 0 ? -effect.worth / saved : NEVER;
    };
    const auto fits = [this] { return GetRoomW() >= 0; };
    ThrowGreedily(costOfExcess, NEVER, fits);
    if (m_sinrWorth.GetPrice() > 0)
    {
        const auto cost = [this](uint32_t index) {
            const auto effect = m_switches.Try(index, false, 0);
            const bool leavesSome =
                m_switches.GetDrawW() + effect.watts > LEAST_DRAW_SHARE * m_budgetW;
            return effect.watts < 0 && leavesSome ? effect.worth / effect.watts : NEVER;
        };
        ThrowGreedily(cost, m_sinrWorth.GetPrice(), [] { return false; });
    }
    if (!fits())
    {
        std::fill(m_pinned.begin(), m_pinned.end(), 0);
        ThrowGreedily(costOfExcess, NEVER, fits);
    }
}

template <typename AnySelection>
void
Knapsack<AnySelection>::Fill()
{
    const auto cost = [this](uint32_t index) {
        const auto effect = m_switches.Try(index, true, GetRoomW());
        return effect.worth > LEAST_WORTH ? -effect.worth / std::max(effect.watts, NO_WATTS)
                                          : NEVER;
    };
    ThrowGreedily(cost, -m_sinrWorth.GetPrice(), [] { return false; });
}

template <typename AnySelection>
void
Knapsack<AnySelection>::Fit(AnySelection& selection)
{
    m_switches.Attach(selection);
    Trim();
    Fill();
}

template <typename AnySelection>
std::vector<typename Knapsack<AnySelection>::Offer>
Knapsack<AnySelection>::ListOffers(bool on)
{
    std::vector<Offer> offers;
    for (uint32_t i = 0; i < m_switches.GetAll().size(); ++i)
    {
        const auto effect = m_switches.Try(i, on, m_budgetW);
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

template <typename AnySelection>
bool
Knapsack<AnySelection>::Exchange(AnySelection& selection)
{
    const auto wanted = ListOffers(true);
    if (wanted.empty() || wanted.front().ratio <= m_sinrWorth.GetPrice())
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
        return m_switches.GetWorth() - m_sinrWorth.GetPrice() * m_switches.GetDrawW();
    };
    const double before = profit();
    m_saved = selection;
    for (uint32_t index : taken)
    {
        if (m_switches.Try(index, true, NEVER).worth > 0)
        {
            m_switches.Commit();
        }
    }
    Trim();
    Fill();
    if (profit() > before + LEAST_EXCHANGE_GAIN * std::abs(before))
    {
        return true;
    }
    selection = *m_saved;
    m_switches.Attach(selection);
    return false;
}

template <typename AnySelection>
void
Knapsack<AnySelection>::Shake(AnySelection& selection, uint32_t count, SplitMix& random)
{
    m_switches.Attach(selection);
    const bool on = random.Uniform() < SHAKE_ON_SHARE;
    const auto offers = ListOffers(on);
    for (uint32_t i = 0; i < count && !offers.empty(); ++i)
    {
        // Those near the margin are the likeliest to have been decided wrongly.
        const double rank = std::pow(random.Uniform(), SHAKE_RANK_EXPONENT);
        const uint32_t index = offers[static_cast<std::size_t>(rank * offers.size())].index;
        m_switches.Try(index, on, NEVER);
        m_switches.Commit();
        m_pinned[m_switches.GetAll()[index].ap] = 1;
    }
    Trim();
    Fill();
    std::fill(m_pinned.begin(), m_pinned.end(), 0);
}

template class Knapsack<Selection>;
template class Knapsack<ShapedSelection>;
template class Knapsack<CentralSelection>;
template class Knapsack<LocalSelection>;

} // namespace ns3::cellfree

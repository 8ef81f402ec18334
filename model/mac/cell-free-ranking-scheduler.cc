// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-ranking-scheduler.h"

#include "../radio/cell-free-turns.h"

#include <algorithm>
#include <tuple>

namespace ns3::cellfree
{

namespace
{

/// The turns that a user can make up for, after it was idle or its pilot was taken.
constexpr uint64_t MOST_TURNS_BEHIND = 2;

/// A user that would have no rate among a slot's users waits for other company, so many times.
/// Then it gets a slot with fewer others.
constexpr uint32_t MOST_DEFERRALS = 3;

/// How often one slot is filled anew for that.
constexpr int MOST_REFILLS = 2;

/// The weight of a turn in a user's slot se, whose companions differ from turn to turn.
constexpr double TURN_WEIGHT = 0.25;

/// The rounds over which the mean se is smoothed, and for which a debt is remembered.
constexpr double MEMORY_ROUNDS = 20;

enum class Urgency
{
    OVERDUE,
    IN_DEBT,
    USUAL
};

} // namespace

NS_OBJECT_ENSURE_REGISTERED(RankingScheduler);

TypeId
RankingScheduler::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::RankingScheduler")
                            .SetParent<SlotScheduler>()
                            .SetGroupName("CellFree");
    return tid;
}

uint32_t
RankingScheduler::GetMostUsers(uint32_t usersPerSlot) const
{
    return usersPerSlot;
}

bool
RankingScheduler::KeepsTurnsEqual() const
{
    return false;
}

void
RankingScheduler::Promise(LinkDirection direction, RealVector meanSe)
{
    m_ledgers[direction].promised = std::move(meanSe);
}

void
RankingScheduler::NotifyDecoded(LinkDirection direction, uint32_t user, double se)
{
    if (auto& records = m_ledgers[direction].records; user < records.size())
    {
        Record& record = records[user];
        record.debt = std::max(record.debt - se, -record.slotSe); // One turn ahead at most
    }
}

double
RankingScheduler::Ledger::GetPromised(uint32_t user) const
{
    return user < promised.size() ? promised[user] : 0;
}

RealVector
RankingScheduler::GuessSe(const SlotView& /* view */, LinkDirection direction)
{
    const auto& records = m_ledgers[direction].records;
    RealVector se(records.size());
    std::transform(records.begin(), records.end(), se.data(), std::mem_fn(&Record::slotSe));
    return se;
}

std::vector<uint32_t>
RankingScheduler::Rank(const SlotView& view, LinkDirection direction)
{
    Ledger& ledger = m_ledgers[direction];
    std::vector<uint32_t> users;
    std::vector<uint32_t> loads(view.GetPilotLength());
    for (uint32_t k : view.GetWaitingUsers(direction))
    {
        if (view.IsServed(direction, k))
        {
            users.push_back(k);
            ++loads[view.GetPilot(k)];
            ledger.records.resize(std::max<std::size_t>(ledger.records.size(), k + 1));
        }
    }
    const double round = static_cast<double>(users.size()) / view.GetUsersPerSlot();
    std::vector<std::tuple<Urgency, double, uint64_t, uint32_t>> keys;
    keys.reserve(users.size());
    for (uint32_t k : users)
    {
        Record& record = ledger.records[k];
        record.turns =
            std::max(record.turns + MOST_TURNS_BEHIND, ledger.mostTurns) - MOST_TURNS_BEHIND;
        const double promised = ledger.GetPromised(k);
        if (record.lastSlot == 0 ||
            record.waited >= OVERDUE_ROUNDS * std::max<double>(round, loads[view.GetPilot(k)]))
        {
            keys.emplace_back(Urgency::OVERDUE, -1.0 * record.waited, record.lastSlot, k);
        }
        else if (promised > 0 && record.futile <= MOST_DEFERRALS && record.debt > 0)
        {
            keys.emplace_back(Urgency::IN_DEBT, -record.debt / promised, record.lastSlot, k);
        }
        else
        {
            keys.emplace_back(Urgency::USUAL,
                              -GetPriority(view, direction, k, record),
                              record.lastSlot,
                              k);
        }
    }
    std::sort(keys.begin(), keys.end());
    std::transform(keys.begin(), keys.end(), users.begin(), [](const auto& key) {
        return std::get<3>(key);
    });
    return users;
}

std::vector<uint32_t>
RankingScheduler::PickUsers(const SlotView& view, LinkDirection direction)
{
    const std::vector<uint32_t> ranked = Rank(view, direction);
    if (ranked.empty())
    {
        return {};
    }
    Ledger& ledger = m_ledgers[direction];
    const auto getPilot = [&view](uint32_t k) { return view.GetPilot(k); };
    std::vector<uint32_t> candidates = ranked;
    std::vector<uint32_t> picked;
    RealVector se;
    // Thinning a crowded slot costs more users their turn, so it has to be rarer.
    const std::size_t places = std::min<std::size_t>(view.GetUsersPerSlot(), ranked.size());
    const std::size_t patience =
        MOST_DEFERRALS * std::max<std::size_t>(1, places / view.GetPilotLength());
    for (int refills = 0; refills <= MOST_REFILLS && !candidates.empty(); ++refills)
    {
        picked = FillSlot(candidates, getPilot, view.GetPilotLength(), view.GetUsersPerSlot());

        // The MAC is about to rate the same set, so under the dear combiners this costs no more.
        se = view.GetExpectedSe(direction, picked);
        const std::size_t before = candidates.size();
        for (uint32_t k : picked)
        {
            if (se[k] == 0 && ledger.records[k].futile < patience)
            {
                ++ledger.records[k].futile;
                candidates.erase(std::find(candidates.begin(), candidates.end(), k));
            }
        }
        if (candidates.size() == before)
        {
            break;
        }
    }
    const auto drowned =
        std::find_if(picked.begin(), picked.end(), [&](uint32_t k) { return se[k] == 0; });
    if (drowned != picked.end() && view.GetExpectedSe(direction, {*drowned})[*drowned] > 0)
    {
        std::rotate(picked.begin(), drowned, std::next(drowned));
        while (se[picked.front()] == 0 && picked.size() > 1)
        {
            picked.resize(picked.size() / 2);
            se = view.GetExpectedSe(direction, picked);
        }
    }
    Book(ledger, ranked, picked, se);
    return picked;
}

void
RankingScheduler::Book(Ledger& ledger,
                       const std::vector<uint32_t>& ranked,
                       const std::vector<uint32_t>& picked,
                       const RealVector& se)
{
    ++ledger.slots;
    const double memory =
        MEMORY_ROUNDS * static_cast<double>(ranked.size()) / static_cast<double>(picked.size());
    for (uint32_t k : ranked)
    {
        Record& record = ledger.records[k];
        const double promised = ledger.GetPromised(k);
        ++record.waited;
        record.meanSe += (se[k] - record.meanSe) / memory;
        record.debt = std::min(record.debt + promised, memory * promised);
    }
    for (uint32_t k : picked)
    {
        Record& record = ledger.records[k];
        ledger.mostTurns = std::max(ledger.mostTurns, ++record.turns);
        record.lastSlot = ledger.slots;
        record.waited = 0;
        record.futile = se[k] > 0 ? 0 : record.futile + 1;
        if (se[k] > 0)
        {
            record.slotSe += (record.slotSe > 0 ? TURN_WEIGHT : 1) * (se[k] - record.slotSe);
        }
        else
        {
            // A turn that it could not use must not bring it straight back.
            record.meanSe += record.slotSe / memory;
        }
    }
}

} // namespace ns3::cellfree

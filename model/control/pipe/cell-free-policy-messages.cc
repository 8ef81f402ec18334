// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-policy-messages.h"

#include "../../base/cell-free-require.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// Stands for no link. It is finite for the sake of learning, and too weak to change a sum.
constexpr double NO_LINK_DB = -400;

std::size_t
CountMostAntennas(const Snapshot& snapshot)
{
    const auto& adcs = snapshot.GetAdcs();
    return std::max_element(adcs.begin(),
                            adcs.end(),
                            [](const auto& a, const auto& b) { return a.size() < b.size(); })
        ->size();
}

std::string
DescribeShape(const std::vector<std::size_t>& shape)
{
    std::string text;
    for (std::size_t size : shape)
    {
        text += (text.empty() ? "" : ", ") + std::to_string(size);
    }
    return '(' + text + (shape.size() == 1 ? ",)" : ")");
}

RealVector
ReadPower(const PipeMessage& action, std::size_t users)
{
    const auto found = action.fields.find("power");
    Require(found != action.fields.end(),
            "the action has no power; give a number from 0 to 1 for each of the ",
            users,
            " users");
    const PipeMessage::Field& power = found->second;
    Require(!power.holdsBytes && power.shape == std::vector{users},
            "power has the shape ",
            DescribeShape(power.shape),
            "; give a real number for each user, in the shape ",
            DescribeShape({users}));
    for (std::size_t k = 0; k < users; ++k)
    {
        Require(power.numbers[k] >= 0 && power.numbers[k] <= 1,
                "power[",
                k,
                "] is ",
                power.numbers[k],
                "; give a share of full power from 0 to 1");
    }
    return RealVector::Map(power.numbers.data(), users);
}

/// By user, an AP's antennas in the field.
std::vector<AntennaSet>
ReadAntennas(const PipeMessage::Field& field, uint32_t ap, std::size_t count)
{
    std::vector<AntennaSet> sets(field.shape[2]);
    const char* entry = &field.bytes[ap * field.shape[1] * sets.size()];
    for (std::size_t n = 0; n < field.shape[1]; ++n)
    {
        for (std::size_t k = 0; k < sets.size(); ++k, ++entry)
        {
            Require(*entry == 0 || *entry == 1,
                    "antennas[",
                    ap,
                    ", ",
                    n,
                    ", ",
                    k,
                    "] is neither 0 nor 1");
            Require(*entry == 0 || n < count,
                    "antennas[",
                    ap,
                    ", ",
                    n,
                    ", ",
                    k,
                    "] is on, but that AP has only ",
                    count,
                    " antennas");
            sets[k][n] = *entry == 1;
        }
    }
    return sets;
}

/// An AP's links: its served users with antennas, then others with antennas, then served ones
/// without, up to L.
void
AddLinks(uint32_t ap,
         const std::vector<AntennaSet>& sets,
         const std::vector<bool>& served,
         uint32_t places,
         Allocation& allocation,
         std::size_t& droppedLinks)
{
    const std::size_t first = allocation.links.size();
    for (const auto& [isServed, hasAntennas] :
         {std::pair(true, true), {false, true}, {true, false}})
    {
        for (uint32_t k = 0; k < sets.size(); ++k)
        {
            if (served[k] != isServed || sets[k].any() != hasAntennas)
            {
                continue;
            }
            if (allocation.links.size() - first < places)
            {
                allocation.links.push_back({ap, k, sets[k]});
            }
            else
            {
                droppedLinks += hasAntennas ? 1 : 0;
            }
        }
    }
    std::sort(allocation.links.begin() + first,
              allocation.links.end(),
              [](const Link& a, const Link& b) { return a.user < b.user; });
}

} // namespace

void
DescribeProblem(const Problem& problem, const Allocation& full, PipeMessage& message)
{
    const Snapshot& snapshot = problem.GetSnapshot();
    const std::size_t aps = snapshot.GetNAps();
    const std::size_t users = snapshot.GetNUsers();
    const RealMatrix gainsDb = snapshot.GetGains().transpose().unaryExpr(
        [](double gain) { return std::max(10 * std::log10(gain), NO_LINK_DB); });
    message.AddNumbers("gains_db", {aps, users}, gainsDb.data());
    std::string served(aps * users, 0);
    for (const Link& link : full.links)
    {
        served[link.ap * users + link.user] = 1;
    }
    message.AddBytes("served", {aps, users}, std::move(served));
    const std::vector<double> pilots(snapshot.GetPilots().begin(), snapshot.GetPilots().end());
    message.AddNumbers("pilots", {users}, pilots.data());
    std::vector<double> antennas;
    for (const auto& adcs : snapshot.GetAdcs())
    {
        antennas.push_back(adcs.size());
    }
    message.AddNumbers("antenna_counts", {aps}, antennas.data());
    const double budgetW = problem.GetBudgetW();
    message.AddNumbers("budget_w", {}, &budgetW);
}

Allocation
ReadAction(const PipeMessage& action,
           const Problem& problem,
           Allocation full,
           std::size_t& droppedLinks)
{
    const Snapshot& snapshot = problem.GetSnapshot();
    for (const auto& [name, field] : action.fields)
    {
        Require(name == "power" || name == "antennas",
                "the action has the field '",
                name,
                "'; it takes power, and perhaps antennas");
    }
    full.power = ReadPower(action, snapshot.GetNUsers());
    const auto found = action.fields.find("antennas");
    if (found == action.fields.end())
    {
        return full;
    }
    const std::vector<std::size_t> shape{snapshot.GetNAps(),
                                         CountMostAntennas(snapshot),
                                         snapshot.GetNUsers()};
    Require(found->second.holdsBytes && found->second.shape == shape,
            "antennas has the shape ",
            DescribeShape(found->second.shape),
            "; give a 0 or 1 for each AP, antenna and user, in the shape ",
            DescribeShape(shape));
    std::vector<std::vector<bool>> served(shape[0], std::vector<bool>(shape[2]));
    for (const Link& link : full.links)
    {
        served[link.ap][link.user] = true;
    }
    Allocation allocation{full.power, {}};
    for (uint32_t m = 0; m < shape[0]; ++m)
    {
        AddLinks(m,
                 ReadAntennas(found->second, m, snapshot.GetAdcs()[m].size()),
                 served[m],
                 problem.GetSettings().usersPerAp,
                 allocation,
                 droppedLinks);
    }
    return allocation;
}

} // namespace ns3::cellfree

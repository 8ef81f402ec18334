// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-turns.h"

#include "../base/cell-free-random.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// Halvings that leave a share exact to rounding.
constexpr int BISECTIONS = 60;

std::vector<bool>
FindHeardUsers(const Snapshot& snapshot)
{
    std::vector<bool> heard(snapshot.GetNUsers());
    for (uint32_t k = 0; k < heard.size(); ++k)
    {
        heard[k] = snapshot.GetGains().col(k).maxCoeff() > 0;
    }
    return heard;
}

} // namespace

std::vector<uint32_t>
FillSlot(const std::vector<uint32_t>& ranked,
         const std::function<uint32_t(uint32_t)>& getPilot,
         uint32_t pilotLength,
         uint32_t limit)
{
    std::vector<uint32_t> picked;
    std::vector<uint32_t> seen(pilotLength);
    std::vector<std::pair<uint32_t, uint32_t>>
        passed; // Each with the number ahead of it on its pilot
    for (auto user = ranked.begin(); user != ranked.end() && picked.size() < limit; ++user)
    {
        if (const uint32_t ahead = seen[getPilot(*user)]++; ahead == 0)
        {
            picked.push_back(*user);
        }
        else if (limit > pilotLength)
        {
            passed.emplace_back(ahead, *user);
        }
    }
    std::stable_sort(passed.begin(), passed.end(), [](const auto& a, const auto& b) {
        return a.first < b.first;
    });
    for (auto entry = passed.begin(); entry != passed.end() && picked.size() < limit; ++entry)
    {
        picked.push_back(entry->second);
    }
    return picked;
}

Turns::Turns(std::vector<uint32_t> pilots,
             uint32_t pilotLength,
             uint32_t limit,
             const std::vector<bool>& takesPart)
    : m_pilots(std::move(pilots)),
      m_loads(pilotLength),
      m_limit(limit > 0 ? limit : UINT32_MAX)
{
    for (uint32_t k = 0; k < m_pilots.size(); ++k)
    {
        if (takesPart[k])
        {
            m_users.push_back(k);
            ++m_loads[m_pilots[k]];
        }
    }
    m_slotSize = std::min(m_limit, CountPlaces(m_limit > pilotLength ? UINT32_MAX : 1));
    while (CountPlaces(m_perPilot) < m_slotSize)
    {
        ++m_perPilot;
    }
}

Turns::Turns(const Snapshot& snapshot, uint32_t limit)
    : Turns(snapshot.GetPilots(), snapshot.GetRadio().pilotLength, limit, FindHeardUsers(snapshot))
{
}

uint32_t
Turns::CountPlaces(uint32_t perPilot) const
{
    uint32_t places = 0;
    for (uint32_t load : m_loads)
    {
        places += std::min(load, perPilot);
    }
    return places;
}

bool
Turns::IsLimited() const
{
    return m_slotSize < m_users.size();
}

uint32_t
Turns::GetSlotSize() const
{
    return m_slotSize;
}

double
Turns::GetOverlap() const
{
    return IsLimited() ? (m_slotSize - 1.0) / (static_cast<double>(m_users.size()) - 1) : 1;
}

bool
Turns::SeparatesPilots() const
{
    return IsLimited() && (m_perPilot == 1 || 2 * std::size_t{m_slotSize} <= m_users.size());
}

RealVector
Turns::GetShares() const
{
    // A pilot has all but its last place in every slot. The last ones even the shares out.
    const auto getPlaces = [this](double load, double level) {
        return std::clamp(level * load,
                          std::min(load, m_perPilot - 1.0),
                          std::min<double>(load, m_perPilot));
    };
    double low = 0;
    double high = 1;
    for (int i = 0; i < BISECTIONS && IsLimited(); ++i)
    {
        const double level = (low + high) / 2;
        double places = 0;
        for (uint32_t load : m_loads)
        {
            places += getPlaces(load, level);
        }
        (places < m_slotSize ? low : high) = level;
    }
    RealVector shares = RealVector::Zero(m_pilots.size());
    for (uint32_t k : m_users)
    {
        const double load = m_loads[m_pilots[k]];
        shares[k] = getPlaces(load, high) / load;
    }
    return shares;
}

RealVector
Turns::GetShares(const RealVector& needs, double keptShare) const
{
    RealVector shares = GetShares();
    const RealVector extra = (needs.cwiseMin(1) - shares).cwiseMax(0);
    RealVector spare = RealVector::Constant(m_loads.size(), m_perPilot);
    RealVector wanted = RealVector::Zero(m_loads.size());
    double allSpare = m_slotSize;
    for (uint32_t k : m_users)
    {
        const double kept = std::clamp(needs[k], keptShare * shares[k], shares[k]);
        spare[m_pilots[k]] -= kept;
        allSpare -= kept;
        wanted[m_pilots[k]] += extra[k];
    }
    for (uint32_t k : m_users)
    {
        if (const uint32_t pilot = m_pilots[k]; extra[k] > 0)
        {
            shares[k] += extra[k] *
                         std::clamp(std::min(spare[pilot] / wanted[pilot], allSpare / wanted.sum()),
                                    0.0,
                                    1.0);
        }
    }
    return shares;
}

std::vector<std::vector<uint32_t>>
Turns::DrawSlots(uint32_t slots, uint64_t seed) const
{
    if (!IsLimited())
    {
        return {m_users};
    }
    SplitMix random(seed);
    std::vector<double> due(m_pilots.size()); // The turns so far, and a random fraction
    std::generate(due.begin(), due.end(), [&random] { return random.Uniform(); });
    std::vector<uint32_t> ranked = m_users;
    std::vector<std::vector<uint32_t>> drawn;
    while (true)
    {
        std::sort(ranked.begin(), ranked.end(), [&due](uint32_t a, uint32_t b) {
            return due[a] < due[b];
        });
        if (due[ranked.front()] >= 1 && (drawn.size() >= slots || m_slotSize == 1))
        {
            return drawn;
        }
        drawn.push_back(FillSlot(
            ranked,
            [this](uint32_t k) { return m_pilots[k]; },
            m_loads.size(),
            m_limit));
        for (uint32_t k : drawn.back())
        {
            due[k] = std::floor(due[k]) + 1 + random.Uniform();
        }
    }
}

} // namespace ns3::cellfree

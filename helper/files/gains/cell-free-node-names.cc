// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-node-names.h"

#include "../cell-free-cells.h"
#include "../cell-free-text-file.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::cellfree
{

uint32_t
NodeNames::Add(const std::string& name)
{
    if (const auto known = m_places.find(name); known != m_places.end())
    {
        return known->second;
    }
    // 3, 3.0 and 3e+00 are one node, and so are AP3 and ap3.
    const double value = CellToReal(name).value_or(-1);
    const bool isWhole = value >= 0 && value < 1e15 && value == std::floor(value);
    const std::string plain =
        isWhole ? std::to_string(static_cast<uint64_t>(value)) : ToLower(name);
    const auto [entry, isNew] = m_places.emplace(plain, m_names.size());
    const uint32_t place = entry->second;
    if (isNew)
    {
        m_names.push_back(isWhole ? plain : name);
    }
    m_places.emplace(name, place);
    return place;
}

const std::string&
NodeNames::GetName(uint32_t place) const
{
    return m_names[place];
}

uint32_t
NodeNames::GetCount() const
{
    return m_names.size();
}

NodeNames::Numbering
NodeNames::Number(const std::string& role) const
{
    const auto getStem = [](const std::string& name) {
        return ToLower(name.substr(0, name.find_last_not_of("0123456789") + 1));
    };
    const std::string stem = getStem(m_names.front());
    Numbering result{std::vector<uint32_t>(GetCount()), GetCount(), {}, ""};
    std::iota(result.numbers.begin(), result.numbers.end(), 0);
    std::vector<uint64_t> values;
    for (const auto& name : m_names)
    {
        const auto value =
            getStem(name) == stem ? ToInteger(name.substr(stem.size())) : std::nullopt;
        if (!value)
        {
            // A slip in one name would make a new node in silence.
            const auto isNumbered = [](const std::string& text) {
                return text.back() >= '0' && text.back() <= '9';
            };
            if (std::any_of(m_names.begin(), m_names.end(), isNumbered))
            {
                result.note = Concat(Quote(m_names.front()),
                                     " and ",
                                     Quote(name),
                                     " follow no common pattern, so the ",
                                     GetCount(),
                                     " ",
                                     role,
                                     " are numbered as they appear");
            }
            return result;
        }
        values.push_back(*value);
    }
    std::vector<uint32_t> order = result.numbers;
    std::stable_sort(order.begin(), order.end(), [&](uint32_t a, uint32_t b) {
        return values[a] < values[b];
    });
    const uint64_t least = values[order.front()];
    const uint64_t most = values[order.back()];
    // Where most numbers are missing, they are ids and no count.
    const bool counts = stem.empty() && least <= 1 && most - least < 2 * uint64_t{GetCount()};
    for (uint32_t rank = 0; rank < GetCount(); ++rank)
    {
        result.numbers[order[rank]] = counts ? values[order[rank]] - least : rank;
    }
    if (counts)
    {
        result.base = least;
        result.count = most - least + 1;
    }
    if (result.count > GetCount())
    {
        result.note = Concat(result.count - GetCount(),
                             " of the ",
                             role,
                             " ",
                             least,
                             " to ",
                             most,
                             " are in no row, and so have no link");
    }
    else if (!counts && stem.empty())
    {
        result.note = Concat("the ",
                             role,
                             " have ids from ",
                             least,
                             " to ",
                             most,
                             ", and are numbered 0 to ",
                             GetCount() - 1,
                             " in that order");
    }
    return result;
}

} // namespace ns3::cellfree

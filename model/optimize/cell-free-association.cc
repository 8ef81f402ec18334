// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-association.h"

#include "../radio/cell-free-require.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

/// The indices of the largest positive values, at most count, largest first.
template <typename Values>
std::vector<uint32_t>
Strongest(const Values& values, std::size_t count)
{
    std::vector<std::pair<double, uint32_t>> ranked;
    ranked.reserve(values.size());
    for (uint32_t i = 0; i < values.size(); ++i)
    {
        if (values[i] > 0)
        {
            ranked.emplace_back(-values[i], i);
        }
    }
    std::vector<uint32_t> indices(std::min(count, ranked.size()));
    std::partial_sort(ranked.begin(), ranked.begin() + indices.size(), ranked.end());
    for (std::size_t i = 0; i < indices.size(); ++i)
    {
        indices[i] = ranked[i].second;
    }
    return indices;
}

} // namespace

void
CheckPlaces(uint64_t aps, uint64_t users, uint64_t usersPerAp)
{
    Require(aps * usersPerAp >= users,
            aps,
            " APs with ",
            usersPerAp,
            " users each cannot serve ",
            users,
            " users; allow at least ",
            (users + aps - 1) / aps,
            " users for each AP");
}

std::vector<std::vector<uint32_t>>
Associate(const RealMatrix& variances, uint32_t usersPerAp)
{
    CheckPlaces(variances.rows(), variances.cols(), usersPerAp);
    std::vector<std::vector<uint32_t>> served(variances.rows());
    std::vector<uint32_t> apCount(variances.cols());
    for (uint32_t m = 0; m < served.size(); ++m)
    {
        served[m] = Strongest(variances.row(m), usersPerAp);
        for (uint32_t k : served[m])
        {
            ++apCount[k];
        }
    }
    for (uint32_t k = 0; k < apCount.size(); ++k)
    {
        if (apCount[k] > 0)
        {
            continue;
        }
        for (uint32_t m : Strongest(variances.col(k), served.size()))
        {
            const auto evicted = std::find_if(served[m].rbegin(),
                                              served[m].rend(),
                                              [&](uint32_t other) { return apCount[other] > 1; });
            if (evicted != served[m].rend())
            {
                --apCount[*evicted];
                *evicted = k;
                ++apCount[k];
                break;
            }
        }
    }
    for (auto& users : served)
    {
        std::sort(users.begin(), users.end());
    }
    return served;
}

} // namespace ns3::cellfree

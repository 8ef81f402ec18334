// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-mmse-starts.h"

#include <algorithm>

namespace ns3::cellfree
{

Allocation
MakeFrugalAllocation(const Problem& problem)
{
    Allocation allocation = problem.GetFullAllocation();
    for (auto& link : allocation.links)
    {
        const AdcList& adcs = problem.GetSnapshot().GetAdcs()[link.ap];
        std::vector<double> drawsW;
        for (std::size_t n = 0; n < adcs.size(); ++n)
        {
            drawsW.push_back(
                problem.GetSettings().powerModel.GetApDrawW(adcs, AntennaSet().set(n), 0));
        }
        const double leastW = *std::min_element(drawsW.begin(), drawsW.end());
        for (std::size_t n = 0; n < adcs.size(); ++n)
        {
            link.antennas[n] = drawsW[n] == leastW;
        }
    }
    return allocation;
}

std::vector<Allocation>
ListLoneUsers(const Problem& problem)
{
    constexpr uint32_t mostUsers = 8; // Among more, one alone is hardly ever the best
    const uint32_t users = problem.GetSnapshot().GetNUsers();
    std::vector<Allocation> starts;
    for (uint32_t k = 0;
         k < users && users <= mostUsers && problem.GetSettings().objective == Objective::SUM_SE;
         ++k)
    {
        Allocation& start = starts.emplace_back(problem.GetFullAllocation());
        start.power = RealVector::Unit(users, k);
    }
    return starts;
}

} // namespace ns3::cellfree

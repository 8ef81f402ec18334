// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-allocation.h"

#include "../base/cell-free-require.h"

#include <cmath>

namespace ns3::cellfree
{

void
Allocation::Check(const Snapshot& snapshot) const
{
    const uint32_t aps = snapshot.GetNAps();
    const uint32_t users = snapshot.GetNUsers();
    Require(power.size() == users, power.size(), " powers for ", users, " users");
    for (uint32_t k = 0; k < users; ++k)
    {
        Require(power[k] >= 0 && power[k] <= 1,
                "user ",
                k,
                " has power ",
                power[k],
                "; it must be from 0 to 1");
    }
    AntennaSet absent; // Those that the last link's AP lacks
    std::size_t lastAntennas = MAX_ANTENNAS;
    std::vector<bool> seen(std::size_t{aps} * users);
    for (const auto& link : links)
    {
        const auto require = [&link](bool condition, const auto&... parts) {
            Require(condition, "the link of AP ", link.ap, " and user ", link.user, parts...);
        };
        require(link.ap < aps && link.user < users,
                " is outside a network of ",
                aps,
                " APs and ",
                users,
                " users");
        const std::size_t antennas = snapshot.GetAdcs()[link.ap].size();
        if (antennas != lastAntennas)
        {
            lastAntennas = antennas;
            absent = ~AntennaSet() << antennas;
        }
        require((link.antennas & absent).none(), " has an antenna past the AP's ", antennas);
        require(std::isfinite(link.weight), " has a weight that is not finite");
        const std::size_t pair = std::size_t{link.ap} * users + link.user;
        require(!seen[pair], " is given twice");
        seen[pair] = true;
    }
}

std::vector<AntennaSet>
Allocation::GetAntennasOn(uint32_t aps) const
{
    std::vector<AntennaSet> on(aps);
    for (const auto& link : links)
    {
        Require(link.ap < aps, "AP ", link.ap, " is outside a network of ", aps, " APs");
        on[link.ap] |= link.antennas;
    }
    return on;
}

} // namespace ns3::cellfree

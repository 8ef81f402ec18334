// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MCS_H
#define CELL_FREE_MCS_H

#include <cstdint>
#include <vector>

namespace ns3::cellfree
{

/// A modulation and coding scheme.
struct Mcs
{
    /// Information bits for each symbol.
    double GetSe() const
    {
        return order * codeRate1024 / 1024;
    }

    uint32_t order;      //!< The bits of a QAM symbol
    double codeRate1024; //!< The code rate times 1024
};

/// Table 5.1.3.1-1, -2 or -3 of 3GPP TS 38.214, by MCS index. @param table 1, 2 or 3
const std::vector<Mcs>& GetMcsTable(uint32_t table);

} // namespace ns3::cellfree

#endif // CELL_FREE_MCS_H

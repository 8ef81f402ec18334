// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LINK_TABLES_H
#define CELL_FREE_LINK_TABLES_H

#include "cell-free-text-file.h"

#include "ns3/cell-free-fading.h"

namespace ns3::cellfree
{

/// What a message says of a value that is no K-factor.
constexpr const char* K_FACTOR_RULE =
    "a K-factor is linear, finite and not negative; turn decibels into 10^(dB/10)";

/// @param notes gets what the reader had to assume @see ReadAngles
Fading ParseAngles(const TextFile& file, const RealMatrix& gains, std::vector<std::string>& notes);

/// A table with the columns ap, user and k_factor. @see ReadKFactors
RealMatrix ParseKFactorTable(const TextFile& file,
                             uint32_t aps,
                             uint32_t users,
                             std::vector<std::string>& notes);

} // namespace ns3::cellfree

#endif // CELL_FREE_LINK_TABLES_H

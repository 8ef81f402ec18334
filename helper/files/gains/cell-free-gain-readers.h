// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_GAIN_READERS_H
#define CELL_FREE_GAIN_READERS_H

#include "../../../model/propagation/cell-free-gain-history.h"
#include "cell-free-gain-scale.h"

#include <functional>
#include <istream>

namespace ns3::cellfree
{

/// What a file of gains holds.
struct LoadedGains
{
    GainHistory history;
    double firstTimeS{0}; //!< Before it there is no link
    std::vector<std::string> notes;

    /// The gains at the file's first time.
    RealMatrix GetFirst() const;
};

/// Reads FILE or FILE:NAME in any form. @see ReadGains
LoadedGains LoadGains(const std::string& pathAndName, GainUnit unit, double noiseW);

/// The same for K-factors, which are the result's first gains. @see ReadKFactors
LoadedGains LoadKFactors(const std::string& pathAndName, uint32_t aps, uint32_t users);

/// The same for an open file, which is read once from its start. MAT-files are opened anew.
LoadedGains ParseAnyGains(std::istream& stream,
                          const std::string& path,
                          const std::string& variable,
                          GainScale& scale);

/// A row for each AP and a column for each user, or the other way round if the labels say so.
LoadedGains ParseWideTable(const TextFile& file, GainScale& scale);

/// Whether one of the first lines is the header of a long table.
bool IsLongTable(const TextFile& file);

/// @param readOn replaces the piece by the file's next lines, or returns false at its end
LoadedGains ParseLongTable(TextFile piece,
                           const std::function<bool(TextFile&)>& readOn,
                           GainScale& scale);

/// Whether two columns count APs and users, with a row for each pair.
bool AreIndexColumns(const RealVector& first, const RealVector& second);

/// The same for the rows of the first time.
bool AreTimedIndexColumns(const RealVector& times,
                          const RealVector& first,
                          const RealVector& second);

/// What a message says about a long table whose columns have no known names.
constexpr const char* UNNAMED_LONG_TABLE = "this looks like a long table with a row for each pair; "
                                           "save it as text with the header ap,user,gain";

} // namespace ns3::cellfree

#endif // CELL_FREE_GAIN_READERS_H

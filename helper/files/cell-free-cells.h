// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CELLS_H
#define CELL_FREE_CELLS_H

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::cellfree
{

using Cells = std::vector<std::string>;

/// A cell's value, with a decimal point or a decimal comma.
std::optional<double> CellToReal(std::string cell);

/// Whether a cell is a number, or stands where one was meant: a typo in one, or a mark such as
/// #N/A.
bool IsMeantAsNumber(const std::string& cell);

/// The trimmed cells of a line, without their quotes. A space as separator means runs of blanks.
Cells SplitCells(std::string_view line, char separator);

/// The separator that makes numbers of most of these lines: semicolon, tab, comma or space.
char DetectSeparator(const std::vector<std::string_view>& lines);

/// @param list words with a blank between them
bool IsOneOf(std::string_view word, std::string_view list);

} // namespace ns3::cellfree

#endif // CELL_FREE_CELLS_H

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-cells.h"

#include "../../model/base/cell-free-text.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

bool
IsDigit(char c)
{
    return c >= '0' && c <= '9';
}

} // namespace

std::optional<double>
CellToReal(std::string cell)
{
    const auto comma = cell.find(',');
    if (comma != std::string::npos && comma + 1 < cell.size() && IsDigit(cell[comma + 1]))
    {
        cell[comma] = '.';
    }
    return ToReal(cell);
}

bool
IsMeantAsNumber(const std::string& cell)
{
    if (CellToReal(cell) || (cell.size() > 1 && cell[0] == '-' && IsDigit(cell[1])))
    {
        return true;
    }
    const std::string lower = ToLower(cell);
    const auto marks =
        {"na", "n/a", "null", "none", "#n/a", "#div/0!", "#num!", "#value!", "#ref!", "#name?"};
    return std::find(marks.begin(), marks.end(), lower) != marks.end();
}

Cells
SplitCells(std::string_view line, char separator)
{
    const bool byBlanks = separator == ' ';
    Cells cells;
    std::string cell;
    bool inQuotes = false;
    bool hadQuotes = false;
    const auto endCell = [&] {
        if (!byBlanks || hadQuotes || !cell.empty())
        {
            cells.emplace_back(Trim(cell));
        }
        cell.clear();
        hadQuotes = false;
    };
    for (char c : line)
    {
        if (c == '"' && (hadQuotes || Trim(cell).empty()))
        {
            inQuotes = !inQuotes;
            hadQuotes = true;
        }
        else if (!inQuotes && (c == separator || (byBlanks && c == '\t')))
        {
            endCell();
        }
        else
        {
            cell += c;
        }
    }
    endCell();
    return cells;
}

char
DetectSeparator(const std::vector<std::string_view>& lines)
{
    // A line counts fully if all its cells but a leading name are numbers, and a little if it
    // splits.
    const auto rate = [](std::string_view line, char separator) {
        Cells cells = SplitCells(line, separator);
        cells.erase(std::remove(cells.begin(), cells.end(), ""), cells.end());
        if (cells.size() < 2)
        {
            return 0;
        }
        const auto isNumber = [](const std::string& cell) { return CellToReal(cell).has_value(); };
        const bool startsWell =
            isNumber(cells[0]) || (!IsMeantAsNumber(cells[0]) && cells[0].back() != ',');
        return startsWell && std::all_of(cells.begin() + 1, cells.end(), isNumber) ? 100 : 1;
    };
    constexpr std::size_t sample = 20;
    char best = ',';
    int bestRating = 0;
    for (char separator : {';', '\t', ',', ' '})
    {
        int rating = 0;
        for (std::size_t i = lines.size() - std::min(lines.size(), sample); i < lines.size(); ++i)
        {
            rating += rate(lines[i], separator);
        }
        // Blanks also occur inside names and titles, so splitting alone does not speak for them.
        if (rating > bestRating && (separator != ' ' || rating >= 100 || lines.size() == 1))
        {
            best = separator;
            bestRating = rating;
        }
    }
    return best;
}

bool
IsOneOf(std::string_view word, std::string_view list)
{
    return !word.empty() &&
           (' ' + std::string(list) + ' ').find(' ' + std::string(word) + ' ') != std::string::npos;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-table.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::cellfree
{

namespace
{

/// The number of cells up to the last one that is not empty.
std::size_t
GetFilledWidth(const Cells& cells)
{
    const auto last =
        std::find_if(cells.rbegin(), cells.rend(), [](const auto& cell) { return !cell.empty(); });
    return cells.rend() - last;
}

} // namespace

bool
IsCommentLine(std::string_view line)
{
    const auto start = line.find_first_not_of(" \t\"");
    if (start == std::string_view::npos || (line[start] != '#' && line[start] != '%'))
    {
        return false;
    }
    const auto end = line.find_first_of(" \t\",;", start);
    return !IsMeantAsNumber(std::string(line.substr(start, end - start))); // Such as #N/A
}

std::string_view
CutRemark(std::string_view line)
{
    const auto mark = line.find_first_of("#%");
    const auto last =
        mark == std::string_view::npos || mark == 0 ? mark : line.find_last_not_of(" \t", mark - 1);
    const bool isRemark = last < mark && last + 1 < mark && line[last] >= '0' &&
                          line[last] <= '9' && mark + 1 < line.size();
    return isRemark && !IsMeantAsNumber(
                           std::string(line.substr(mark, line.find_first_of(" \t", mark) - mark)))
               ? line.substr(0, last + 1)
               : line;
}

bool
IsSummaryName(std::string_view name)
{
    const std::string lower = ToLower(name);
    return lower == "total" || lower == "sum" || lower == "mean" || lower == "average";
}

Table::Table(const TextFile& source)
    : file(source)
{
    std::optional<char> declared;
    std::vector<std::string_view> texts;
    std::vector<std::pair<std::size_t, std::string_view>> comments;

    for (std::size_t i = 0; i < file.lines.size(); ++i)
    {
        const std::string_view line = file.lines[i];
        if (texts.empty() && line.size() == 5 && ToLower(line.substr(0, 4)) == "sep=")
        {
            declared = line[4];
        }
        else if (IsCommentLine(line))
        {
            comments.emplace_back(i + 1, line.substr(line.find_first_of("#%") + 1));
        }
        else if (line.find_first_not_of(" \t,;\"") != std::string_view::npos)
        {
            texts.push_back(CutRemark(line));
            rows.push_back({i + 1, {}});
        }
    }
    if (rows.empty())
    {
        file.Fail(0, "the file is empty; it needs a table of numbers");
    }
    const char separator = declared ? *declared : DetectSeparator(texts);
    for (std::size_t i = 0; i < rows.size(); ++i)
    {
        rows[i].cells = SplitCells(texts[i], separator);
    }

    std::vector<Row> candidates = TakePreamble();
    const std::size_t firstLine = rows.empty() ? 0 : rows.front().line;
    const bool fromComment = candidates.empty();
    if (fromComment)
    {
        // NumPy writes its header as a comment.
        for (const auto& [line, text] : comments)
        {
            if (line < firstLine && !Trim(text).empty())
            {
                candidates = {{line, SplitCells(Trim(text), separator)}};
            }
        }
    }
    ChooseHeader(candidates);
    headerIsComment = fromComment && !header.empty();
    DropEmptyEdges();
    CheckShape();
}

std::vector<Table::Row>
Table::TakePreamble()
{
    const auto countNumbers = [](const Cells& cells) {
        return std::count_if(cells.begin(), cells.end(), IsMeantAsNumber);
    };
    const std::size_t width = GetFilledWidth(rows.back().cells);
    const bool named = !rows.back().cells.empty() && !IsMeantAsNumber(rows.back().cells.front());
    std::size_t count = 0;
    for (; count < rows.size(); ++count)
    {
        // A row with numbers is a title only if it cannot be a row of data with a mistake in it.
        const Cells& cells = rows[count].cells;
        const auto numbers = countNumbers(cells);
        const auto words = static_cast<std::ptrdiff_t>(cells.size()) - numbers -
                           std::count(cells.begin(), cells.end(), "");
        const bool startsWithWord =
            words > 0 && !cells.front().empty() && !IsMeantAsNumber(cells.front());
        const bool wordy = words > numbers || (startsWithWord && (!named || words > 1));
        const bool headerFollows =
            count + 2 < rows.size() && countNumbers(rows[count + 1].cells) == 0;
        // A column of remarks need not be filled in every row.
        const Cells& last = rows.back().cells;
        const bool likeLast =
            cells.size() == last.size() && countNumbers(last) > 0 &&
            std::equal(cells.begin(), cells.end(), last.begin(), [](const auto& a, const auto& b) {
                return IsMeantAsNumber(a) || !IsMeantAsNumber(b);
            });
        const bool fits = GetFilledWidth(cells) == width || likeLast;
        if (numbers > 0 && !(wordy && (!fits || headerFollows)))
        {
            break;
        }
    }
    std::vector<Row> preamble(rows.begin(), rows.begin() + count);
    rows.erase(rows.begin(), rows.begin() + count);
    return preamble;
}

void
Table::ChooseHeader(const std::vector<Row>& candidates)
{
    std::size_t width = 0;
    for (const auto& row : rows)
    {
        width = std::max(width, GetFilledWidth(row.cells));
    }
    for (const auto& candidate : candidates)
    {
        Cells names(candidate.cells.begin(),
                    candidate.cells.begin() + GetFilledWidth(candidate.cells));
        // R gives its column of row names no header cell.
        if (names.size() + 1 == width &&
            (HoldsNames(0) ||
             (rows.size() > 1 && GetColumn(0).front() == "1" && IsCounting(GetColumn(0)))))
        {
            names.insert(names.begin(), "");
        }
        // A row of units, such as "m,m", does not replace the names above it.
        const bool distinct = std::set(names.begin(), names.end()).size() == names.size();
        const bool fits =
            rows.empty() || names.size() == width ||
            (names.size() > 1 && (names.size() == GetFilledWidth(rows.front().cells) ||
                                  names.size() == rows.front().cells.size()));
        if (fits && (header.empty() || distinct))
        {
            headerLine = candidate.line;
            header = names;
        }
    }
    for (auto& name : header)
    {
        name = ToLower(name);
        std::replace_if(
            name.begin(),
            name.end(),
            [](char c) { return c == ' ' || c == '-'; },
            '_');
    }
}

void
Table::DropEmptyEdges()
{
    std::size_t width = header.size();
    std::size_t margin = rows.empty() ? 0 : std::string::npos;
    for (const auto& row : rows)
    {
        const auto first = std::find_if(row.cells.begin(), row.cells.end(), [](const auto& cell) {
            return !cell.empty();
        });
        margin = std::min<std::size_t>(margin, first - row.cells.begin());
        width = std::max(width, GetFilledWidth(row.cells));
    }
    for (std::size_t column = 0; column < std::min(margin, header.size()); ++column)
    {
        margin = header[column].empty() ? margin : column;
    }
    for (auto& row : rows)
    {
        row.cells.resize(std::min(row.cells.size(), width));
        row.cells.erase(row.cells.begin(), row.cells.begin() + std::min(margin, row.cells.size()));
    }
    header.erase(header.begin(), header.begin() + std::min(margin, header.size()));
}

void
Table::CheckShape() const
{
    if (!rows.empty() && !rows.back().cells.empty() && IsSummaryName(rows.back().cells.front()))
    {
        file.Fail(rows.back().line,
                  "the row ",
                  Quote(rows.back().cells.front()),
                  " sums up the others; take it out");
    }
    char decimalMark = 0;
    for (const auto& row : rows)
    {
        if (row.cells.size() != GetWidth())
        {
            file.Fail(row.line,
                      "this row has ",
                      row.cells.size(),
                      " cells, but line ",
                      header.empty() ? rows.front().line : headerLine,
                      " has ",
                      GetWidth(),
                      "; all rows need the same number");
        }
        for (const auto& cell : row.cells)
        {
            const auto mark = cell.find_first_of(".,");
            if (mark != std::string::npos && cell[mark] != decimalMark && CellToReal(cell))
            {
                if (decimalMark != 0)
                {
                    file.Fail(row.line,
                              Quote(cell),
                              " has another decimal mark than the numbers before it; "
                              "use points or commas throughout, and no thousands separators");
                }
                decimalMark = cell[mark];
            }
        }
    }
}

std::size_t
Table::GetWidth() const
{
    return !header.empty() || rows.empty() ? header.size() : rows.front().cells.size();
}

double
Table::GetNumber(const Row& row, std::size_t column) const
{
    const std::string& cell = row.cells[column];
    const auto value = CellToReal(cell);
    if (!value || std::isnan(*value))
    {
        file.Fail(row.line,
                  "cell ",
                  column + 1,
                  " is ",
                  cell.empty() ? "empty" : Quote(cell),
                  "; it must be a number");
    }
    return *value;
}

uint32_t
Table::GetIndex(const Row& row, std::size_t column, uint32_t count, const char* what) const
{
    const double value = GetNumber(row, column);
    if (!(value >= 0 && value < count && value == std::floor(value)))
    {
        file.Fail(row.line,
                  what,
                  " is ",
                  Quote(row.cells[column]),
                  "; it must be a whole number from 0 to ",
                  count - 1);
    }
    return static_cast<uint32_t>(value);
}

std::optional<std::size_t>
Table::FindColumn(const std::string& name) const
{
    const auto column = std::find(header.begin(), header.end(), name);
    if (column == header.end())
    {
        return std::nullopt;
    }
    if (std::count(column, header.end(), name) > 1)
    {
        file.Fail(headerLine, "two columns are named ", name, "; keep one");
    }
    return column - header.begin();
}

bool
Table::IsCounting(const Cells& cells)
{
    const double first = cells.empty() ? -1 : CellToReal(cells.front()).value_or(-1);
    for (std::size_t i = 0; i < cells.size(); ++i)
    {
        if (CellToReal(cells[i]) != first + i)
        {
            return false;
        }
    }
    return first == 0 || first == 1;
}

Cells
Table::GetColumn(std::size_t column) const
{
    Cells cells;
    for (const auto& row : rows)
    {
        cells.push_back(column < row.cells.size() ? row.cells[column] : "");
    }
    return cells;
}

bool
Table::IsLabelled(std::size_t column) const
{
    const auto labels = {"",
                         "ap",
                         "aps",
                         "ap_id",
                         "comment",
                         "comments",
                         "id",
                         "index",
                         "name",
                         "node",
                         "note",
                         "notes",
                         "receiver",
                         "remark",
                         "remarks",
                         "row",
                         "rx",
                         "unnamed:_0"};
    if (column >= header.size() || headerIsComment ||
        std::find(labels.begin(), labels.end(), header[column]) == labels.end() ||
        (header[column].empty() && column > 0))
    {
        return false;
    }
    // A name is no fraction and not negative, so such a cell shows a column of values.
    const Cells cells = GetColumn(column);
    return std::none_of(cells.begin(), cells.end(), [](const std::string& cell) {
        const double value = CellToReal(cell).value_or(0);
        return value < 0 || value != std::floor(value);
    });
}

bool
Table::HoldsNames(std::size_t column) const
{
    const Cells cells = GetColumn(column);
    return IsLabelled(column) ||
           (!cells.empty() && std::none_of(cells.begin(), cells.end(), IsMeantAsNumber) &&
            std::count(cells.begin(), cells.end(), "") == 0);
}

} // namespace ns3::cellfree

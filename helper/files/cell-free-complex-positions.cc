// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-layout-parsers.h"
#include "cell-free-table.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

/// Reads 3+4i, 3-4j, 3+-4j and 4j.
std::optional<Vector>
ToComplex(std::string cell)
{
    if (cell.size() < 2 || (cell.back() != 'i' && cell.back() != 'j'))
    {
        return std::nullopt;
    }
    cell.pop_back();
    std::size_t sign = 1;
    while (sign < cell.size() && ((cell[sign] != '+' && cell[sign] != '-') ||
                                  cell[sign - 1] == 'e' || cell[sign - 1] == 'E'))
    {
        ++sign;
    }
    sign = sign < cell.size() ? sign : 0;
    const auto x = sign > 0 ? CellToReal(cell.substr(0, sign)) : 0.0;
    const auto y = CellToReal(cell.substr(sign + (cell[sign] == '+' ? 1 : 0)));
    return x && y ? std::optional(Vector(*x, *y, 0)) : std::nullopt;
}

/// The cells of a line, with Octave's (3,4) and MATLAB's 3 + 4i written as 3+4i.
Cells
SplitComplex(const std::string& line)
{
    const bool commaSeparates = line.find(';') == std::string::npos;
    std::string text;
    bool inPair = false;
    bool isPair = false;
    for (std::size_t i = 0; i < line.size() && line[i] != '#' && line[i] != '%'; ++i)
    {
        const char c = line[i];
        if (c == '(' || c == ')')
        {
            text += c == ')' && isPair ? "i " : " ";
            inPair = c == '(';
            isPair = false;
        }
        else if (c == ',' && inPair)
        {
            text += '+';
            isPair = true;
        }
        else if (line.compare(i, 3, " + ") == 0 || line.compare(i, 3, " - ") == 0)
        {
            text += line[i + 1];
            i += 2;
        }
        else if (c != ' ' || !inPair)
        {
            text += c == ';' || c == '"' || (c == ',' && commaSeparates) ? ' ' : c;
        }
    }
    return SplitCells(text, ' ');
}

bool
StartsAsNumber(const std::string& cell)
{
    return cell.find_first_of("0123456789+-.") == 0;
}

} // namespace

std::vector<Vector>
ParseComplexPositions(const TextFile& file)
{
    std::vector<Table::Row> rows;
    for (std::size_t i = 0; i < file.lines.size(); ++i)
    {
        Cells cells = SplitComplex(file.lines[i]);
        const bool isHeader =
            rows.empty() &&
            (cells == Cells{"0"} || // As pandas names a bare column
             (!cells.empty() && !StartsAsNumber(cells.front()) && !ToComplex(cells.back())));
        if (!cells.empty() && !isHeader)
        {
            rows.push_back({i + 1, std::move(cells)});
        }
    }
    // A site's name may be 3i, so the last cells decide.
    if (std::none_of(rows.begin(), rows.end(), [](const Table::Row& row) {
            const auto isFull = [](const std::string& cell) {
                return ToComplex(cell).value_or(Vector()).x != 0;
            };
            return std::any_of(row.cells.begin(), row.cells.end(), isFull) ||
                   (row.cells.size() == 1 && ToComplex(row.cells.front()));
        }))
    {
        return {};
    }
    Cells firsts;
    for (const auto& row : rows)
    {
        firsts.push_back(row.cells.front());
    }
    const bool labelled = (rows.size() > 1 && Table::IsCounting(firsts)) ||
                          std::none_of(firsts.begin(), firsts.end(), StartsAsNumber);
    std::vector<Vector> positions;
    for (const auto& [line, cells] : rows)
    {
        const std::size_t first = labelled ? 1 : 0;
        if (rows.size() > 1 && cells.size() != first + 1)
        {
            file.Fail(line,
                      "complex positions need one x+iy in each row, or all in one row; otherwise "
                      "give columns x, y and z");
        }
        for (std::size_t i = first; i < cells.size(); ++i)
        {
            const auto real = CellToReal(cells[i]);
            const auto position = real ? Vector(*real, 0, 0) : ToComplex(cells[i]);
            if (!position || !std::isfinite(position->GetLength()))
            {
                file.Fail(line, Quote(cells[i]), " is no position such as 120.5+80i");
            }
            positions.push_back(*position);
        }
    }
    return positions;
}

} // namespace ns3::cellfree

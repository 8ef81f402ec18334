// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-parsers.h"
#include "cell-free-table.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// The columns of x, y and perhaps z that the header names, if it does.
std::vector<std::size_t>
FindNamedAxes(const Table& table)
{
    for (const auto& name : table.header)
    {
        for (const char* degrees : {"lat", "latitude", "lon", "long", "lng", "longitude"})
        {
            if (name.substr(0, name.find_first_of("_([")) == degrees && !table.FindColumn("x"))
            {
                table.file.Fail(table.headerLine,
                                "positions are latitude and longitude; project them, and give x "
                                "and y in metres");
            }
        }
    }
    std::vector<std::size_t> axes;
    for (const std::string axis : {"x", "y", "z"})
    {
        std::optional<std::size_t> column;
        for (const char* unit : {"", "_m", "(m)", "_(m)", "[m]", "_[m]"})
        {
            column = column ? column : table.FindColumn(axis + unit);
        }
        if (!column)
        {
            break;
        }
        axes.push_back(*column);
    }
    if (axes.size() < 2 && table.header.size() > 1 && !table.headerIsComment)
    {
        table.file.Fail(table.headerLine,
                        "no columns named x and y; positions need them, and perhaps z, in metres");
    }
    return axes.size() < 2 ? std::vector<std::size_t>() : axes;
}

/// Without a header the columns are x, y and perhaps z, after any names.
std::vector<std::size_t>
FindAxesByOrder(Table& table)
{
    const Table::Row top = table.rows.front();
    const bool hasCorner = top.cells.front().empty();
    const Cells numbers(top.cells.begin() + (hasCorner ? 1 : 0), top.cells.end());
    if (table.rows.size() > 1 && (numbers == Cells{"0", "1"} || numbers == Cells{"0", "1", "2"}))
    {
        table.rows.erase(table.rows.begin()); // The header that pandas gives a bare array
    }
    const bool counting = table.rows.size() > 1 && Table::IsCounting(table.GetColumn(0));
    const std::size_t first =
        hasCorner || table.HoldsNames(0) || (counting && table.GetWidth() == 4) ? 1 : 0;
    const std::size_t count = table.GetWidth() - first;
    if (count < 2 || count > 3)
    {
        table.file.Fail(top.line,
                        "the row has ",
                        count,
                        " numbers; a position is x, y and perhaps z, in metres");
    }
    if (first == 0 && count == 3 && counting)
    {
        table.file.Fail(
            top.line,
            "the first column could be an index or x; add a header such as ap,x,y or x,y,z");
    }
    std::vector<std::size_t> axes{first, first + 1, first + 2};
    axes.resize(count);
    return axes;
}

} // namespace

void
RefuseDegrees(const TextFile& file, std::size_t line, const std::vector<Vector>& positions)
{
    const Vector& origin = positions.front();
    double span = 0;
    for (const auto& position : positions)
    {
        span = std::max({span, std::abs(position.x - origin.x), std::abs(position.y - origin.y)});
    }
    const auto [small, large] = std::minmax({std::abs(origin.x), std::abs(origin.y)});
    if (span > 0 && span < 1 && small <= 90 && large <= 180)
    {
        file.Fail(line,
                  "all positions lie within a metre, so they look like latitude and longitude; "
                  "give x and y in metres");
    }
}

std::vector<Vector>
ParsePositions(const TextFile& file)
{
    Table table(file);
    if (table.rows.empty() || table.rows.size() > MAX_APS)
    {
        file.Fail(0,
                  table.rows.size(),
                  " rows of numbers; it needs 1 to ",
                  MAX_APS,
                  " rows of x and y in metres");
    }
    auto axes = FindNamedAxes(table);
    axes = axes.empty() ? FindAxesByOrder(table) : axes;
    std::vector<Vector> positions;
    for (const auto& row : table.rows)
    {
        std::array<double, 3> values{};
        for (std::size_t i = 0; i < axes.size(); ++i)
        {
            values[i] = table.GetNumber(row, axes[i]);
            if (std::abs(values[i]) > MAX_COORDINATE)
            {
                file.Fail(row.line,
                          Quote(row.cells[axes[i]]),
                          " is no coordinate; the limit is ",
                          MAX_COORDINATE,
                          " m");
            }
        }
        positions.emplace_back(values[0], values[1], values[2]);
    }
    RefuseDegrees(file, table.rows.front().line, positions);
    return positions;
}

std::vector<Vector>
ReadPositions(const std::string& path)
{
    return ParsePositions(TextFile::Load(path));
}

} // namespace ns3::cellfree

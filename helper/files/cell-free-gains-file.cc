// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-parsers.h"
#include "cell-free-table.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// Takes out a first row that numbers the columns, as pandas writes it. No gains look like that.
void
TakeNumberedHeader(Table& table, GainUnit unit)
{
    const Table::Row first = table.rows.front();
    const bool hasCorner = !IsMeantAsNumber(first.cells.front());
    const Cells numbers(first.cells.begin() + (hasCorner ? 1 : 0), first.cells.end());
    if (!Table::IsCounting(numbers) || table.rows.size() == 1)
    {
        return;
    }
    if (numbers.size() == 1 && unit == GainUnit::LINEAR && !first.cells.front().empty())
    {
        if (numbers.front() == "0" && table.header.empty())
        {
            table.file.Fail(
                first.line,
                "'0' could be a header or a gain; name the column, or write the gain as 0.0");
        }
        return;
    }
    table.header = first.cells;
    table.header.front() = ToLower(table.header.front());
    table.headerIsComment = false;
    table.rows.erase(table.rows.begin());
}

/// Whether two columns are really one with decimal commas, because they can be no pair of gains.
bool
IsOneColumnWithCommas(const Table& table, GainUnit unit)
{
    if (table.GetWidth() != 2 || !table.header.empty())
    {
        return false;
    }
    const Table::Row* oddLoss = nullptr;
    for (const auto& row : table.rows)
    {
        const std::string& whole = row.cells[0];
        const std::string& fraction = row.cells[1];
        const auto digits =
            ToInteger(whole.substr(unit == GainUnit::DB && whole.rfind('-', 0) == 0 ? 1 : 0));
        const std::size_t exponent = fraction.find_first_of("eE");
        const auto decimals = ToInteger(fraction.substr(0, exponent));
        if (!digits || !decimals ||
            table.file.lines[row.line - 1].find(whole + ',' + fraction) == std::string::npos ||
            (unit == GainUnit::LINEAR && (*digits == 0 || exponent == std::string::npos)))
        {
            return false;
        }
        oddLoss = *decimals < 30 || *decimals > 300 ? &row : oddLoss;
    }
    if (unit == GainUnit::LOSS_DB && oddLoss)
    {
        table.file.Fail(
            oddLoss->line,
            "this could be two losses, or one column with decimal commas; write decimal points");
    }
    return unit != GainUnit::LOSS_DB &&
           (unit == GainUnit::LINEAR || table.rows.front().cells[0][0] == '-');
}

double
ToLinear(const Table& table, const Table::Row& row, std::size_t column, GainUnit unit)
{
    const double value = table.GetNumber(row, column);
    const GainUnit likely = value < 0    ? GainUnit::DB
                            : value <= 1 ? GainUnit::LINEAR
                                         : GainUnit::LOSS_DB;
    if (likely != unit)
    {
        const char* rule = unit == GainUnit::DB ? "a gain in dB is negative, or -Inf for no link"
                           : unit == GainUnit::LINEAR
                               ? "a linear gain is from 0 to 1"
                               : "a loss in dB is above 1, or Inf for no link";
        table.file.Fail(row.line,
                        "cell ",
                        column + 1,
                        " is ",
                        Quote(row.cells[column]),
                        ", but ",
                        rule,
                        "; if the file is in another unit, try --gainUnit=",
                        NameOf(GAIN_UNITS, likely));
    }
    return unit == GainUnit::LINEAR ? std::abs(value) : std::pow(10, -std::abs(value) / 10);
}

} // namespace

RealMatrix
ParseGains(const TextFile& file, GainUnit unit)
{
    Table table(file);
    if (table.rows.empty())
    {
        file.Fail(0, "no row of numbers; it needs a row for each AP and a column for each user");
    }
    if (IsOneColumnWithCommas(table, unit))
    {
        for (auto& row : table.rows)
        {
            row.cells = {row.cells[0] + ',' + row.cells[1]};
        }
    }
    TakeNumberedHeader(table, unit);
    std::size_t first = 0;
    while (first + 1 < table.GetWidth() &&
           (table.HoldsNames(first) ||
            (table.rows.size() > 1 && Table::IsCounting(table.GetColumn(first)))))
    {
        ++first;
    }
    std::size_t last = table.GetWidth();
    while (last > first + 1 && table.IsLabelled(last - 1))
    {
        --last;
    }
    try
    {
        Snapshot::CheckSize(table.rows.size(), last - first);
    }
    catch (const std::invalid_argument& refusal)
    {
        file.Fail(0, refusal.what());
    }
    RealMatrix gains(table.rows.size(), last - first);
    for (std::size_t m = 0; m < table.rows.size(); ++m)
    {
        for (std::size_t column = first; column < last; ++column)
        {
            gains(m, column - first) = ToLinear(table, table.rows[m], column, unit);
        }
    }
    return gains;
}

RealMatrix
ReadGains(const std::string& path, GainUnit unit)
{
    return ParseGains(TextFile::Load(path), unit);
}

} // namespace ns3::cellfree

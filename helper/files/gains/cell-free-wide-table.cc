// SPDX-License-Identifier: GPL-2.0-only

#include "../cell-free-table.h"
#include "cell-free-gain-labels.h"
#include "cell-free-gain-readers.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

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
    if (numbers.size() == 1 && (unit == GainUnit::LINEAR || unit == GainUnit::OVER_NOISE_DB) &&
        !first.cells.front().empty())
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
    const bool mayBeNegative = unit == GainUnit::DB || unit == GainUnit::OVER_NOISE_DB;
    const Table::Row* oddLoss = nullptr;
    for (const auto& row : table.rows)
    {
        const std::string& whole = row.cells[0];
        const std::string& fraction = row.cells[1];
        const auto digits =
            ToInteger(whole.substr(mayBeNegative && whole.rfind('-', 0) == 0 ? 1 : 0));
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
    if (unit == GainUnit::OVER_NOISE_DB)
    {
        table.file.Fail(
            table.rows.front().line,
            "this could be two gains, or one column with decimal commas; write decimal points");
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

/// Refuses a table with a row for each pair, whose header does not say so.
void
RefuseUnnamedLongTable(const Table& table)
{
    const auto toNumbers = [](const Cells& cells) {
        RealVector numbers(cells.size());
        std::transform(cells.begin(), cells.end(), numbers.begin(), [](const std::string& cell) {
            return CellToReal(cell).value_or(NAN);
        });
        return numbers;
    };
    const Cells labels = table.GetColumn(0);
    if (table.GetWidth() == 2 && !table.header.empty() && table.HoldsNames(0) &&
        ClassifyColumn(table.header[1]) == LabelKind::GAIN &&
        std::set(labels.begin(), labels.end()).size() < labels.size())
    {
        table.file.Fail(table.headerLine, UNNAMED_LONG_TABLE);
    }
    if (table.GetWidth() == 4 && AreTimedIndexColumns(toNumbers(labels),
                                                      toNumbers(table.GetColumn(1)),
                                                      toNumbers(table.GetColumn(2))))
    {
        table.file.Fail(table.rows.front().line, UNNAMED_LONG_TABLE);
    }
    constexpr std::size_t widest = 5;
    for (std::size_t column = 0; table.GetWidth() <= widest && column + 2 < table.GetWidth();
         ++column)
    {
        const Cells first = table.GetColumn(column);
        const Cells second = table.GetColumn(column + 1);
        const bool repeatsNames =
            (table.HoldsNames(column) || table.HoldsNames(column + 1)) &&
            std::set(first.begin(), first.end()).size() < first.size() &&
            std::set(second.begin(), second.end()).size() < second.size() &&
            (table.HoldsNames(column + 1) || toNumbers(second).cwiseAbs().minCoeff() <= 1);
        const bool namesBoth = ClassifyNode(first.front()) != LabelKind::UNKNOWN &&
                               ClassifyNode(second.front()) != LabelKind::UNKNOWN &&
                               ClassifyNode(first.front()) != ClassifyNode(second.front());
        if (namesBoth || (repeatsNames && column + 3 == table.GetWidth()) ||
            AreIndexColumns(toNumbers(first), toNumbers(second)))
        {
            table.file.Fail(table.rows.front().line, UNNAMED_LONG_TABLE);
        }
    }
}

/// Whether a column's header says that it holds coordinates, ids or the like.
bool
IsNamedOtherwise(const Table& table, std::size_t column)
{
    const LabelKind kind =
        column < table.header.size() ? ClassifyColumn(table.header[column]) : LabelKind::UNKNOWN;
    const Cells cells = kind == LabelKind::UNKNOWN ? Cells() : table.GetColumn(column);
    const bool hasNoSigns = std::all_of(cells.begin(), cells.end(), [](const std::string& cell) {
        return CellToReal(cell).value_or(0) >= 0;
    });
    if (kind == LabelKind::TIME && hasNoSigns && !table.headerIsComment)
    {
        table.file.Fail(table.headerLine,
                        "gains over time need a row for each pair and time, under the header "
                        "time_s,ap,user,gain");
    }
    const bool holdsIds = std::all_of(cells.begin(), cells.end(), [](const std::string& cell) {
        const double value = CellToReal(cell).value_or(0);
        return value >= 0 && value == std::floor(value);
    });
    const bool namesNodes =
        kind == LabelKind::AP || (kind == LabelKind::USER && table.GetWidth() > 1 &&
                                  (column == 0 || table.HoldsNames(column)));
    return kind == LabelKind::OTHER || (namesNodes && holdsIds && !table.headerIsComment) ||
           (kind == LabelKind::TIME && hasNoSigns);
}

/// The columns that hold gains.
std::vector<std::size_t>
FindGainColumns(const Table& table)
{
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < table.GetWidth(); ++column)
    {
        const bool leads = columns.empty() && column + 1 < table.GetWidth() &&
                           (table.HoldsNames(column) ||
                            (table.rows.size() > 1 && Table::IsCounting(table.GetColumn(column))));
        if (!IsNamedOtherwise(table, column) && !leads)
        {
            columns.push_back(column);
        }
    }
    const auto namesNode = [&table](std::size_t column) {
        return ClassifyNode(table.header[column]) != LabelKind::UNKNOWN;
    };
    if (!table.header.empty() && std::any_of(columns.begin(), columns.end(), namesNode))
    {
        const auto isMeasure = [&table](std::size_t column) {
            return NamesOtherMeasure(table.header[column]);
        };
        columns.erase(std::remove_if(columns.begin(), columns.end(), isMeasure), columns.end());
    }
    while (columns.size() > 1 && table.IsLabelled(columns.back()))
    {
        columns.pop_back();
    }
    if (columns.empty())
    {
        table.file.Fail(
            table.headerLine,
            "by their names these columns are coordinates or ids, and none holds gains");
    }
    return columns;
}

/// Whether the cells are three or more whole numbers that count up.
bool
LooksLikeIds(const Cells& cells)
{
    const auto breaks = [](const std::string& a, const std::string& b) {
        return !ToInteger(a) || ToInteger(b) != *ToInteger(a) + 1;
    };
    return cells.size() > 2 &&
           std::adjacent_find(cells.begin(), cells.end(), breaks) == cells.end();
}

/// AP or USER, if all labels name nodes of that kind.
LabelKind
ClassifyAll(const Cells& labels)
{
    const LabelKind kind = labels.empty() ? LabelKind::UNKNOWN : ClassifyNode(labels.front());
    return std::all_of(labels.begin(),
                       labels.end(),
                       [kind](const std::string& label) { return ClassifyNode(label) == kind; })
               ? kind
               : LabelKind::UNKNOWN;
}

/// Whether the labels say that the rows are users. The corner counts only where the others are
/// mute.
bool
HasUsersInRows(const Table& table, const std::vector<std::size_t>& columns)
{
    Cells names;
    for (std::size_t i = 0; i < columns.size() && !table.header.empty(); ++i)
    {
        names.push_back(table.header[columns[i]]);
    }
    const LabelKind across = ClassifyAll(names);
    LabelKind down = LabelKind::UNKNOWN;
    LabelKind corner = LabelKind::UNKNOWN;
    for (std::size_t column = 0; column < table.GetWidth(); ++column)
    {
        if (std::binary_search(columns.begin(), columns.end(), column))
        {
            continue;
        }
        down = down == LabelKind::UNKNOWN ? ClassifyAll(table.GetColumn(column)) : down;
        corner = corner == LabelKind::UNKNOWN && !table.header.empty() && !table.headerIsComment
                     ? ClassifyNode(table.header[column])
                     : corner;
    }
    // In a pivot table of pandas the corner names the columns, and a line of its own the rows.
    for (std::size_t line = table.headerLine + 1;
         !table.header.empty() && line < table.rows.front().line;
         ++line)
    {
        const LabelKind kind = ClassifyColumn(table.file.lines[line - 1]);
        corner = kind == LabelKind::AP || kind == LabelKind::USER ? kind : corner;
    }
    if (down != LabelKind::UNKNOWN && down == across)
    {
        table.file.Fail(table.headerLine,
                        "both the rows and the columns are labelled as ",
                        down == LabelKind::AP ? "APs" : "users",
                        "; it needs a row for each AP and a column for each user");
    }
    return down != LabelKind::UNKNOWN     ? down == LabelKind::USER
           : across != LabelKind::UNKNOWN ? across == LabelKind::AP
                                          : corner == LabelKind::USER;
}

/// Takes the labels out of the rows. @return the columns that hold values
std::vector<std::size_t>
ChooseColumns(Table& table, const GainScale& scale)
{
    // K-factors can be small whole numbers, as labels are, so their known size decides.
    const auto isComplete = [&] {
        return scale.IsExpected(table.rows.size(), table.GetWidth()) && !table.HoldsNames(0);
    };
    if (!isComplete())
    {
        if (IsOneColumnWithCommas(table, scale.GetUnit()))
        {
            for (auto& row : table.rows)
            {
                row.cells = {row.cells[0] + ',' + row.cells[1]};
            }
        }
        if (!scale.GetKFactorSize() || table.header.empty() || table.headerIsComment)
        {
            TakeNumberedHeader(table, scale.GetUnit());
        }
    }
    if (isComplete())
    {
        std::vector<std::size_t> columns(table.GetWidth());
        std::iota(columns.begin(), columns.end(), 0);
        return columns;
    }
    if (!scale.GetKFactorSize())
    {
        RefuseUnnamedLongTable(table);
        return FindGainColumns(table);
    }
    // After the labels, a column that counts up holds values if its header is numbered like theirs.
    auto columns = FindGainColumns(table);
    if (const std::size_t before = columns.front() - 1;
        columns.front() > 1 && !table.header.empty() && !table.HoldsNames(before) &&
        table.header[before].find_first_of("0123456789") != std::string::npos &&
        (scale.IsExpected(table.rows.size(), columns.size() + 1) ||
         scale.IsExpected(columns.size() + 1, table.rows.size())))
    {
        columns.insert(columns.begin(), before);
    }
    return columns;
}

} // namespace

LoadedGains
ParseWideTable(const TextFile& file, GainScale& scale)
{
    Table table(file);
    // The columns' nodes may have their coordinates in rows of their own.
    const auto holdsPlaces = [](const Table::Row& row) {
        return !row.cells.empty() && ClassifyColumn(row.cells.front()) == LabelKind::OTHER;
    };
    if (!std::all_of(table.rows.begin(), table.rows.end(), holdsPlaces))
    {
        table.rows.erase(std::remove_if(table.rows.begin(), table.rows.end(), holdsPlaces),
                         table.rows.end());
    }
    if (table.rows.empty())
    {
        file.Fail(0, "no row of numbers; it needs a row for each AP and a column for each user");
    }
    const auto columns = ChooseColumns(table, scale);
    const bool turned = HasUsersInRows(table, columns);
    const std::size_t aps = turned ? columns.size() : table.rows.size();
    const std::size_t users = turned ? table.rows.size() : columns.size();
    try
    {
        Snapshot::CheckSize(aps, users);
    }
    catch (const std::invalid_argument& refusal)
    {
        file.Fail(0, refusal.what());
    }
    RealMatrix gains(aps, users);
    for (std::size_t i = 0; i < table.rows.size(); ++i)
    {
        const Table::Row& row = table.rows[i];
        for (std::size_t j = 0; j < columns.size(); ++j)
        {
            const std::string& cell = row.cells[columns[j]];
            (turned ? gains(j, i) : gains(i, j)) =
                scale.ToLinear(table.GetNumber(row, columns[j]), cell, [&] {
                    return Concat(file.name,
                                  ", line ",
                                  row.line,
                                  ": cell ",
                                  columns[j] + 1,
                                  " is ",
                                  Quote(cell));
                });
        }
    }
    std::vector<std::string> notes;
    const Cells& top = table.rows.front().cells;
    for (const auto& [place, cells] : {std::pair("column", table.GetColumn(columns.front())),
                                       {"row", Cells(top.begin() + columns.front(), top.end())}})
    {
        if (table.header.empty() && !scale.GetKFactorSize() && LooksLikeIds(cells))
        {
            notes.push_back(Concat("the first ",
                                   place,
                                   " of ",
                                   file.name,
                                   " counts up from ",
                                   cells.front(),
                                   " and is read as gains; if these are ids, take them out"));
        }
    }
    return {{std::move(gains), {}}, 0, notes};
}

} // namespace ns3::cellfree

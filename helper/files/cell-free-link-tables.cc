// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-link-tables.h"

#include "cell-free-files.h"
#include "cell-free-table.h"
#include "gains/cell-free-gain-labels.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

constexpr const char* ANGLE_HEADER = "ap,user,azimuth_rad,elevation_rad";

/// The only column whose name passes the test, if there is any.
template <typename Test>
std::optional<std::size_t>
FindOnlyColumn(const Table& table, Test test)
{
    std::optional<std::size_t> found;
    for (std::size_t column = 0; column < table.header.size(); ++column)
    {
        if (!test(table.header[column]))
        {
            continue;
        }
        if (found)
        {
            table.file.Fail(table.headerLine,
                            "the columns ",
                            Quote(table.header[*found]),
                            " and ",
                            Quote(table.header[column]),
                            " give the same thing; keep one");
        }
        found = column;
    }
    return found;
}

[[noreturn]] void
RefuseMissingColumn(const Table& table, const char* name, const char* header)
{
    table.file.Fail(std::max<std::size_t>(table.headerLine, 1),
                    "no column named ",
                    name,
                    "; the file needs a header as wide as its rows, such as ",
                    header);
}

/// The number of each row's AP or user as the file has it, which may follow a word, as in AP3.
std::vector<uint64_t>
ReadNodes(const Table& table, LabelKind kind, const char* header)
{
    const char* name = kind == LabelKind::AP ? "ap" : "user";
    auto column = table.FindColumn(name);
    column = column ? column : FindOnlyColumn(table, [kind](const std::string& label) {
        return ClassifyColumn(label) == kind;
    });
    if (!column)
    {
        RefuseMissingColumn(table, name, header);
    }
    std::vector<uint64_t> nodes;
    for (const auto& row : table.rows)
    {
        const std::string& cell = row.cells[*column];
        auto value = CellToReal(cell);
        if (!value && ClassifyNode(cell) == kind)
        {
            value = CellToReal(cell.substr(cell.find_last_not_of("0123456789") + 1));
        }
        if (!value || !(*value >= 0 && *value < 1e15) || *value != std::floor(*value))
        {
            table.file.Fail(row.line,
                            name,
                            " is ",
                            cell.empty() ? "empty" : Quote(cell),
                            "; it must be a whole number, counted from 0");
        }
        nodes.push_back(static_cast<uint64_t>(*value));
    }
    return nodes;
}

/// Whether the numbers run from 1 to the count, as they cannot if they count from 0.
bool
CountsFromOne(const std::vector<uint64_t>& nodes, uint32_t count)
{
    const auto [least, most] = std::minmax_element(nodes.begin(), nodes.end());
    return *least == 1 && *most == count;
}

/// The row of each pair, or null, in the order of a matrix of APs by users.
std::vector<const Table::Row*>
OrderByPair(const Table& table,
            uint32_t apCount,
            uint32_t userCount,
            const char* header,
            std::vector<std::string>& notes)
{
    Snapshot::CheckSize(apCount, userCount);
    const auto aps = ReadNodes(table, LabelKind::AP, header);
    const auto users = ReadNodes(table, LabelKind::USER, header);
    if (table.rows.empty())
    {
        table.file.Fail(table.headerLine, "no row follows the header; it needs one for each pair");
    }
    const uint64_t base = CountsFromOne(aps, apCount) && CountsFromOne(users, userCount) ? 1 : 0;
    if (base == 1)
    {
        notes.push_back("in " + table.file.name +
                        ", the APs and users count from 1; the first of each is numbered 0");
    }
    else if (apCount > 1 && userCount > 1 &&
             std::count(aps.begin(), aps.end(), 0) + std::count(users.begin(), users.end(), 0) == 0)
    {
        notes.push_back("no row of " + table.file.name +
                        " has AP 0 or user 0, but they are taken to count from 0");
    }
    std::vector<const Table::Row*> ordered(std::size_t{apCount} * userCount);
    for (std::size_t i = 0; i < table.rows.size(); ++i)
    {
        const Table::Row& row = table.rows[i];
        if (aps[i] - base >= apCount || users[i] - base >= userCount)
        {
            table.file.Fail(row.line,
                            "AP ",
                            aps[i],
                            " and user ",
                            users[i],
                            " do not fit the gains of ",
                            apCount,
                            " APs and ",
                            userCount,
                            " users, which count from 0; give files that belong together");
        }
        const Table::Row*& place = ordered[(users[i] - base) * apCount + aps[i] - base];
        if (place)
        {
            table.file.Fail(row.line,
                            "AP ",
                            aps[i],
                            " and user ",
                            users[i],
                            " are on line ",
                            place->line,
                            " too; give each pair once");
        }
        place = &row;
    }
    return ordered;
}

struct AngleColumn
{
    std::size_t column;
    bool inDegrees;
};

/// The column whose first word is one of the names. The other words must give its unit.
std::optional<AngleColumn>
FindAngle(const Table& table, const char* names)
{
    const auto listWords = [](std::string label) {
        const std::string sign = "\u00b0";
        if (const std::size_t place = label.find(sign); place != std::string::npos)
        {
            label.replace(place, sign.size(), "_deg");
        }
        return Split(NormalizeLabel(label), '_');
    };
    const auto column = FindOnlyColumn(table, [&](const std::string& label) {
        const Cells words = listWords(label);
        return IsOneOf(words.front(), names) &&
               std::all_of(words.begin() + 1, words.end(), [](const std::string& word) {
                   return IsOneOf(word, "angle in rad radian radians deg degree degrees");
               });
    });
    if (!column)
    {
        return std::nullopt;
    }
    const Cells words = listWords(table.header[*column]);
    const bool inDegrees = IsOneOf(words.back(), "deg degree degrees");
    if (!inDegrees && !IsOneOf(words.back(), "rad radian radians"))
    {
        table.file.Fail(table.headerLine,
                        "the column ",
                        Quote(table.header[*column]),
                        " has no unit; name it ",
                        words.front(),
                        "_rad or ",
                        words.front(),
                        "_deg");
    }
    return AngleColumn{*column, inDegrees};
}

/// @param mostTurns a larger angle is in another unit @return radians
double
ReadAngle(const Table& table, const Table::Row& row, const AngleColumn& angle, double mostTurns)
{
    const double radians = table.GetNumber(row, angle.column) * (angle.inDegrees ? M_PI / 180 : 1);
    if (std::abs(radians) > (2 * M_PI + 1e-3) * mostTurns)
    {
        table.file.Fail(
            row.line,
            table.header[angle.column],
            " is ",
            Quote(row.cells[angle.column]),
            "; the limit either way is ",
            angle.inDegrees
                ? Concat(360 * mostTurns)
                : Concat(2 * mostTurns, " pi, and a column of degrees needs a name with _deg"));
    }
    return radians;
}

double
ReadElevation(const Table& table, const Table::Row& row, const AngleColumn& angle)
{
    const double radians = ReadAngle(table, row, angle, 0.5);
    if (std::abs(radians) > M_PI_2 + 1e-3)
    {
        table.file.Fail(row.line,
                        table.header[angle.column],
                        " is ",
                        Quote(row.cells[angle.column]),
                        ", which is past straight up or down; count it from the horizon, as a "
                        "right angle less the zenith angle");
    }
    return radians;
}

/// A column such as zenith may hold the elevation, so it must not pass for a remark.
void
NoteUnreadColumns(const Table& table, std::vector<std::string>& notes)
{
    for (const auto& name : table.header)
    {
        const auto words = Split(NormalizeLabel(name), '_');
        const auto hints = [](const std::string& word) {
            return word.rfind("el", 0) == 0 || IsOneOf(word, "theta zenith zoa zod eoa tilt");
        };
        if (std::any_of(words.begin(), words.end(), hints))
        {
            notes.push_back(Concat(
                "the column ",
                Quote(name),
                " of ",
                table.file.name,
                " is not read; name the angle from the horizon elevation_rad or elevation_deg"));
        }
    }
}

} // namespace

Fading
ParseAngles(const TextFile& file, const RealMatrix& gains, std::vector<std::string>& notes)
{
    Table table(file);
    const std::size_t width = table.GetWidth();
    if (table.header.empty() && (width == 3 || width == 4))
    {
        table.header = Split(ANGLE_HEADER, ',');
        table.header.resize(width);
        notes.push_back(Concat(file.name,
                               " has no header, so its columns are taken as the AP, the user, ",
                               width == 3 ? "and the azimuth" : "the azimuth and the elevation",
                               ", in radians"));
    }
    const auto azimuth = FindAngle(table, "azimuth azimuths azim az");
    const auto elevation = FindAngle(table, "elevation elevations elev el");
    if (!azimuth)
    {
        RefuseMissingColumn(table, "azimuth_rad", ANGLE_HEADER);
    }
    if (!elevation)
    {
        NoteUnreadColumns(table, notes);
    }
    const auto rows = OrderByPair(table, gains.rows(), gains.cols(), ANGLE_HEADER, notes);
    Fading fading;
    fading.azimuths.setZero(gains.rows(), gains.cols());
    fading.elevations = fading.azimuths;
    for (Eigen::Index m = 0; m < gains.rows(); ++m)
    {
        for (Eigen::Index k = 0; k < gains.cols(); ++k)
        {
            if (const Table::Row* row = rows[k * gains.rows() + m])
            {
                fading.azimuths(m, k) = ReadAngle(table, *row, *azimuth, 2);
                fading.elevations(m, k) = elevation ? ReadElevation(table, *row, *elevation) : 0;
            }
            else if (gains(m, k) > 0)
            {
                file.Fail(table.rows.back().line,
                          "the angles end with no row for AP ",
                          m,
                          " and user ",
                          k,
                          ", counted from 0, so they do not fit the gains of ",
                          gains.rows(),
                          " APs and ",
                          gains.cols(),
                          " users; give a row for each pair that has a gain");
            }
        }
    }
    return fading;
}

Fading
ReadAngles(const std::string& path, const RealMatrix& gains)
{
    std::vector<std::string> notes;
    return ParseAngles(TextFile::Load(path), gains, notes);
}

RealMatrix
ParseKFactorTable(const TextFile& file,
                  uint32_t aps,
                  uint32_t users,
                  std::vector<std::string>& notes)
{
    const char* header = "ap,user,k_factor";
    const Table table(file);
    const auto column = FindOnlyColumn(table, [](const std::string& label) {
        return IsOneOf(NormalizeLabel(label),
                       "k k_factor kfactor k_linear k_factor_linear rician_k kappa");
    });
    if (!column)
    {
        RefuseMissingColumn(table, "k_factor, with linear values", header);
    }
    const auto rows = OrderByPair(table, aps, users, header, notes);
    RealMatrix factors = RealMatrix::Zero(aps, users);
    for (std::size_t pair = 0; pair < rows.size(); ++pair)
    {
        const double factor = rows[pair] ? table.GetNumber(*rows[pair], *column) : 0;
        if (factor < 0 || !std::isfinite(factor))
        {
            file.Fail(rows[pair]->line,
                      table.header[*column],
                      " is ",
                      Quote(rows[pair]->cells[*column]),
                      ", but ",
                      K_FACTOR_RULE);
        }
        factors(pair % aps, pair / aps) = factor;
    }
    if (table.rows.size() < rows.size())
    {
        notes.push_back(Concat(rows.size() - table.rows.size(),
                               " of the ",
                               rows.size(),
                               " pairs have no row in ",
                               file.name,
                               ", and so a K-factor of 0"));
    }
    return factors;
}

} // namespace ns3::cellfree

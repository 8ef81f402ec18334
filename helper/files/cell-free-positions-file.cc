// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-layout-parsers.h"
#include "cell-free-parsers.h"
#include "cell-free-table.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>

namespace ns3::cellfree
{

namespace
{

/// The runs of letters and of digits, in lower case.
Cells
ListWords(std::string_view text)
{
    Cells words;
    int last = 0;
    for (unsigned char c : ToLower(text))
    {
        const int kind = c >= 'a' && c <= 'z' ? 1 : (std::isdigit(c) ? 2 : 0);
        if (kind != 0 && kind != last)
        {
            words.emplace_back();
        }
        if (kind != 0)
        {
            words.back() += static_cast<char>(c);
        }
        last = kind;
    }
    return words;
}

/// In metres, if the word is a unit of length.
std::optional<double>
ToLength(const std::string& word)
{
    for (const auto& [names, metres] : {std::pair("m meter meters metre metres", 1.0),
                                        {"km kilometer kilometers kilometre kilometres", 1000.0},
                                        {"cm", 0.01},
                                        {"mm", 0.001},
                                        {"ft foot feet", 0.3048},
                                        {"mi mile miles", 1609.344}})
    {
        if (IsOneOf(word, names))
        {
            return metres;
        }
    }
    return std::nullopt;
}

struct Axis
{
    std::size_t column;
    std::optional<double> unit{}; //!< In metres, or in degrees for an angle
};

/// The column with one of these names, which may have a prefix and a unit, as ap_x_km has.
std::optional<Axis>
FindAxis(const Table& table, const char* names, bool isAngle = false)
{
    std::multimap<std::size_t, Axis> found; // By the length of the prefix
    for (std::size_t column = 0; column < table.header.size(); ++column)
    {
        const Cells words = ListWords(table.header[column]);
        const auto name = std::find_if(words.begin(), words.end(), [names](const auto& word) {
            return IsOneOf(word, names);
        });
        Axis axis{column};
        const auto qualifies = [&](const std::string& word) {
            if (isAngle && IsOneOf(word, "rad radians"))
            {
                axis.unit = 180 / M_PI;
                return true;
            }
            if (!isAngle && ToLength(word))
            {
                axis.unit = ToLength(word);
                return true;
            }
            return IsOneOf(word, "in pos position coord coordinate utm agl ap ue user") ||
                   (isAngle && IsOneOf(word, "deg degree degrees decimal dd wgs 84 n e"));
        };
        if (name != words.end() && std::all_of(name + 1, words.end(), qualifies))
        {
            std::for_each(words.begin(), name, qualifies);
            found.emplace(name == words.begin() ? 0 : 1, axis);
        }
    }
    if (found.empty())
    {
        return std::nullopt;
    }
    const auto& [rank, best] = *found.begin();
    if (found.count(rank) > 1)
    {
        table.file.Fail(table.headerLine,
                        "two columns, ",
                        Quote(table.header[best.column]),
                        " and ",
                        Quote(table.header[std::next(found.begin())->second.column]),
                        ", give the same coordinate; keep one");
    }
    return best;
}

/// The units that the lines above the data state, as in "km,km,m" or "Sites, in km".
std::vector<double>
FindStatedUnits(const TextFile& file, std::size_t dataLine, std::size_t headerLine)
{
    std::vector<double> stated;
    for (std::size_t line = 1; line < dataLine; ++line)
    {
        const Cells words = line == headerLine ? Cells() : ListWords(file.lines[line - 1]);
        std::vector<double> units;
        for (std::size_t i = 0; i < words.size(); ++i)
        {
            const bool isAmount = i > 0 && (ToInteger(words[i - 1]) ||
                                            IsOneOf(words[i - 1], "per sq square one a from"));
            if (ToLength(words[i]) && !isAmount)
            {
                units.push_back(*ToLength(words[i]));
            }
        }
        stated = units.empty() ? stated : units;
    }
    return stated;
}

/// Keeps the rows of one role, if a column gives each row's.
void
KeepRole(Table& table, SiteRole role)
{
    for (const char* name : {"role", "type", "kind"})
    {
        const auto column = table.FindColumn(name);
        const auto is = [&column](const char* roles) {
            return [&column, roles](const Table::Row& row) {
                return IsOneOf(ToLower(row.cells[*column]), roles);
            };
        };
        auto& rows = table.rows;
        if (column && std::any_of(rows.begin(), rows.end(), is("ap bs")) &&
            std::any_of(rows.begin(), rows.end(), is("ue user")))
        {
            rows.erase(std::remove_if(rows.begin(),
                                      rows.end(),
                                      is(role == SiteRole::AP ? "ue user cpu" : "ap bs cpu")),
                       rows.end());
        }
    }
}

/// Rows at several times are a track, which would be read as so many nodes.
void
RefuseTimes(const Table& table)
{
    for (const char* name : {"t", "time", "time_s", "timestep", "timestep_time"})
    {
        const auto column = table.FindColumn(name);
        for (std::size_t i = 1; column && i < table.rows.size(); ++i)
        {
            const std::string& cell = table.rows[i].cells[*column];
            if (CellToReal(cell) && cell != table.rows.front().cells[*column])
            {
                table.file.Fail(table.rows[i].line,
                                "the column ",
                                name,
                                " has several times; give one row for each node, or movements as "
                                "an ns-2 trace");
            }
        }
    }
}

void
CheckCount(const TextFile& file, std::size_t count, SiteRole role)
{
    const std::size_t most = role == SiteRole::AP ? MAX_APS : MAX_USERS;
    if (count == 0 || count > most)
    {
        file.Fail(0, count, " rows of numbers; it needs 1 to ", most, " rows of x and y in metres");
    }
}

/// @return the value in metres or degrees, which must not exceed the limit either way
double
ReadCoordinate(const Table& table,
               const Table::Row& row,
               const Axis& axis,
               const char* what = "coordinate",
               double limit = MAX_COORDINATE)
{
    const double value = table.GetNumber(row, axis.column) * axis.unit.value_or(1);
    if (std::abs(value) > limit)
    {
        table.file.Fail(row.line,
                        Quote(row.cells[axis.column]),
                        " is no ",
                        what,
                        "; the limit is ",
                        limit,
                        limit == MAX_COORDINATE ? " m" : " degrees");
    }
    return value;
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

SiteList
ReadTable(const TextFile& file, SiteRole role)
{
    Table table(file);
    KeepRole(table, role);
    CheckCount(file, table.rows.size(), role);
    RefuseTimes(table);
    const std::size_t dataLine = table.rows.front().line;
    auto x = FindAxis(table, "x posx xpos xcoord easting east");
    auto y = FindAxis(table, "y posy ypos ycoord northing north");
    auto z = FindAxis(table, "z posz zpos zcoord");
    z = z ? z : FindAxis(table, "height h");
    const auto latitude = FindAxis(table, "lat latitude", true);
    const auto longitude = FindAxis(table, "lon long lng longitude", true);
    const bool geographic = latitude && longitude;
    const bool named = geographic || (x && y);
    if (!named)
    {
        if (table.header.size() > 1 && !table.headerIsComment)
        {
            file.Fail(table.headerLine,
                      "no columns named x and y, or latitude and longitude; positions need one "
                      "pair, and perhaps z");
        }
        const auto columns = FindAxesByOrder(table);
        x = Axis{columns[0]};
        y = Axis{columns[1]};
        z = columns.size() > 2 ? std::optional(Axis{columns[2]}) : std::nullopt;
    }

    SiteList sites;
    sites.hasPlane = x && y;
    sites.line = named ? table.headerLine : dataLine;
    const auto stated = FindStatedUnits(file, dataLine, named ? table.headerLine : 0);
    const auto unitColumn = FindAxis(table, "unit units");
    if (sites.hasPlane)
    {
        sites.unitM = x->unit.value_or(y->unit.value_or(stated.empty() ? 1 : stated.front()));
        x->unit = x->unit.value_or(sites.unitM);
        y->unit = y->unit.value_or(sites.unitM);
    }
    if (z && !z->unit && !stated.empty() && (stated.size() == 3 || !sites.hasPlane))
    {
        z->unit = stated.back();
    }
    if (const auto altitude = FindAxis(table, "alt altitude elevation ele"); altitude && !z)
    {
        sites.altitudeColumn = table.header[altitude->column];
    }
    for (const auto& row : table.rows)
    {
        Vector position;
        if (sites.hasPlane)
        {
            if (const auto unit =
                    unitColumn ? ToLength(ToLower(row.cells[unitColumn->column])) : std::nullopt)
            {
                x->unit = y->unit = unit;
                sites.unitM = *unit == 1 ? sites.unitM : *unit;
            }
            position = {ReadCoordinate(table, row, *x), ReadCoordinate(table, row, *y), 0};
        }
        position.z = z ? ReadCoordinate(table, row, *z) : 0;
        // Beside kilometres, a height of 15 can only be metres.
        if (position.z != 0 && !z->unit && sites.unitM != 1 &&
            (sites.unitM < 1000 || position.z < 1))
        {
            file.Fail(row.line,
                      "the height ",
                      Quote(row.cells[z->column]),
                      " could be in metres or in the unit of x and y; name its column z_m or z_km");
        }
        sites.positions.push_back(position);
        if (geographic)
        {
            sites.places.push_back({ReadCoordinate(table, row, *latitude, "latitude", 90),
                                    ReadCoordinate(table, row, *longitude, "longitude", 360)});
        }
    }
    if (!geographic && sites.unitM == 1)
    {
        RefuseDegrees(file, dataLine, sites.positions);
    }
    return sites;
}

/// The root mean square of the distances in the plane from the first position.
double
GetSpread(const std::vector<Vector>& positions)
{
    double squares = 0;
    for (const auto& position : positions)
    {
        const Vector offset = position - positions.front();
        squares += offset.x * offset.x + offset.y * offset.y;
    }
    return std::sqrt(squares / static_cast<double>(positions.size()));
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
                  "give x and y in metres, or in a table name the columns lat,lon or x_km,y_km");
    }
}

SiteList
ParseSites(const TextFile& file, SiteRole role)
{
    SiteList sites;
    sites.positions = ParseComplexPositions(file);
    if (sites.positions.empty())
    {
        return ReadTable(file, role);
    }
    CheckCount(file, sites.positions.size(), role);
    const auto stated = FindStatedUnits(file, file.lines.size() + 1, 0);
    sites.unitM = stated.empty() ? 1 : stated.front();
    for (auto& position : sites.positions)
    {
        position = {position.x * sites.unitM, position.y * sites.unitM, 0};
        if (std::max(std::abs(position.x), std::abs(position.y)) > MAX_COORDINATE)
        {
            file.Fail(0, position, " is no position; the limit is ", MAX_COORDINATE, " m");
        }
    }
    RefuseDegrees(file, 0, sites.positions);
    return sites;
}

std::vector<double>
ParseHeadings(const TextFile& file)
{
    if (!ParseComplexPositions(file).empty())
    {
        return {};
    }
    Table table(file);
    KeepRole(table, SiteRole::AP);
    std::vector<double> headings;
    if (const auto axis = FindAxis(table, "heading", true))
    {
        for (const auto& row : table.rows)
        {
            headings.push_back(ReadCoordinate(table, row, *axis, "heading", 360));
        }
    }
    return headings;
}

std::optional<double>
FindScaleError(const SiteList& sites)
{
    if (!sites.hasPlane || sites.places.empty())
    {
        return std::nullopt;
    }
    constexpr double metresPerDegree = 111e3;
    constexpr double tolerance = 0.01; // Map grids such as UTM are well within it
    std::vector<Vector> projected;
    double step = 1; // To which the degrees were rounded
    for (const auto& place : sites.places)
    {
        projected.push_back(ProjectPlace(sites.places.front(), place));
        for (double degrees : {place.latitude, place.longitude})
        {
            while (step > 2e-5 && std::abs(std::remainder(degrees, step)) > 1e-9)
            {
                step /= 10;
            }
        }
    }
    const double plane = GetSpread(sites.positions);
    const double globe = GetSpread(projected);
    return globe > 0 && std::abs(plane - globe) > tolerance * globe + step * metresPerDegree
               ? std::optional(plane / globe)
               : std::nullopt;
}

std::vector<Vector>
ParsePositions(const TextFile& file)
{
    const SiteList sites = ParseSites(file, SiteRole::AP);
    if (!sites.hasPlane)
    {
        // Each file would get an origin of its own.
        file.Fail(sites.line,
                  "positions are latitude and longitude; project them, and give x and y in metres");
    }
    if (sites.unitM != 1)
    {
        file.Fail(sites.line, "no columns named x and y are in metres; convert them");
    }
    if (const auto scale = FindScaleError(sites))
    {
        file.Fail(sites.line,
                  "x and y give ",
                  *scale,
                  " times the distances of latitude and longitude; give them in metres");
    }
    return sites.positions;
}

std::vector<Vector>
ReadPositions(const std::string& path)
{
    return ParsePositions(TextFile::Load(path));
}

} // namespace ns3::cellfree

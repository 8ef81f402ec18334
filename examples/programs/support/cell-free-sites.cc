// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sites.h"

#include "cell-free-console.h"

#include <algorithm>
#include <iomanip>

namespace ns3::cellfree
{

Rectangle
Enclose(const std::vector<Vector>& positions, double leastSide)
{
    const auto span = [&](double Vector::*axis) {
        const auto [low, high] = std::minmax_element(
            positions.begin(),
            positions.end(),
            [axis](const Vector& a, const Vector& b) { return a.*axis < b.*axis; });
        const double padding = std::max(leastSide - ((*high).*axis - (*low).*axis), 0.0) / 2;
        return std::pair((*low).*axis - padding, (*high).*axis + padding);
    };
    const auto [xMin, xMax] = span(&Vector::x);
    const auto [yMin, yMax] = span(&Vector::y);
    return {xMin, xMax, yMin, yMax};
}

Sites::Sites(Flags& flags)
    : m_flags(flags)
{
}

void
Sites::AddFlags()
{
    m_flags.Add("side",
                "Side of the drop's square, in m, or trace for the area of the users' movements",
                Concat(side),
                [this](const std::string& text) {
                    m_sideFromTrace = text == "trace";
                    side = m_sideFromTrace ? side : ParseReal(text, 1, 1e7);
                });
    m_flags.AddPath("apPositions", "File with x and y, or lat and lon, of each AP", aps.path);
    m_flags.AddPath("uePositions", "File with x and y, or lat and lon, of each user", users.path);
    m_flags.Add("origin",
                "Latitude and longitude at which x and y are 0, such as 48.137,11.575",
                "",
                [this](const std::string& text) { ParseOrigin(text); });
}

void
Sites::ParseOrigin(const std::string& text)
{
    const auto parts = Split(text, ',');
    Require(parts.size() == 2,
            "'",
            text,
            "' is not a latitude and a longitude in degrees, such as 48.137,11.575");
    m_origin = GeoPoint{ParseReal(parts[0], -90, 90), ParseReal(parts[1], -180, 360)};
}

void
Sites::SetTrace(std::vector<Vector> waypoints, std::string path)
{
    trace.path = std::move(path);
    trace.list.positions = std::move(waypoints);
}

void
Sites::Read(std::ostream& log)
{
    for (const char* flag : {"apPositions", "uePositions", "origin"})
    {
        if (m_flags.IsGiven("gains"))
        {
            m_flags.Forbid(flag, "with --gains there are no positions");
        }
    }
    Require(!m_sideFromTrace || !trace.path.empty(),
            "--side: trace needs the --mobilityTrace of cell-free-uplink; or give a length in m");
    for (File* file : {&aps, &users})
    {
        if (!file->path.empty())
        {
            file->text = TextFile::Load(file->path);
            file->list = ParseSites(*file->text, file == &aps ? SiteRole::AP : SiteRole::USER);
            log << "Read the positions of " << file->list.positions.size()
                << (file == &aps ? " APs" : " users") << " from " << file->path;
            if (file->list.unitM != 1)
            {
                log << ", in units of " << file->list.unitM << " m";
            }
            log << '\n';
        }
    }
    if (ChooseFrame())
    {
        Project(log);
    }
    else if (m_origin)
    {
        notes.emplace_back("--origin has no effect, since no file has latitude and longitude");
    }
    if (!UsesSquare() && !m_flags.IsGiven("side"))
    {
        m_flags.WithdrawDefault("side");
    }
}

bool
Sites::ChooseFrame()
{
    const File* onlyPlane = nullptr;
    const File* onlyDegrees = nullptr;
    SiteList both;
    std::string paths;
    for (const File* file : {&aps, &users, &trace})
    {
        const SiteList& list = file->list;
        if (!list.hasPlane)
        {
            onlyDegrees = file;
        }
        else if (!list.places.empty())
        {
            both.positions.insert(both.positions.end(),
                                  list.positions.begin(),
                                  list.positions.end());
            both.places.insert(both.places.end(), list.places.begin(), list.places.end());
            paths += (paths.empty() ? "" : " and ") + file->path;
        }
        else if (!file->path.empty())
        {
            onlyPlane = file;
        }
    }
    if (onlyDegrees && onlyPlane && !m_origin)
    {
        Refuse("--origin: ",
               onlyDegrees->path,
               " has latitude and longitude, but ",
               onlyPlane->path,
               " has x and y; give the place at which those are 0, as --origin=LAT,LON");
    }
    if (onlyDegrees || (m_origin && !both.places.empty()))
    {
        return true;
    }
    const auto scale = FindScaleError(both);
    if (scale)
    {
        notes.push_back(
            Concat("x and y in ",
                   paths,
                   " give ",
                   Fixed(*scale, 2),
                   " times the distances of latitude and longitude, so they are not metres; ",
                   onlyPlane ? Concat("they are read as metres to match ",
                                      onlyPlane->path,
                                      ", unless you give --origin")
                             : "latitude and longitude are used"));
    }
    return scale && !onlyPlane;
}

void
Sites::Project(std::ostream& log)
{
    const GeoPoint origin =
        m_origin ? *m_origin
                 : FindSouthWestCorner((aps.list.places.empty() ? users : aps).list.places);
    double nearest = INFINITY;
    for (SiteList* list : {&aps.list, &users.list})
    {
        for (std::size_t i = 0; i < list->places.size(); ++i)
        {
            const Vector projected = ProjectPlace(origin, list->places[i]);
            list->positions[i] = {projected.x, projected.y, list->positions[i].z};
            nearest = std::min(nearest, projected.GetLength());
        }
    }
    constexpr double farOriginM = 200e3;
    if (m_origin && nearest > farOriginM)
    {
        notes.push_back(Concat("--origin is ",
                               Fixed(nearest / 1e3, 0),
                               " km from the nearest site, which distorts the distances; it is the "
                               "latitude, and then the longitude"));
    }
    const std::string text = Concat(std::setprecision(12), origin.latitude, ',', origin.longitude);
    projection = "projection=azimuthal equidistant on WGS 84, with x east and y north in m\n"
                 "origin=" +
                 text + '\n';
    log << "Projected latitude and longitude to metres east and north of " << text << '\n';
}

bool
Sites::UsesSquare() const
{
    return !m_sideFromTrace &&
           (m_flags.IsGiven("side") || (aps.path.empty() && users.path.empty()));
}

Rectangle
Sites::GetArea() const
{
    if (UsesSquare())
    {
        return {0, side, 0, side};
    }
    if (m_sideFromTrace)
    {
        return Enclose(trace.list.positions, 10);
    }
    constexpr double leastSide = 100; // Nodes in a row still leave the others an area
    return Enclose((aps.path.empty() ? users : aps).list.positions, leastSide);
}

double
Sites::GetWrapSide() const
{
    return aps.path.empty() && users.path.empty() && trace.path.empty() ? side : 0;
}

std::vector<Vector>
Sites::PlaceAps(uint32_t count, const RandomLayout& layout) const
{
    return aps.path.empty() ? layout.PlaceAps(count, GetArea()) : aps.list.positions;
}

std::vector<Vector>
Sites::PlaceUsers(uint32_t count, const RandomLayout& layout) const
{
    return users.path.empty() ? layout.PlaceUsers(count, GetArea()) : users.list.positions;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-scenario-notes.h"

#include "../../../model/propagation/cell-free-plane.h"
#include "cell-free-attribute-defaults.h"
#include "cell-free-console.h"
#include "cell-free-loss-choice.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

/// At this distance the paper's model leaves a link 29 dB under the noise.
constexpr double OUT_OF_REACH_M = 1000;

double
GetLongerSide(const Rectangle& box)
{
    return std::max(box.xMax - box.xMin, box.yMax - box.yMin);
}

double
GetDistanceOutside(const Rectangle& box, const Vector& place)
{
    return std::hypot(place.x - std::clamp(place.x, box.xMin, box.xMax),
                      place.y - std::clamp(place.y, box.yMin, box.yMax));
}

double
FindNearest(const std::vector<Vector>& aps, const Vector& place, double wrapSide)
{
    double least = INFINITY;
    for (const auto& ap : aps)
    {
        least = std::min(least, GetSquaredPlaneDistance(ap, place, wrapSide));
    }
    return std::sqrt(least);
}

void
NoteFarUsers(const Sites& sites, const std::vector<Vector>& aps, const Whereabouts& users)
{
    // Listed APs also serve a rim around them, while a drop's area is where the users should be.
    const bool listed = !sites.aps.path.empty();
    const Rectangle area = listed ? Enclose(aps) : sites.GetArea();
    const double rim = listed ? 250 : std::clamp(GetLongerSide(area) / 20, 25.0, 250.0);
    std::size_t far = 0;
    std::size_t present = 0;
    double worst = 0;
    std::string where;
    for (std::size_t k = 0; k < users.size(); ++k)
    {
        if (users[k].empty())
        {
            continue;
        }
        ++present;
        const Waypoint& outermost = *std::max_element(
            users[k].begin(),
            users[k].end(),
            [&area](const Waypoint& a, const Waypoint& b) {
                return GetDistanceOutside(area, a.position) < GetDistanceOutside(area, b.position);
            });
        bool isFar = false;
        for (const Waypoint& point : {users[k].front(), outermost, users[k].back()})
        {
            const double distance = FindNearest(aps, point.position, sites.GetWrapSide());
            const bool outside = GetDistanceOutside(area, point.position) > rim;
            isFar |= outside || distance > OUT_OF_REACH_M;
            if ((outside || distance > OUT_OF_REACH_M) && distance > worst)
            {
                worst = distance;
                where =
                    Concat("user ",
                           k,
                           " is ",
                           Fixed(distance, 0),
                           " m from the nearest AP",
                           point.time.IsZero() ? "" : Concat(" at ", point.time.GetSeconds(), " s"),
                           outside ? ", outside the APs' area" : "");
            }
        }
        far += isFar ? 1 : 0;
    }
    // A wide random drop may strand a few users by design.
    if (far == 0 || (sites.GetWrapSide() > 0 && 2 * far <= present))
    {
        return;
    }
    const char* advice = "see --side and --aps";
    if (listed)
    {
        advice = "check that --apPositions and the users have the same unit and origin";
    }
    else if (!sites.trace.path.empty())
    {
        advice = "see --side=trace and --apPositions";
    }
    Note(Concat(where, " (far from the APs: ", far, " of ", present, " users); ", advice));
}

void
NoteSmallUserArea(const Sites& sites, const std::vector<Vector>& aps)
{
    const bool traced = !sites.trace.path.empty();
    const Sites::File& file = traced ? sites.trace : sites.users;
    if (!sites.aps.path.empty() || file.path.empty() || !sites.UsesSquare())
    {
        return;
    }
    constexpr double leastExtent = 100; // Anything less is a spot, and marks out no area
    const Rectangle box = Enclose(file.list.positions);
    if (GetLongerSide(box) < leastExtent || GetLongerSide(box) > sites.side / 2)
    {
        return;
    }
    const auto inside = std::count_if(aps.begin(), aps.end(), [&box](const Vector& ap) {
        return box.IsInside(ap);
    });
    Note(
        Concat("only ",
               inside,
               " of ",
               aps.size(),
               " APs lie in the ",
               Fixed(box.xMax - box.xMin, 0),
               " m by ",
               Fixed(box.yMax - box.yMin, 0),
               " m that ",
               file.path,
               " covers; ",
               traced ? "--side=trace drops them there" : "without --side they are dropped there"));
}

/// Kilometres that no header names look like a network on a table top.
void
NoteTinyExtent(const Sites::File& file)
{
    constexpr double leastExtent = 10;
    const double extent = file.path.empty() ? 0 : GetLongerSide(Enclose(file.list.positions));
    if (extent > 0 && extent < leastExtent && file.list.places.empty() && file.list.unitM == 1)
    {
        Note(
            Concat("the positions in ",
                   file.path,
                   " span only ",
                   extent,
                   " m; if they are kilometres or degrees, name the columns x_km,y_km or lat,lon"));
    }
}

void
NoteIgnoredHeights(const Sites::File& file, const LossChoice& loss, bool ofAps)
{
    const std::string attribute = loss.GetHeightAttribute(ofAps);
    if (attribute.empty())
    {
        if (!file.list.altitudeColumn.empty())
        {
            Note(Concat("the column ",
                        file.list.altitudeColumn,
                        " of ",
                        file.path,
                        " is not read, since it may count from the sea; name heights above the "
                        "ground z"));
        }
        return;
    }
    constexpr double tolerance = 0.5;
    const double assumed = ToReal(loss.Read(attribute)).value();
    double worst = assumed;
    for (const auto& position : file.list.positions)
    {
        const bool worse = std::abs(position.z - assumed) > std::abs(worst - assumed);
        worst = position.z != 0 && worse ? position.z : worst;
    }
    if (std::abs(worst - assumed) > tolerance)
    {
        Note(Concat(file.path,
                    " has a height of ",
                    worst,
                    " m, but the loss model takes no height from positions and puts all ",
                    ofAps ? "APs" : "users",
                    " at ",
                    assumed,
                    " m; set --",
                    attribute,
                    ", or choose another --lossModel"));
    }
}

} // namespace

void
NoteOddScenario(const Sites& sites, uint32_t aps, const Whereabouts& users)
{
    std::for_each(sites.notes.begin(), sites.notes.end(), Note);
    const auto positions = sites.PlaceAps(aps);
    NoteFarUsers(sites, positions, users);
    NoteSmallUserArea(sites, positions);
    const LossChoice loss;
    if (!loss.IsForeign()) // Others may be meant for one room
    {
        NoteTinyExtent(sites.aps.path.empty() ? sites.users : sites.aps);
    }
    for (const Sites::File* file : {&sites.aps, &sites.users, &sites.trace})
    {
        NoteIgnoredHeights(*file, loss, file == &sites.aps);
    }
    if (loss.LooksForBuildings())
    {
        Note("the loss model looks for buildings, and the programs place none, so all nodes are in "
             "the open; the example cell-free-street-canyon places some");
    }
}

void
NoteOddScenario(const Sites& sites, uint32_t aps, uint32_t users)
{
    Whereabouts whereabouts;
    for (const auto& position : sites.PlaceUsers(users))
    {
        whereabouts.push_back({{Time(0), position}});
    }
    NoteOddScenario(sites, aps, whereabouts);
}

void
NoteOddLoss(const RealMatrix& gains)
{
    const double weakestDb = 10 * std::log10(gains.minCoeff());
    const double strongestDb = 10 * std::log10(gains.maxCoeff());
    if (weakestDb > -25 || strongestDb < -160)
    {
        Note(Concat("the loss model gives gains from ",
                    Fixed(weakestDb, 0),
                    " to ",
                    Fixed(strongestDb, 0),
                    " dB; check that it has a path loss, and that its frequency is in Hz"));
    }
}

} // namespace ns3::cellfree

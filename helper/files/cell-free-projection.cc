// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-projection.h"

#include "ns3/geographic-positions.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

Vector
ProjectPlace(const GeoPoint& origin, const GeoPoint& place)
{
    const auto locate = [](const GeoPoint& point) {
        return GeographicPositions::GeographicToCartesianCoordinates(
            point.latitude,
            std::remainder(point.longitude, 360),
            0,
            GeographicPositions::WGS84);
    };
    const Vector chord = locate(place) - locate(origin);
    const double latitude = origin.latitude * M_PI / 180;
    const double longitude = origin.longitude * M_PI / 180;
    const double east = std::cos(longitude) * chord.y - std::sin(longitude) * chord.x;
    const double north =
        std::cos(latitude) * chord.z -
        std::sin(latitude) * (std::cos(longitude) * chord.x + std::sin(longitude) * chord.y);

    constexpr double earthDiameter = 2 * 6371008.8;
    const double arc = earthDiameter * std::asin(std::min(chord.GetLength() / earthDiameter, 1.0));
    const double bearing = std::atan2(east, north);
    return {arc * std::sin(bearing), arc * std::cos(bearing), 0};
}

GeoPoint
FindSouthWestCorner(const std::vector<GeoPoint>& places)
{
    double south = 90;
    double west = 0; // From the first place
    for (const auto& place : places)
    {
        south = std::min(south, place.latitude);
        west = std::min(west, std::remainder(place.longitude - places.front().longitude, 360));
    }
    const auto round = [](double degrees) { return std::round(degrees * 1e6) / 1e6; };
    return {round(south), round(std::remainder(places.front().longitude + west, 360))};
}

} // namespace ns3::cellfree

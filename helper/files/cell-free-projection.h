// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PROJECTION_H
#define CELL_FREE_PROJECTION_H

#include "ns3/vector.h"

#include <vector>

namespace ns3::cellfree
{

/// A place on the WGS 84 ellipsoid, in degrees north and east.
struct GeoPoint
{
    double latitude;
    double longitude;
};

/// Metres east and north of the origin. It keeps each place's distance and bearing from there.
Vector ProjectPlace(const GeoPoint& origin, const GeoPoint& place);

/// The least latitude and longitude, to a millionth of a degree, also across the date line.
GeoPoint FindSouthWestCorner(const std::vector<GeoPoint>& places);

} // namespace ns3::cellfree

#endif // CELL_FREE_PROJECTION_H

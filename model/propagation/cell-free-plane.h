// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PLANE_H
#define CELL_FREE_PLANE_H

#include "ns3/vector.h"

#include <cmath>

namespace ns3::cellfree
{

/// The squared distance in the plane, on a torus of this side unless the side is 0.
inline double
GetSquaredPlaneDistance(const Vector& a, const Vector& b, double wrapSide)
{
    const auto along = [wrapSide](double offset) {
        offset = std::abs(offset);
        if (wrapSide > 0)
        {
            offset = offset > wrapSide ? std::fmod(offset, wrapSide) : offset;
            offset = std::min(offset, wrapSide - offset);
        }
        return offset * offset;
    };
    return along(a.x - b.x) + along(a.y - b.y);
}

} // namespace ns3::cellfree

#endif // CELL_FREE_PLANE_H

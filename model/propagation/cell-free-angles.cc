// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-angles.h"

#include "../base/cell-free-simd-doubles.h"

namespace ns3::cellfree
{

namespace
{

CELL_FREE_INLINE Doubles
FindAngle(const Doubles& y, const Doubles& x)
{
    const Doubles width = x < 0 ? -x : x;
    const Doubles height = y < 0 ? -y : y;
    const Doubles low = height < width ? height : width;
    const Doubles high = height < width ? width : height;
    // Turning back by 0, 1 or 2 sixteenths of a circle leaves a tangent under 0.2 for Taylor's
    // series.
    const Doubles turns = low > 0.668 * high   ? Broadcast(2.0)
                          : low > 0.199 * high ? Broadcast(1.0)
                                               : Doubles{};
    const Doubles slope = turns == 1 ? Broadcast(M_SQRT2 - 1) : turns / 2;
    const Doubles tangent = (low - slope * high) / (high > 0 ? high + slope * low : Broadcast(1.0));
    Doubles sum{};
    for (int order = 21; order > 0; order -= 2)
    {
        sum = 1.0 / order - tangent * tangent * sum;
    }
    Doubles angle = turns * (M_PI / 8) + tangent * sum;
    angle = height > width ? M_PI_2 - angle : angle;
    angle = x < 0 ? M_PI - angle : angle;
    return y < 0 ? -angle : angle;
}

} // namespace

void
FindAngles(const double* y, const double* x, std::size_t count, double* angles)
{
    const std::size_t whole = count - count % DOUBLES_WIDTH;
    CallVectorized([&] {
        for (std::size_t i = 0; i < whole; i += DOUBLES_WIDTH)
        {
            StoreDoubles(FindAngle(LoadDoubles(y + i), LoadDoubles(x + i)), angles + i);
        }
    });
    for (std::size_t i = whole; i < count; ++i)
    {
        angles[i] = std::atan2(y[i], x[i]);
    }
}

} // namespace ns3::cellfree

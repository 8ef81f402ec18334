// SPDX-License-Identifier: GPL-2.0-only

// libFuzzer target: any bytes, as any file that users bring, are read within range or refused.

#include "../../helper/files/cell-free-link-tables.h"
#include "../../helper/files/cell-free-parsers.h"

#include <cmath>
#include <cstdlib>

using namespace ns3::cellfree;

namespace
{

/// @param holds reads a file, and says whether the result is within range
template <typename Reader>
void
Try(Reader holds)
{
    try
    {
        if (!holds())
        {
            std::abort();
        }
    }
    catch (const std::invalid_argument&)
    {
        // A refusal is a right answer.
    }
}

bool
IsOrdered(const std::vector<ns3::Waypoint>& path)
{
    for (std::size_t i = 1; i < path.size(); ++i)
    {
        if (path[i].time <= path[i - 1].time || !std::isfinite(path[i].position.GetLength()))
        {
            return false;
        }
    }
    return path.front().time.IsZero();
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size)
{
    const auto load = [&] { return TextFile("fuzz", std::string(data, data + size)); };
    for (const auto& unit : GAIN_UNITS)
    {
        Try([&] {
            const RealMatrix gains = ParseGains(load(), unit.first);
            return gains.allFinite() && gains.minCoeff() >= 0 && gains.maxCoeff() <= 1;
        });
    }
    Try([&] { return std::isfinite(ParsePositions(load()).back().GetLength()); });
    std::vector<std::string> notes;
    Try([&] {
        return ParseAngles(load(), RealMatrix::Identity(2, 3), notes).azimuths.allFinite();
    });
    Try([&] { return ParseKFactorTable(load(), 2, 3, notes).minCoeff() >= 0; });
    Try([&] { return ParsePowers(load(), 3).maxCoeff() <= 1; });
    Try([&] { return ParsePilots(load(), 3).size() % 3 == 0; });
    Try([&] {
        return ParseLinks(load(), {ParseAdcList("1,high"), ParseAdcList("2")}, 3).size() <= 6;
    });
    Try([&] {
        const auto paths = ParseMobilityTrace(load());
        return std::all_of(paths.begin(), paths.end(), IsOrdered);
    });
    return 0;
}

// SPDX-License-Identifier: GPL-2.0-only

// libFuzzer target: any bytes, as positions, a trace or an activity file, are sound or refused.

#include "../../helper/files/cell-free-layout-parsers.h"

#include <cmath>
#include <cstdlib>

using namespace ns3;
using namespace ns3::cellfree;

namespace
{

void
Expect(bool holds)
{
    if (!holds)
    {
        std::abort();
    }
}

void
CheckSites(const TextFile& file)
{
    const SiteList sites = ParseSites(file, SiteRole::USER);
    Expect(!sites.positions.empty());
    Expect(sites.places.empty() ? sites.hasPlane : sites.places.size() == sites.positions.size());
    Expect(std::isfinite(FindScaleError(sites).value_or(1)));
    for (const auto& position : sites.positions)
    {
        Expect(position.GetLength() < 2e8);
    }
    const GeoPoint origin = sites.places.empty() ? GeoPoint{} : FindSouthWestCorner(sites.places);
    for (const auto& place : sites.places)
    {
        Expect(ProjectPlace(origin, place).GetLength() < 2.01e7);
    }
}

void
CheckJourneys(const TextFile& file)
{
    for (const auto& journey : ParseJourneys(file))
    {
        Expect(journey.visit.start <= journey.visit.end);
        Time last = TimeStep(0) - TimeStep(1);
        for (const auto& waypoint : journey.path)
        {
            Expect(waypoint.time > last && waypoint.position.GetLength() < 2e8);
            last = waypoint.time;
        }
    }
}

void
CheckActivity(const TextFile& file)
{
    for (const auto& visits : ParseActivity(file))
    {
        Time last = TimeStep(0) - TimeStep(1);
        for (const auto& visit : visits)
        {
            Expect(last < visit.start && visit.start <= visit.end);
            last = visit.end;
        }
    }
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size)
{
    for (const auto check : {CheckSites, CheckJourneys, CheckActivity})
    {
        try
        {
            check(TextFile("fuzz", std::string(data, data + size)));
        }
        catch (const std::invalid_argument&)
        {
            // A refusal is a right answer.
        }
    }
    return 0;
}

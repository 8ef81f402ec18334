// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-placement.h"

#include "cell-free-loss-choice.h"
#include "cell-free-scenario-notes.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/mobility-helper.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/waypoint-mobility-model.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

/// Far from the streams of the network, the traffic and the drops.
constexpr int64_t FIRST_MOBILITY_STREAM = int64_t{1} << 20;

void
Place(MobilityHelper mobility, const NodeContainer& nodes, const std::vector<Vector>& positions)
{
    const auto list = CreateObject<ListPositionAllocator>();
    for (const auto& position : positions)
    {
        list->Add(position);
    }
    mobility.SetPositionAllocator(list);
    mobility.Install(nodes);
    mobility.AssignStreams(nodes, FIRST_MOBILITY_STREAM);
}

/// The waypoints within a visit, and the positions at its ends.
std::vector<Waypoint>
Clip(const std::vector<Waypoint>& path, const Visit& visit)
{
    const auto after = [&path](Time time) {
        return std::partition_point(path.begin(), path.end(), [time](const Waypoint& waypoint) {
            return waypoint.time <= time;
        });
    };
    const auto locate = [&](Time time) -> Waypoint {
        const auto to = after(time);
        const Waypoint& from = *std::prev(to);
        if (to == path.end())
        {
            return {time, from.position};
        }
        const double share = (time - from.time).GetSeconds() / (to->time - from.time).GetSeconds();
        const Vector step = to->position - from.position;
        return {time, from.position + Vector(share * step.x, share * step.y, share * step.z)};
    };
    std::vector<Waypoint> part{locate(visit.start)};
    part.insert(part.end(), after(visit.start), after(visit.end));
    part.push_back(locate(visit.end));
    return part;
}

} // namespace

Placement::Placement(Flags& flags, SystemFlags& system)
    : presence(flags),
      m_flags(flags),
      m_system(system)
{
    flags.AddPath("mobilityTrace", "The users' movements, in ns-2 format", m_tracePath);
}

void
Placement::Resolve(std::ostream& log)
{
    if (m_flags.IsGiven("gains"))
    {
        m_flags.Forbid("mobilityTrace", "with --gains there are no positions");
    }
    if (!m_tracePath.empty())
    {
        m_flags.Forbid("uePositions", "--mobilityTrace places the users");
        m_journeys = ParseJourneys(TextFile::Load(m_tracePath));
        m_system.AdoptSize("ues", m_journeys.size(), m_tracePath);
        log << "Read the movements of " << m_system.ues << " users from " << m_tracePath << '\n';
        std::vector<Vector> places;
        for (const auto& journey : m_journeys)
        {
            for (const auto& waypoint : journey.path)
            {
                places.push_back(waypoint.position);
            }
        }
        m_system.sites.SetTrace(std::move(places), m_tracePath);
    }
    presence.Resolve(m_journeys, m_system, log);
}

bool
Placement::HasMovement() const
{
    return m_system.fading.GetSpeed() > 0 || !m_journeys.empty();
}

void
Placement::NoteOddities(Time simTime) const
{
    presence.NoteOddities(m_journeys, simTime);
    if (m_journeys.empty())
    {
        m_system.NoteOddities();
        return;
    }
    m_system.fading.NoteOddities();
    Whereabouts users(m_journeys.size());
    for (uint32_t k = 0; k < users.size(); ++k)
    {
        for (const auto& visit : presence.GetVisits(k, Time(0), simTime))
        {
            const auto part = Clip(m_journeys[k].path, visit);
            users[k].insert(users[k].end(), part.begin(), part.end());
        }
    }
    NoteOddScenario(m_system.sites, m_system.aps, users);
}

Rectangle
Placement::GetBounds() const
{
    const Rectangle area = m_system.sites.GetArea();
    std::vector<Vector> corners = m_system.sites.users.list.positions;
    corners.insert(corners.end(), {{area.xMin, area.yMin, 0}, {area.xMax, area.yMax, 0}});
    const Rectangle box = Enclose(corners);
    const double rim = m_system.sites.users.path.empty() ? 0 : 1; // Nobody starts on an edge
    return {box.xMin - rim, box.xMax + rim, box.yMin - rim, box.yMax + rim};
}

Ptr<PropagationLossModel>
Placement::Install(const NodeContainer& aps, const NodeContainer& users) const
{
    const Sites& sites = m_system.sites;
    const LossChoice loss;
    Place({}, aps, loss.LiftAps(sites.PlaceAps(aps.GetN())));
    for (uint32_t k = 0; k < m_journeys.size(); ++k)
    {
        const auto model =
            CreateObjectWithAttributes<WaypointMobilityModel>("LazyNotify", BooleanValue(true));
        std::vector<Vector> positions;
        for (const auto& waypoint : m_journeys[k].path)
        {
            positions.push_back(waypoint.position);
        }
        positions = loss.LiftUsers(std::move(positions));
        for (std::size_t i = 0; i < positions.size(); ++i)
        {
            model->AddWaypoint({m_journeys[k].path[i].time, positions[i]});
        }
        users.Get(k)->AggregateObject(model);
    }
    if (m_journeys.empty())
    {
        MobilityHelper mobility;
        if (m_system.fading.GetSpeed() > 0)
        {
            const auto speed = CreateObjectWithAttributes<ConstantRandomVariable>(
                "Constant",
                DoubleValue(m_system.fading.GetSpeed()));
            mobility.SetMobilityModel("ns3::RandomDirection2dMobilityModel",
                                      "Bounds",
                                      RectangleValue(GetBounds()),
                                      "Speed",
                                      PointerValue(speed),
                                      "Pause",
                                      StringValue("ns3::ConstantRandomVariable[Constant=0]"));
        }
        Place(mobility, users, loss.LiftUsers(sites.PlaceUsers(users.GetN())));
    }
    const auto model = RandomLayout(0).MakeLossModel(sites.GetWrapSide());
    loss.Equip(model, {aps, users});
    return model;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-placement.h"

#include "../../../helper/files/cell-free-parsers.h"
#include "cell-free-console.h"
#include "cell-free-loss-choice.h"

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
constexpr int64_t FIRST_STREAM = int64_t{1} << 20;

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
    mobility.AssignStreams(nodes, FIRST_STREAM);
}

} // namespace

Placement::Placement(Flags& flags, SystemFlags& system)
    : m_flags(flags),
      m_system(system)
{
    flags.AddReal("speed", "The users' speed, in m/s; 0 stands still", m_speed, 0, 1000);
    flags.AddPath("mobilityTrace", "The users' movements, in ns-2 format", m_tracePath);
    flags.AddPath("apPositions", "File with x and y of each AP, in m", m_positionsPath);
}

void
Placement::Resolve(std::ostream& log)
{
    if (m_flags.IsGiven("gains"))
    {
        m_flags.Forbid("mobilityTrace", "with --gains there are no positions");
        m_flags.Forbid("apPositions", "with --gains there are no positions");
    }
    if (!m_positionsPath.empty())
    {
        m_apPositions = ReadPositions(m_positionsPath);
        if (!m_flags.IsGiven("side"))
        {
            m_flags.WithdrawDefault("side");
        }
        m_system.AdoptSize("aps", m_apPositions.size(), m_positionsPath);
        log << "Read the positions of " << m_system.aps << " APs from " << m_positionsPath << '\n';
    }
    if (!m_tracePath.empty())
    {
        m_paths = ParseMobilityTrace(TextFile::Load(m_tracePath));
        m_system.AdoptSize("ues", m_paths.size(), m_tracePath);
        log << "Read the movements of " << m_system.ues << " users from " << m_tracePath << '\n';
        const auto startsOutside = [area = GetArea()](const auto& path) {
            return !area.IsInside(path.front().position);
        };
        if (m_apPositions.empty() && std::any_of(m_paths.begin(), m_paths.end(), startsOutside))
        {
            Note(Concat("users start outside the APs' square from 0 to ",
                        m_system.side,
                        " m; see --side and --apPositions"));
        }
    }
}

bool
Placement::HasMovement() const
{
    return m_speed > 0 || !m_paths.empty();
}

Rectangle
Placement::GetArea() const
{
    if (m_apPositions.empty() || m_flags.IsGiven("side"))
    {
        return {0, m_system.side, 0, m_system.side};
    }
    const auto span = [this](double Vector::*axis) {
        constexpr double leastSide = 100; // APs in a row still leave the users an area
        const auto [low, high] = std::minmax_element(
            m_apPositions.begin(),
            m_apPositions.end(),
            [axis](const Vector& a, const Vector& b) { return a.*axis < b.*axis; });
        const double padding = std::max(leastSide - ((*high).*axis - (*low).*axis), 0.0) / 2;
        return std::pair((*low).*axis - padding, (*high).*axis + padding);
    };
    const auto [xMin, xMax] = span(&Vector::x);
    const auto [yMin, yMax] = span(&Vector::y);
    return {xMin, xMax, yMin, yMax};
}

Ptr<PropagationLossModel>
Placement::Install(const NodeContainer& aps, const NodeContainer& users) const
{
    const RandomLayout layout(0);
    const Rectangle area = GetArea();
    const LossChoice loss;
    Place({},
          aps,
          loss.LiftAps(m_apPositions.empty() ? layout.PlaceAps(aps.GetN(), area) : m_apPositions));
    for (uint32_t k = 0; k < m_paths.size(); ++k)
    {
        const auto model =
            CreateObjectWithAttributes<WaypointMobilityModel>("LazyNotify", BooleanValue(true));
        std::vector<Vector> positions;
        for (const auto& waypoint : m_paths[k])
        {
            positions.push_back(waypoint.position);
        }
        positions = loss.LiftUsers(std::move(positions));
        for (std::size_t i = 0; i < positions.size(); ++i)
        {
            model->AddWaypoint({m_paths[k][i].time, positions[i]});
        }
        users.Get(k)->AggregateObject(model);
    }
    if (m_paths.empty())
    {
        MobilityHelper mobility;
        if (m_speed > 0)
        {
            const auto speed =
                CreateObjectWithAttributes<ConstantRandomVariable>("Constant",
                                                                   DoubleValue(m_speed));
            mobility.SetMobilityModel("ns3::RandomDirection2dMobilityModel",
                                      "Bounds",
                                      RectangleValue(area),
                                      "Speed",
                                      PointerValue(speed),
                                      "Pause",
                                      StringValue("ns3::ConstantRandomVariable[Constant=0]"));
        }
        Place(mobility, users, loss.LiftUsers(layout.PlaceUsers(users.GetN(), area)));
    }
    return layout.MakeLossModel(m_paths.empty() && m_apPositions.empty() ? m_system.side : 0);
}

} // namespace ns3::cellfree

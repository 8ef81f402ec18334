// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-random-layout.h"

#include "../../../model/base/cell-free-attributes.h"
#include "../../../model/propagation/cell-free-gain-table.h"
#include "cell-free-attribute-defaults.h"
#include "cell-free-loss-choice.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

namespace ns3::cellfree
{

namespace
{

/// Offsets from a drop's first stream.
enum Stream : int64_t
{
    APS,
    USERS,
    SHADOWING,
    SEEDS,
    STREAMS_PER_DROP = 8
};

Ptr<UniformRandomVariable>
OpenStream(int64_t stream)
{
    const auto variable = CreateObject<UniformRandomVariable>();
    variable->SetStream(stream);
    return variable;
}

std::vector<Vector>
Scatter(uint32_t count, const Rectangle& area, int64_t stream)
{
    const auto uniform = OpenStream(stream);
    std::vector<Vector> positions(count);
    for (auto& position : positions)
    {
        position.x = uniform->GetValue(area.xMin, area.xMax);
        position.y = uniform->GetValue(area.yMin, area.yMax);
    }
    return positions;
}

} // namespace

RandomLayout::RandomLayout(uint32_t index)
    : m_firstStream((int64_t{1} << 32) +
                    int64_t{index} * STREAMS_PER_DROP), // Far from a scenario's streams
      m_foreignStream((int64_t{1} << 48) + int64_t{index} * 1024)
{
}

std::vector<Vector>
RandomLayout::PlaceAps(uint32_t count, const Rectangle& area) const
{
    return Scatter(count, area, m_firstStream + APS);
}

std::vector<Vector>
RandomLayout::PlaceUsers(uint32_t count, const Rectangle& area) const
{
    return Scatter(count, area, m_firstStream + USERS);
}

Ptr<PropagationLossModel>
RandomLayout::MakeLossModel(double wrapSide) const
{
    const LossChoice choice;
    return choice.Make(wrapSide, choice.IsForeign() ? m_foreignStream : m_firstStream + SHADOWING);
}

RealMatrix
RandomLayout::DrawGains(uint32_t aps, uint32_t users, double side) const
{
    const Rectangle square(0, side, 0, side);
    return ComputeGains(PlaceAps(aps, square), PlaceUsers(users, square), side);
}

RealMatrix
RandomLayout::ComputeGains(const std::vector<Vector>& aps,
                           const std::vector<Vector>& users,
                           double wrapSide) const
{
    const auto loss = MakeLossModel(wrapSide);
    const LossChoice choice;
    const bool ownsNodes = choice.IsForeign() && NodeList::GetNNodes() == 0;
    NodeContainer nodes;
    const auto stand = [&](const std::vector<Vector>& positions) {
        GainTable::Ends ends;
        for (const auto& position : positions)
        {
            ends.emplace_back(CreateObject<ConstantPositionMobilityModel>());
            ends.back()->SetPosition(position);
            if (choice.IsForeign())
            {
                nodes.Create(1);
                nodes.Get(nodes.GetN() - 1)
                    ->AggregateObject(ends.back()); // The 3GPP models need one
                continue;
            }
            // Numbers the ends as a packet run numbers its nodes, so both get the same shadowing.
            loss->CalcRxPower(0, ends.back(), ends.back());
        }
        return ends;
    };
    const auto apEnds = stand(choice.LiftAps(aps));
    const auto userEnds = stand(choice.LiftUsers(users));
    choice.Equip(loss, nodes);
    const auto powerW = ToReal(GetEffectiveDefault("ns3::cellfree::CellFreeChannel::DataPower"));
    RealMatrix gains = GainTable(loss, apEnds, userEnds, powerW.value()).Get();
    if (ownsNodes)
    {
        Simulator::Destroy(); // Or a sweep's nodes would pile up
    }
    return gains;
}

uint64_t
RandomLayout::GetSeed(Purpose purpose) const
{
    return DrawSeed(OpenStream(m_firstStream + SEEDS + static_cast<int64_t>(purpose)));
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-shadowing-loss-model.h"

#include "../base/cell-free-attributes.h"
#include "cell-free-loss-laws.h"

#include "ns3/mobility-model.h"
#include "ns3/node.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(ShadowingLossModel);

enum class ShadowingLossModel::Mode
{
    INDEPENDENT,
    SHARED,
    NONE
};

TypeId
ShadowingLossModel::GetTypeId()
{
    using Self = ShadowingLossModel;
    static constexpr Choices<Mode, 3> modes{
        {{Mode::INDEPENDENT, "independent"}, {Mode::SHARED, "shared"}, {Mode::NONE, "none"}}};
    static TypeId tid =
        TypeId("ns3::cellfree::ShadowingLossModel")
            .SetParent<PropagationLossModel>()
            .SetGroupName("CellFree")
            .AddConstructor<Self>()
            .AddAttribute(
                "Mode",
                "A field for each link, for each AP, or none: independent, shared or none.",
                compat::MakeEnumValue(Mode::INDEPENDENT),
                MakeChoiceAccessor(&Self::m_mode),
                MakeChoiceChecker(modes))
            .AddAttribute("Sigma",
                          "The standard deviation, in dB.",
                          DoubleValue(8),
                          MakeDoubleAccessor(&Self::m_sigmaDb),
                          MakeDoubleChecker<double>(0, 30))
            .AddAttribute("CorrelationDistance",
                          "The distance moved at which the correlation is 1/e, in m.",
                          DoubleValue(100),
                          MakeDoubleAccessor(&Self::m_correlationDistance),
                          MakeDoubleChecker<double>(0.01, 1e8))
            .AddAttribute("ClearDistance",
                          "Links up to this length have no shadowing, in m.",
                          DoubleValue(50),
                          MakeDoubleAccessor(&Self::m_clearDistance),
                          MakeDoubleChecker<double>(0, 1e8))
            .AddAttribute("WrapSide",
                          "The side of a square whose edges wrap around, in m; 0 for none.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_wrapSide),
                          MakeDoubleChecker<double>(0, 1e8));
    return tid;
}

ShadowingLossModel::ShadowingLossModel()
    : m_stream(CreateObject<UniformRandomVariable>())
{
}

ShadowingLossModel::~ShadowingLossModel() = default;

void
ShadowingLossModel::DoDispose()
{
    m_ends.clear();
    PropagationLossModel::DoDispose();
}

void
ShadowingLossModel::NumberNodes(const NodeContainer& nodes)
{
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        m_numbers.emplace((*node)->GetId(), m_numbers.size());
    }
    m_ends.clear();
}

uint64_t
ShadowingLossModel::Identify(const Ptr<MobilityModel>& end) const
{
    auto known = m_ends.find(PeekPointer(end));
    if (known == m_ends.end())
    {
        const auto node = end->GetObject<Node>();
        const auto numbered = node ? m_numbers.find(node->GetId()) : m_numbers.end();
        const uint64_t id = numbered != m_numbers.end()
                                ? numbered->second
                                : m_numbers.size() + (node ? node->GetId() : m_ends.size());
        known = m_ends.emplace(PeekPointer(end), std::pair(id, end)).first;
    }
    return known->second.first;
}

double
ShadowingLossModel::DoCalcRxPower(double txPowerDbm,
                                  Ptr<MobilityModel> a,
                                  Ptr<MobilityModel> b) const
{
    const Vector from = a->GetPosition();
    const Vector to = b->GetPosition();
    const uint64_t first = Identify(a);
    ShadowPatch patch;
    return GetLaw().Shade(txPowerDbm, {first, &from}, {Identify(b), &to}, patch);
}

ShadowingLaw
ShadowingLossModel::GetLaw() const
{
    if (!m_seed)
    {
        m_seed = DrawSeed(m_stream);
    }
    return {*m_seed,
            m_mode == Mode::NONE,
            m_mode == Mode::SHARED,
            m_sigmaDb,
            m_correlationDistance,
            m_clearDistance,
            m_wrapSide};
}

int64_t
ShadowingLossModel::DoAssignStreams(int64_t stream)
{
    m_stream->SetStream(stream);
    m_seed.reset();
    return 1;
}

} // namespace ns3::cellfree

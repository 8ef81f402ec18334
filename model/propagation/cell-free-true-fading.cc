// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-true-fading.h"

#include "../base/cell-free-attributes.h"

#include "ns3/mobility-model.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

bool
AreEqual(const RealMatrix& a, const RealMatrix& b)
{
    return a.rows() == b.rows() && a.cols() == b.cols() && a == b;
}

bool
AreEqual(const std::vector<Vector>& a, const std::vector<Vector>& b)
{
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const Vector& p, const Vector& q) {
        return p.x == q.x && p.y == q.y && p.z == q.z;
    });
}

/// @return none unless each node has a mobility model
std::vector<Vector>
FindPositions(const NodeContainer& nodes)
{
    std::vector<Vector> positions;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const auto mobility = nodes.Get(i)->GetObject<MobilityModel>();
        if (!mobility)
        {
            return {};
        }
        positions.push_back(mobility->GetPosition());
    }
    return positions;
}

} // namespace

TrueFading::TrueFading(std::function<Settings()> getSettings, std::function<uint64_t()> getSeed)
    : m_getSettings(std::move(getSettings)),
      m_getSeed(std::move(getSeed))
{
}

void
TrueFading::SetNodes(const NodeContainer& aps, const NodeContainer& users)
{
    m_aps = aps;
    m_users = users;
    m_headings.assign(aps.GetN(), 0);
    m_givenSpeeds.assign(users.GetN(), 0);
    m_speeds.assign(users.GetN(), std::nullopt);
}

TrueFading::Rules
TrueFading::ReadRules() const
{
    const Settings settings = m_getSettings();
    return AbortIfRefused([&settings] {
        return Rules{settings.carrierHz,
                     ParseAngularSpread(settings.spread),
                     ParseKFactor(settings.kFactor),
                     settings.ageing};
    });
}

void
TrueFading::Start()
{
    m_rules = ReadRules();
    m_seed = m_getSeed();
    m_started = true;
    if (IsActive())
    {
        Observe();
        // Some mobility models set off in an event of this instant that is still to come.
        m_firstObservation = Simulator::ScheduleNow(&TrueFading::Observe, this);
    }
}

void
TrueFading::CheckUnchanged() const
{
    const auto list = [](const Rules& rules) {
        const AngularSpread spread = rules.spread.value_or(AngularSpread{-1, -1});
        return std::tuple(rules.carrierHz,
                          spread.azimuth,
                          spread.elevation,
                          rules.kFactor.value,
                          rules.kFactor.byDistance,
                          rules.ageing);
    };
    NS_ABORT_MSG_IF(m_started && list(ReadRules()) != list(m_rules),
                    "cell-free: Carrier, AngularSpread, KFactor and Ageing cannot change once the "
                    "controller has started");
}

void
TrueFading::Release()
{
    m_firstObservation.Cancel();
    m_aps = m_users = {};
}

void
TrueFading::SetHeading(uint32_t ap, double degrees)
{
    m_stale |= m_headings[ap] != degrees && UsesPositions();
    m_headings[ap] = degrees;
}

void
TrueFading::SetSpeed(uint32_t user, double speed)
{
    m_stale |= m_givenSpeeds[user] != speed && m_rules.ageing && !m_speeds[user];
    m_givenSpeeds[user] = speed;
}

void
TrueFading::CheckGiven(Fading given) const
{
    NS_ABORT_MSG_IF(
        m_aps.GetN() == 0,
        "cell-free: the channel has no network; give angles and K-factors after Install()");
    if (given.azimuths.size() == 0)
    {
        NS_ABORT_MSG_IF(given.elevations.size() > 0,
                        "cell-free: elevations need azimuths beside them");
        given.azimuths.setZero(m_aps.GetN(), m_users.GetN());
    }
    AbortIfRefused([&] { given.Check(m_aps.GetN(), m_users.GetN()); });
}

void
TrueFading::SetAngles(const RealMatrix& azimuths, const RealMatrix& elevations)
{
    CheckGiven({std::nullopt, {}, azimuths, elevations, {}});
    m_stale |=
        IsSpatial() && !(AreEqual(azimuths, m_azimuths) && AreEqual(elevations, m_elevations));
    m_azimuths = azimuths;
    m_elevations = elevations;
}

void
TrueFading::SetKFactors(const RealMatrix& kFactors)
{
    CheckGiven({std::nullopt, kFactors, {}, {}, {}});
    const bool wasSpatial = IsSpatial();
    m_stale |= !AreEqual(kFactors, m_kFactors);
    m_kFactors = kFactors;
    NS_ABORT_MSG_IF(
        m_started && IsSpatial() != wasSpatial,
        "cell-free: whether the channel has an angular spread or K-factors cannot change once the "
        "controller has started; give K-factors, even of 0, from the start to the end");
}

bool
TrueFading::NeedsDistances() const
{
    return m_rules.kFactor.byDistance && m_kFactors.size() == 0;
}

bool
TrueFading::UsesPositions() const
{
    return IsSpatial() && (m_azimuths.size() == 0 || NeedsDistances());
}

void
TrueFading::Observe()
{
    const Settings settings = m_getSettings();
    if (IsSpatial())
    {
        ObservePositions(settings);
    }
    if (m_rules.ageing)
    {
        ObserveSpeeds(settings);
    }
}

void
TrueFading::ObservePositions(const Settings& settings)
{
    auto aps = FindPositions(m_aps);
    auto users = FindPositions(m_users);
    if (aps.empty() || users.empty())
    {
        aps.clear();
        users.clear();
    }
    const Terrain terrain = FindTerrain(settings.loss);
    const auto list = [](const Terrain& t) {
        return std::tuple(t.wrapSide, t.apHeight, t.userHeight);
    };
    m_stale |=
        UsesPositions() && !(AreEqual(aps, m_apPositions) && AreEqual(users, m_userPositions) &&
                             list(terrain) == list(m_terrain));
    m_apPositions = std::move(aps);
    m_userPositions = std::move(users);
    m_terrain = terrain;
}

void
TrueFading::ObserveSpeeds(const Settings& settings)
{
    const double carrierHz =
        AbortIfRefused([&] { return FindCarrier(m_rules.carrierHz, settings.loss); });
    const double cyclesPerSpeed = CountDopplerCycles(1, carrierHz, settings.slot.GetSeconds());
    m_stale |= cyclesPerSpeed != m_cyclesPerSpeed;
    m_cyclesPerSpeed = cyclesPerSpeed;
    for (uint32_t k = 0; k < m_users.GetN(); ++k)
    {
        std::optional<double> speed;
        if (const auto mobility = m_users.Get(k)->GetObject<MobilityModel>())
        {
            mobility
                ->GetPosition(); // A lazy WaypointMobilityModel turns only when it is asked this
            speed = mobility->GetVelocity().GetLength();
        }
        m_stale |= speed != m_speeds[k];
        m_speeds[k] = speed;
    }
}

void
TrueFading::AddLinks(Fading& fading)
{
    const bool hasPositions = !m_apPositions.empty();
    NS_ABORT_MSG_IF(
        NeedsDistances() && !hasPositions,
        "cell-free: KFactor=distance needs the position of each AP and user, and gains tell no "
        "distance; install a MobilityModel on each, or give a value or SetKFactors()");
    LinkGeometry links;
    if (UsesPositions() && hasPositions)
    {
        links = MeasureLinks(m_apPositions, m_userPositions, m_headings, m_terrain);
    }
    if (m_azimuths.size() > 0)
    {
        fading.azimuths = m_azimuths;
        fading.elevations = m_elevations;
    }
    else
    {
        fading.azimuths = hasPositions ? std::move(links.azimuths)
                                       : DrawAzimuths(m_headings.size(), m_speeds.size(), m_seed);
        fading.elevations = std::move(links.elevations);
    }
    if (m_kFactors.size() > 0)
    {
        fading.kFactors = m_kFactors;
    }
    else if (m_rules.kFactor.byDistance)
    {
        fading.kFactors = ComputeKFactors(links.distances);
    }
    else if (m_rules.kFactor.IsRician())
    {
        fading.kFactors.setConstant(m_headings.size(), m_speeds.size(), m_rules.kFactor.value);
    }
}

Fading
TrueFading::Get()
{
    if (!m_started)
    {
        m_rules = ReadRules();
        m_seed = m_getSeed();
        Observe();
    }
    Fading fading;
    fading.spread = m_rules.spread;
    if (IsSpatial())
    {
        AddLinks(fading);
    }
    fading.dopplerCycles.resize(m_rules.ageing ? m_speeds.size() : 0);
    for (Eigen::Index k = 0; k < fading.dopplerCycles.size(); ++k)
    {
        fading.dopplerCycles[k] = m_cyclesPerSpeed * m_speeds[k].value_or(m_givenSpeeds[k]);
    }
    return fading;
}

const std::shared_ptr<const ChannelShapes>&
TrueFading::GetShapes(const std::vector<AdcList>& adcs, const RadioParameters& radio)
{
    if (m_stale && IsActive())
    {
        m_shapes.reset(); // So that two need not fit into memory
        m_shapes = AbortIfRefused(
            [&] { return ChannelShapes::Make(Get(), adcs, m_speeds.size(), radio); });
        m_stale = false;
    }
    return m_shapes;
}

} // namespace ns3::cellfree

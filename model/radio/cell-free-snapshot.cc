// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-snapshot.h"

#include "../base/cell-free-require.h"
#include "cell-free-snr.h"
#include "fading/cell-free-pilot-estimator.h"

namespace ns3::cellfree
{

Snapshot::Snapshot(RealMatrix gains,
                   std::vector<AdcList> adcs,
                   std::vector<uint32_t> pilots,
                   const RadioParameters& radio)
    : Snapshot(std::move(gains), std::move(adcs), std::move(pilots), radio, nullptr)
{
}

Snapshot::Snapshot(RealMatrix gains,
                   std::vector<AdcList> adcs,
                   std::vector<uint32_t> pilots,
                   const RadioParameters& radio,
                   std::shared_ptr<const ChannelShapes> shapes)
    : m_gains(std::move(gains)),
      m_adcs(std::move(adcs)),
      m_pilots(std::move(pilots)),
      m_radio(radio),
      m_shapes(std::move(shapes))
{
    CheckSize(m_gains.rows(), m_gains.cols());
    radio.Check();
    Require(m_gains.allFinite() && m_gains.minCoeff() >= 0,
            "gains must be linear, finite and not negative");
    Require(m_adcs.size() == GetNAps(), m_adcs.size(), " ADC lists for ", GetNAps(), " APs");
    for (const auto& list : m_adcs)
    {
        Require(!list.empty() && list.size() <= MAX_ANTENNAS,
                "an AP has 1 to ",
                MAX_ANTENNAS,
                " antennas, not ",
                list.size());
    }
    Require(m_pilots.size() == GetNUsers(), m_pilots.size(), " pilots for ", GetNUsers(), " users");

    const double pilotSnr = GetPilotSnr(radio);
    RealMatrix observed = RealMatrix::Ones(GetNAps(), radio.pilotLength);
    for (uint32_t k = 0; k < GetNUsers(); ++k)
    {
        Require(m_pilots[k] < radio.pilotLength,
                "user ",
                k,
                " has pilot ",
                m_pilots[k],
                "; pilots run from 0 to ",
                radio.pilotLength - 1);
        observed.col(m_pilots[k]) += pilotSnr * m_gains.col(k);
    }
    m_estimateVariances.resize(GetNAps(), GetNUsers());
    if (IsSpatial(m_shapes.get()))
    {
        EstimateSpatially();
        return;
    }
    for (uint32_t k = 0; k < GetNUsers(); ++k)
    {
        m_estimateVariances.col(k) =
            pilotSnr * m_gains.col(k).array().square() / observed.col(m_pilots[k]).array();
    }
}

Snapshot::Snapshot(const RealMatrix& gains,
                   const AdcList& adcs,
                   std::vector<uint32_t> pilots,
                   const RadioParameters& radio)
    : Snapshot(gains, std::vector<AdcList>(gains.rows(), adcs), std::move(pilots), radio)
{
}

Snapshot
Snapshot::WithFading(Fading fading) const
{
    return {m_gains,
            m_adcs,
            m_pilots,
            m_radio,
            ChannelShapes::Make(std::move(fading), m_adcs, GetNUsers(), m_radio)};
}

void
Snapshot::EstimateSpatially()
{
    PilotEstimator estimator(*m_shapes, m_gains, GetPilotSnr(m_radio));
    for (const auto& users : GroupByPilot(m_pilots, m_radio.pilotLength))
    {
        for (uint32_t m = 0; m < GetNAps() && !users.empty(); ++m)
        {
            estimator.Observe(m, m_adcs[m].size(), users);
            for (uint32_t k : users)
            {
                m_estimateVariances(m, k) = m_gains(m, k) > 0 ? estimator.GetVariance(k) : 0;
            }
        }
    }
}

void
Snapshot::CheckSize(uint64_t aps, uint64_t users)
{
    Require(aps >= 1 && aps <= MAX_APS, "a network has 1 to ", MAX_APS, " APs, not ", aps);
    Require(users >= 1 && users <= MAX_USERS,
            "a network has 1 to ",
            MAX_USERS,
            " users, not ",
            users);
    Require(aps * users <= MAX_AP_USER_PAIRS,
            aps,
            " APs and ",
            users,
            " users are past the limit of ",
            MAX_AP_USER_PAIRS,
            " pairs");
}

const Fading&
Snapshot::GetFading() const
{
    static const Fading paper;
    return m_shapes ? m_shapes->GetFading() : paper;
}

const std::shared_ptr<const ChannelShapes>&
Snapshot::GetShapes() const
{
    return m_shapes;
}

} // namespace ns3::cellfree

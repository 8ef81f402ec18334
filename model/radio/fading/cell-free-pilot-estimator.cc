// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-pilot-estimator.h"

namespace ns3::cellfree
{

PilotEstimator::PilotEstimator(const ChannelShapes& shapes,
                               const RealMatrix& gains,
                               double pilotSnr)
    : m_shapes(shapes),
      m_gains(gains),
      m_pilotSnr(pilotSnr)
{
}

void
PilotEstimator::Observe(uint32_t ap, std::size_t antennas, const std::vector<uint32_t>& users)
{
    m_ap = ap;
    m_antennas = antennas;
    m_result.resize(antennas * antennas);
    m_covariance.Reset(antennas);
    for (uint32_t k : users)
    {
        m_covariance.Add(m_pilotSnr * m_gains(ap, k), m_shapes.GetCorrelation(ap, k));
    }
    m_covariance.Factor();
}

const Complex*
PilotEstimator::GetFilter(uint32_t user)
{
    m_covariance.Solve(std::sqrt(m_pilotSnr) * m_gains(m_ap, user),
                       m_shapes.GetCorrelation(m_ap, user),
                       m_result.data());
    return m_result.data();
}

double
PilotEstimator::GetVariance(uint32_t user)
{
    m_covariance.Whiten(m_gains(m_ap, user), m_shapes.GetCorrelation(m_ap, user), m_result.data());
    double trace = 0;
    for (const Complex& entry : m_result)
    {
        trace += std::norm(entry);
    }
    return m_pilotSnr * trace / m_antennas;
}

std::vector<std::vector<uint32_t>>
GroupByPilot(const std::vector<uint32_t>& pilots, uint32_t pilotLength)
{
    std::vector<std::vector<uint32_t>> groups(pilotLength);
    for (uint32_t k = 0; k < pilots.size(); ++k)
    {
        groups[pilots[k]].push_back(k);
    }
    return groups;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-channel-shapes.h"

#include "cell-free-local-scattering.h"

#include <atomic>

namespace ns3::cellfree
{

std::shared_ptr<const ChannelShapes>
ChannelShapes::Make(Fading fading,
                    const std::vector<AdcList>& adcs,
                    uint32_t users,
                    const RadioParameters& radio)
{
    fading.Check(adcs.size(), users);
    if (!fading.spread && fading.kFactors.size() == 0 && (fading.dopplerCycles.array() == 0).all())
    {
        return nullptr;
    }
    return std::make_shared<const ChannelShapes>(std::move(fading), adcs, users, radio);
}

ChannelShapes::ChannelShapes(Fading fading,
                             const std::vector<AdcList>& adcs,
                             uint32_t users,
                             const RadioParameters& radio)
    : m_fading(std::move(fading)),
      m_ages(m_fading.dopplerCycles, radio),
      m_firstAntenna{0}
{
    static std::atomic<uint64_t> made{0};
    m_serial = ++made;
    std::size_t mostAntennas = 1;
    for (const auto& list : adcs)
    {
        m_firstAntenna.push_back(m_firstAntenna.back() + list.size());
        mostAntennas = std::max(mostAntennas, list.size());
    }
    if (!IsSpatial())
    {
        m_correlations.resize(mostAntennas);
        m_correlations[0] = 1;
        return;
    }

    std::optional<LocalScattering> scattering;
    if (m_fading.spread)
    {
        scattering.emplace(*m_fading.spread, mostAntennas);
    }
    m_correlations.resize(users * m_firstAntenna.back());
    m_phaseSteps.setZero(m_fading.kFactors.rows(), m_fading.kFactors.cols());
    std::vector<Complex> steering(mostAntennas);
    for (uint32_t k = 0; k < users; ++k)
    {
        for (uint32_t m = 0; m < adcs.size(); ++m)
        {
            const double azimuth = m_fading.azimuths(m, k);
            const double elevation = m_fading.elevations.size() > 0 ? m_fading.elevations(m, k) : 0;
            Complex* column = &m_correlations[k * m_firstAntenna.back() + m_firstAntenna[m]];
            column[0] = 1;
            if (scattering)
            {
                scattering->Correlate(azimuth, elevation, adcs[m].size(), column);
            }
            if (const double direct = GetDirectShare(m, k); direct > 0)
            {
                m_phaseSteps(m, k) =
                    std::polar(1.0, M_PI * std::sin(azimuth) * std::cos(elevation));
                GetSteering(m, k, steering.data());
                for (std::size_t d = 1; d < adcs[m].size(); ++d)
                {
                    column[d] = direct * steering[d] + (1 - direct) * column[d];
                }
            }
        }
    }
}

void
ChannelShapes::GetSteering(uint32_t ap, uint32_t user, Complex* steering) const
{
    steering[0] = 1;
    for (std::size_t n = 1; n < m_firstAntenna[ap + 1] - m_firstAntenna[ap]; ++n)
    {
        steering[n] = steering[n - 1] * m_phaseSteps(ap, user);
    }
}

const BlockAges&
GetAges(const ChannelShapes* shapes)
{
    static const BlockAges fresh;
    return shapes ? shapes->GetAges() : fresh;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sounder.h"

#include "../base/cell-free-attributes.h"

#include <algorithm>

namespace ns3::cellfree
{

namespace
{

/**
 * How many independent exponential powers have a mean that spreads as much as a despread pilot's
 * power over an AP's antennas. With the pilot's covariance Psi and its direct part d, that power
 * sums to tr(Psi), with a variance of tr(Psi^2) - |d|^4.
 */
double
CountIndependentPowers(const Complex* correlation,
                       double directShare,
                       std::size_t antennas,
                       double snr)
{
    const auto n = static_cast<double>(antennas);
    double squares = n;
    for (std::size_t d = 1; d < antennas; ++d)
    {
        squares += 2 * static_cast<double>(antennas - d) * std::norm(correlation[d]);
    }
    const double ofFading = std::max(squares - n * n * directShare * directShare, 0.0);
    const double mean = n * (1 + snr);
    return std::max(mean * mean / (n * (1 + 2 * snr) + snr * snr * ofFading), 1.0);
}

} // namespace

Sounder::Sounder(const RadioState& state)
    : m_state(state),
      m_stream(CreateObject<UniformRandomVariable>())
{
}

void
Sounder::SetStream(int64_t stream)
{
    m_stream->SetStream(stream);
    m_seed.reset();
}

uint64_t
Sounder::GetSeed()
{
    if (!m_seed)
    {
        m_seed = DrawSeed(m_stream);
    }
    return *m_seed;
}

uint64_t
Sounder::GetSpareSeed()
{
    return SplitMix::Hash(~GetSeed());
}

void
Sounder::Start()
{
    m_random = SplitMix(GetSeed());
}

std::vector<Report>
Sounder::Sound(const RealMatrix& gains,
               const ChannelShapes* shapes,
               uint32_t firstUser,
               uint32_t blocks,
               uint32_t sequence)
{
    const double pilotSnr = GetPilotSnr(m_state.GetRadio());
    const uint32_t users =
        std::min(m_state.GetRadio().pilotLength, m_state.GetNUsers() - firstUser);
    std::vector<Report> reports;
    reports.reserve(m_state.GetNAps());
    for (uint32_t m = 0; m < m_state.GetNAps(); ++m)
    {
        if (!m_state.IsApOn(m))
        {
            continue;
        }
        const std::size_t antennas = m_state.GetAdcs()[m].size();
        reports.push_back({m, sequence, firstUser, std::vector<float>(users)});
        for (uint32_t i = 0; i < users; ++i)
        {
            const uint32_t k = firstUser + i;
            const double gain = m_state.GetUsersOn()[k] ? gains(m, k) : 0;
            // The mean of so many independent exponential powers.
            const double observations =
                blocks * (IsSpatial(shapes) ? CountIndependentPowers(shapes->GetCorrelation(m, k),
                                                                     shapes->GetDirectShare(m, k),
                                                                     antennas,
                                                                     pilotSnr * gain)
                                            : static_cast<double>(antennas));
            const double power =
                (1 + pilotSnr * gain) * m_random.Gamma(observations) / observations;
            reports.back().gains[i] = static_cast<float>((power - 1) / pilotSnr);
        }
    }
    return reports;
}

} // namespace ns3::cellfree

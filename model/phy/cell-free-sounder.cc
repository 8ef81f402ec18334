// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sounder.h"

#include "../base/cell-free-attributes.h"

namespace ns3::cellfree
{

Sounder::Sounder(const RadioState& state)
    : m_state(state),
      m_stream(CreateObject<UniformRandomVariable>())
{
}

void
Sounder::SetStream(int64_t stream)
{
    m_stream->SetStream(stream);
}

void
Sounder::Start()
{
    m_random = SplitMix(DrawSeed(m_stream));
}

std::vector<Report>
Sounder::Sound(const RealMatrix& gains, uint32_t firstUser, uint32_t blocks, uint32_t sequence)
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
        // The mean of so many independent exponential powers.
        const double observations = static_cast<double>(blocks) * m_state.GetAdcs()[m].size();
        reports.push_back({m, sequence, firstUser, std::vector<float>(users)});
        for (uint32_t i = 0; i < users; ++i)
        {
            const double gain = m_state.GetUsersOn()[firstUser + i] ? gains(m, firstUser + i) : 0;
            const double power =
                (1 + pilotSnr * gain) * m_random.Gamma(observations) / observations;
            reports.back().gains[i] = static_cast<float>((power - 1) / pilotSnr);
        }
    }
    return reports;
}

} // namespace ns3::cellfree

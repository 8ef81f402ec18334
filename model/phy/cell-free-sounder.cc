// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sounder.h"

#include "../base/cell-free-attributes.h"

#include "ns3/simulator.h"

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
                       const AntennaSet& on,
                       std::size_t antennas,
                       double snr)
{
    const auto n = static_cast<double>(on.count());
    double squares = n;
    for (std::size_t d = 1; d < antennas; ++d)
    {
        squares += 2 * static_cast<double>((on & (on >> d)).count()) * std::norm(correlation[d]);
    }
    const double ofFading = std::max(squares - n * n * directShare * directShare, 0.0);
    const double mean = n * (1 + snr);
    return std::max(mean * mean / (n * (1 + 2 * snr) + snr * snr * ofFading), 1.0);
}

/// The antennas on which an AP hears the pilots.
AntennaSet
FindListeningAntennas(const RadioState& state, uint32_t ap)
{
    if (!state.GetSleep().chargeSounding)
    {
        return state.IsApOn(ap) ? ~AntennaSet() >> (MAX_ANTENNAS - state.GetAdcs()[ap].size())
                                : AntennaSet();
    }
    const std::optional<Time> awake = state.GetAwakeTime(ap);
    return awake && *awake <= Simulator::Now() ? state.GetPoweredAntennas(ap) : AntennaSet();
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
        const AntennaSet on = FindListeningAntennas(m_state, m);
        if (on.none())
        {
            continue;
        }
        const std::size_t antennas = m_state.GetAdcs()[m].size();
        const auto listening = static_cast<uint32_t>(on.count());
        reports.push_back({m,
                           sequence,
                           firstUser,
                           std::vector<float>(users),
                           listening < antennas ? listening : 0});
        for (uint32_t i = 0; i < users; ++i)
        {
            const uint32_t k = firstUser + i;
            const double gain = m_state.GetUsersOn()[k] ? gains(m, k) : 0;
            // The mean of so many independent exponential powers.
            const double observations =
                blocks * (IsSpatial(shapes) ? CountIndependentPowers(shapes->GetCorrelation(m, k),
                                                                     shapes->GetDirectShare(m, k),
                                                                     on,
                                                                     antennas,
                                                                     pilotSnr * gain)
                                            : static_cast<double>(listening));
            const double power =
                (1 + pilotSnr * gain) * m_random.Gamma(observations) / observations;
            reports.back().gains[i] = static_cast<float>((power - 1) / pilotSnr);
        }
    }
    return reports;
}

} // namespace ns3::cellfree

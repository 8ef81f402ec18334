// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sounder.h"

#include "../base/cell-free-attributes.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <numeric>

namespace ns3::cellfree
{

namespace
{

/**
 * How many independent exponential powers have a mean that spreads as much as a despread pilot's
 * power over an AP's antennas. With the pilot's covariance Psi and its direct part d, that power
 * sums to tr(Psi), with a variance of tr(Psi^2) - |d|^4.
 * @param pairs see CountListeningPairs()
 */
double
CountIndependentPowers(const Complex* correlation,
                       double directShare,
                       const std::vector<uint32_t>& pairs,
                       double snr)
{
    const double n = pairs[0];
    double squares = n;
    for (std::size_t d = 1; d < pairs.size(); ++d)
    {
        squares += 2.0 * pairs[d] * std::norm(correlation[d]);
    }
    const double ofFading = std::max(squares - n * n * directShare * directShare, 0.0);
    const double mean = n * (1 + snr);
    return std::max(mean * mean / (n * (1 + 2 * snr) + snr * snr * ofFading), 1.0);
}

/// For each d, the pairs of antennas d places apart on which an AP hears the pilots.
void
CountListeningPairs(const RadioState& state, uint32_t ap, std::vector<uint32_t>& pairs)
{
    pairs.resize(state.GetAdcs()[ap].size());
    if (!state.GetSleep().chargeSounding && state.IsApOn(ap))
    {
        std::iota(pairs.rbegin(), pairs.rend(), 1);
        return;
    }
    std::fill(pairs.begin(), pairs.end(), 0);
    const std::optional<Time> awake = state.GetAwakeTime(ap);
    const AntennaSet& on = state.GetPoweredAntennas(ap);
    for (std::size_t d = 0; awake && *awake <= Simulator::Now() && d < pairs.size(); ++d)
    {
        pairs[d] = (on & (on >> d)).count();
    }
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
    std::vector<double> pilotSnrs;
    for (uint32_t i = 0; i < users; ++i)
    {
        pilotSnrs.push_back(m_state.GetUsersOn()[firstUser + i] ? pilotSnr : 0);
    }
    const bool isSpatial = IsSpatial(shapes);
    SplitMix random = m_random; // A copy can stay in registers
    std::vector<uint32_t> pairs;
    for (uint32_t m = 0; m < m_state.GetNAps(); ++m)
    {
        CountListeningPairs(m_state, m, pairs);
        const uint32_t listening = pairs[0];
        if (listening == 0)
        {
            continue;
        }
        reports.push_back({m,
                           sequence,
                           firstUser,
                           std::vector<float>(users),
                           listening < pairs.size() ? listening : 0});
        float* measured = reports.back().gains.data();
        const double independent = blocks * static_cast<double>(listening);
        const SplitMix::GammaShape usual(independent);
        for (uint32_t i = 0; i < users; ++i)
        {
            const uint32_t k = firstUser + i;
            const double snr = pilotSnrs[i] * gains(m, k);
            // The mean of so many independent exponential powers.
            const double observations =
                isSpatial ? blocks * CountIndependentPowers(shapes->GetCorrelation(m, k),
                                                            shapes->GetDirectShare(m, k),
                                                            pairs,
                                                            snr)
                          : independent;
            const double power =
                (1 + snr) * random.Gamma(isSpatial ? observations : usual) / observations;
            measured[i] = static_cast<float>((power - 1) / pilotSnr);
        }
    }
    m_random = random;
    return reports;
}

} // namespace ns3::cellfree

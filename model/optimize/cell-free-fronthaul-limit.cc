// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-fronthaul-limit.h"

#include "../radio/cell-free-combiner-kinds.h"
#include "../radio/cell-free-scene.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// A limit may be met with equality despite rounding.
constexpr double SLACK = 1 + 1e-12;

} // namespace

FronthaulLimit::FronthaulLimit(const RadioParameters& radio, const ProblemSettings& settings)
    : m_bitsPerSample(settings.fronthaulBps > 0 ? SLACK * settings.fronthaulBps / radio.bandwidthHz
                                                : INFINITY),
      m_pilotShare(static_cast<double>(radio.pilotLength) / radio.coherenceLength),
      m_sampleBits(settings.fronthaulSampleBits),
      m_usersPerAp(settings.usersPerAp),
      m_combinesCentrally(IsCentral(GetNearestKind(radio.combiner, radio.ownCombiner))),
      m_precodesCentrally(IsCentral(GetNearestKind(radio.precoder, radio.ownPrecoder))),
      m_sendsFromAll(!SendsOnlyFromAntennasOn(settings.powerModel))
{
}

uint32_t
FronthaulLimit::GetMostLinks() const
{
    const double links = m_bitsPerSample / ((1 - m_pilotShare) * m_sampleBits);
    return m_combinesCentrally || links >= m_usersPerAp ? m_usersPerAp
                                                        : static_cast<uint32_t>(links);
}

bool
FronthaulLimit::Allows(const AdcList& adcs, const AntennaSet& on) const
{
    double received = 0;
    double sent = 0;
    for (std::size_t n = 0; n < adcs.size(); ++n)
    {
        if (on[n])
        {
            const uint32_t bits =
                adcs[n].IsHigh() ? m_sampleBits : std::min(2 * adcs[n].GetBits(), m_sampleBits);
            received += (1 - m_pilotShare) * bits + m_pilotShare * m_sampleBits;
            sent += m_sampleBits;
        }
    }
    if (m_sendsFromAll && on.any())
    {
        sent = static_cast<double>(adcs.size()) * m_sampleBits;
    }
    return (!m_combinesCentrally || received <= m_bitsPerSample) &&
           (!m_precodesCentrally || sent <= m_bitsPerSample);
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-closed-form.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

void
ClosedForm::Prepare(const Scene& scene)
{
    m_usersOnPilot.resize(scene.radio.pilotLength);
    for (auto& users : m_usersOnPilot)
    {
        users.clear();
    }
    for (uint32_t k = 0; k < scene.active.size(); ++k)
    {
        if (scene.active[k])
        {
            m_usersOnPilot[scene.pilots[k]].push_back(k);
        }
    }
    m_coherent.setZero(scene.gains.cols());
    m_perAp.setZero(scene.gains.rows());
}

double
ClosedForm::Observe(const Scene& scene, const RunningLink& link, double pilotSnr) const
{
    double observed = 1;
    for (uint32_t i : m_usersOnPilot[link.pilot])
    {
        observed += pilotSnr * scene.gains(link.ap, i);
    }
    return observed;
}

template <typename Visitor>
void
ClosedForm::ForEachUser(const Scene& scene, Visitor visit)
{
    auto last = scene.links.begin();
    for (uint32_t k = 0; k < scene.active.size(); ++k)
    {
        if (scene.active[k])
        {
            const auto first = FindFirstLink(last, scene.links.end(), k);
            last = std::find_if(first, scene.links.end(), [k](const RunningLink& link) {
                return link.user != k;
            });
            visit(k, first, last);
        }
    }
}

template <typename Amplitude>
void
ClosedForm::AddCoherent(uint32_t pilot, Amplitude amplitude)
{
    if (m_touchedPilots.empty() || m_touchedPilots.back() != pilot)
    {
        m_touchedPilots.push_back(pilot);
    }
    for (uint32_t i : m_usersOnPilot[pilot])
    {
        m_coherent[i] += amplitude(i);
    }
}

template <typename Visitor>
void
ClosedForm::TakeCoherent(Visitor visit)
{
    for (uint32_t pilot : m_touchedPilots)
    {
        for (uint32_t i : m_usersOnPilot[pilot])
        {
            visit(i, m_coherent[i] * m_coherent[i]);
            m_coherent[i] = 0;
        }
    }
    m_touchedPilots.clear();
}

const std::vector<SinrTerms>&
ClosedForm::Uplink(const Scene& scene)
{
    const double rho = GetDataSnr(scene.radio);
    const double pilotSnr = GetPilotSnr(scene.radio);
    Prepare(scene);
    for (uint32_t k = 0; k < scene.active.size(); ++k)
    {
        if (scene.active[k])
        {
            m_perAp += scene.power[k] * scene.gains.col(k);
        }
    }

    m_terms.assign(scene.active.size(), {});
    ForEachUser(scene, [&](uint32_t k, LinkIterator first, LinkIterator last) {
        SinrTerms terms;
        for (auto link = first; link != last; ++link)
        {
            if (link->sums.t == 0)
            {
                continue;
            }
            const uint32_t m = link->ap;
            const double gain = scene.gains(m, k);
            const MrCombiner combiner =
                MakeScaledCombiner(link->scale,
                                   Observe(scene, *link, pilotSnr),
                                   link->pilot == scene.pilots[k] ? gain : 0,
                                   rho,
                                   pilotSnr);
            double onPilot = 0;
            for (uint32_t i : m_usersOnPilot[link->pilot])
            {
                onPilot += scene.power[i] * (scene.gains(m, i) * scene.gains(m, i));
            }
            AddMrDisturbance(terms,
                             combiner,
                             link->sums,
                             rho,
                             scene.power[k] * gain,
                             m_perAp[m],
                             onPilot);
            // The desired signal is the coherent sum of the user itself.
            const double amplitude = combiner.coherence * link->sums.t;
            AddCoherent(link->pilot, [&](uint32_t i) { return amplitude * scene.gains(m, i); });
        }
        TakeCoherent([&](uint32_t i, double squared) {
            (i == k ? terms.desired : terms.interference) +=
                rho * pilotSnr * scene.power[i] * squared;
        });
        m_terms[k] = terms;
    });
    return m_terms;
}

const RealVector&
ClosedForm::Downlink(const Scene& scene)
{
    const double rho = scene.radio.downlinkPowerW / scene.radio.noiseW;
    const double pilotSnr = GetPilotSnr(scene.radio);
    Prepare(scene);
    for (const auto& link : scene.links)
    {
        const bool sends = scene.active[link.user] && link.transmitAntennas > 0;
        m_perAp[link.ap] += sends ? link.estimateVariance : 0;
    }

    m_downlinkSinr.setZero(scene.gains.cols());
    RealVector contamination = RealVector::Zero(scene.gains.cols());
    ForEachUser(scene, [&](uint32_t beam, LinkIterator first, LinkIterator last) {
        for (auto link = first; link != last; ++link)
        {
            const uint32_t m = link->ap;
            const double share = m_perAp[m] > 0 ? link->estimateVariance / m_perAp[m] : 0;
            const double antennas =
                std::min<std::size_t>(link->transmitAntennas, scene.adcs[m].size());
            const double amplitude =
                std::sqrt(antennas * share * pilotSnr / Observe(scene, *link, pilotSnr));
            AddCoherent(link->pilot, [&](uint32_t k) { return amplitude * scene.gains(m, k); });
        }
        TakeCoherent([&](uint32_t k, double squared) {
            (k == beam ? m_downlinkSinr : contamination)[k] += rho * squared;
        });
    });

    const RealVector transmitting = (m_perAp.array() > 0).cast<double>();
    for (uint32_t k = 0; k < scene.active.size(); ++k)
    {
        if (scene.active[k])
        {
            m_downlinkSinr[k] /= contamination[k] + rho * scene.gains.col(k).dot(transmitting) + 1;
        }
    }
    return m_downlinkSinr;
}

} // namespace ns3::cellfree

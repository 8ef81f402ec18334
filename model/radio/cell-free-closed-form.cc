// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-closed-form.h"

#include "../base/cell-free-simd-doubles.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

void
ClosedForm::Prepare(const Scene& scene)
{
    m_active.clear();
    m_usersOnPilot.resize(scene.radio.pilotLength);
    for (auto& users : m_usersOnPilot)
    {
        users.clear();
    }
    for (uint32_t k = 0; k < scene.active.size(); ++k)
    {
        if (scene.active[k])
        {
            m_active.push_back(k);
            m_usersOnPilot[scene.pilots[k]].push_back(k);
        }
    }
    m_coherent.setZero(scene.gains.cols());
    m_perAp.setZero(scene.gains.rows());
}

template <typename Visitor>
void
ClosedForm::ForEachUser(const Scene& scene, Visitor visit)
{
    const auto& links = scene.links;
    m_firstLinks.resize(scene.active.size());
    for (uint32_t k : m_active)
    {
        // The links mostly lie where they did in the last scene, which spares a search.
        std::size_t& place = m_firstLinks[k];
        if (place >= links.size() || links[place].user != k ||
            (place > 0 && links[place - 1].user == k))
        {
            place = FindFirstLink(links.begin(), links.end(), k) - links.begin();
        }
        const auto first = links.begin() + place;
        visit(k, first, std::find_if(first, links.end(), [k](const RunningLink& link) {
                  return link.user != k;
              }));
    }
}

const std::vector<uint32_t>&
ClosedForm::TouchPilot(uint32_t pilot)
{
    if (m_touchedPilots.empty() || m_touchedPilots.back() != pilot)
    {
        m_touchedPilots.push_back(pilot);
    }
    return m_usersOnPilot[pilot];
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

SinrTerms
ClosedForm::SumTerms(const Scene& scene, uint32_t user, LinkIterator first, LinkIterator last)
{
    const double rho = GetDataSnr(scene.radio);
    const double pilotSnr = GetPilotSnr(scene.radio);
    const Eigen::Map<const RealMatrix> gains(scene.gains.data(),
                                             scene.gains.rows(),
                                             scene.gains.cols());
    const double* power = scene.power.data();
    double* __restrict coherent = m_coherent.data();
    SinrTerms terms;
    for (auto link = first; link != last;)
    {
        const uint32_t pilot = link->pilot;
        const auto& onPilot = TouchPilot(pilot);
        const double ownsPilot = pilot == scene.pilots[user] ? 1 : 0;
        for (; link != last && link->pilot == pilot; ++link)
        {
            if (link->sums.t == 0)
            {
                continue;
            }
            // The desired signal is the coherent sum of the user itself.
            const double amplitude = link->scale * link->sums.t;
            double observed = 1;
            double load = 0;
            for (uint32_t i : onPilot)
            {
                const double gain = gains(link->ap, i);
                observed += pilotSnr * gain;
                load += power[i] * (gain * gain);
                coherent[i] += amplitude * gain;
            }
            const double gain = gains(link->ap, user);
            AddMrDisturbance(
                terms,
                MakeScaledCombiner(link->scale, observed, ownsPilot * gain, rho, pilotSnr),
                link->sums,
                rho,
                power[user] * gain,
                m_perAp[link->ap],
                load);
        }
    }
    TakeCoherent([&](uint32_t i, double squared) {
        (i == user ? terms.desired : terms.interference) += rho * pilotSnr * power[i] * squared;
    });
    return terms;
}

const std::vector<SinrTerms>&
ClosedForm::Uplink(const Scene& scene)
{
    Prepare(scene);
    m_terms.assign(scene.active.size(), {});
    CallVectorizedExactly([&] {
        const auto getTerm = [&](std::size_t i) {
            return std::pair(scene.power[m_active[i]], &scene.gains(0, m_active[i]));
        };
        AddMultiples(m_active.size(), getTerm, m_perAp.size(), m_perAp.data());
        ForEachUser(scene, [&](uint32_t k, LinkIterator first, LinkIterator last) {
            m_terms[k] = SumTerms(scene, k, first, last);
        });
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
            const auto& onPilot = TouchPilot(link->pilot);
            double observed = 1;
            for (uint32_t k : onPilot)
            {
                observed += pilotSnr * scene.gains(m, k);
            }
            const double amplitude = std::sqrt(antennas * share * pilotSnr / observed);
            for (uint32_t k : onPilot)
            {
                m_coherent[k] += amplitude * scene.gains(m, k);
            }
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

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-matched-links.h"

namespace ns3::cellfree
{

double
MatchedLink::Observe(const Scene& scene, std::vector<Complex>& diagonals) const
{
    return WithAntennaCount(scene.adcs[ap].size(), [&](auto size) {
        const double pilotSnr = GetPilotSnr(scene.radio);
        diagonals.resize(size);
        std::copy_n(sums.data(), std::size_t{size}, diagonals.data());
        double distortion = noiseDistortion;
        for (std::size_t j = 0; j < sources.size(); ++j)
        {
            if (scene.active[sources[j].user])
            {
                const double snr = pilotSnr * scene.gains(ap, sources[j].user);
                for (std::size_t d = 0; d < size; ++d)
                {
                    diagonals[d] += snr * sums[(j + 1) * size + d];
                }
                distortion += snr * sources[j].distortion;
            }
        }
        return distortion;
    });
}

MatchedLinks::MatchedLinks(bool uplink)
    : m_uplink(uplink)
{
}

void
MatchedLinks::Attach(const Scene& scene)
{
    m_scene = &scene;
    m_filters.emplace(scene);
    const bool followsTrueGains = scene.shapes->IsSpatial() && !scene.believedGains;
    const std::pair key(followsTrueGains ? 0 : scene.revision, scene.shapes->GetSerial());
    if (key != m_key || key.first == 0)
    {
        m_key = key;
        m_users.clear();
        m_usersOnPilot = GroupByPilot(scene.pilots, scene.radio.pilotLength);
    }
    m_users.resize(scene.links.size(), MAX_USERS);
    m_links.resize(scene.links.size());
}

double
MatchedLinks::AddDiagonals(const Complex* filter,
                           const Complex* product,
                           std::size_t source,
                           MatchedLink& link) const
{
    return WithAntennaCount(m_distortions.size(), [&](auto size) {
        Complex* sums = &link.sums[source * size];
        double distortion = 0;
        for (std::size_t p = 0; p < size; ++p)
        {
            for (std::size_t q = 0; q <= p && link.antennas[p]; ++q)
            {
                Complex entry = 0;
                for (std::size_t n = 0; n < size; ++n)
                {
                    entry += MultiplyConjugate(filter[q * size + n], product[p * size + n]);
                }
                sums[p - q] += p == q ? entry.real() : 2.0 * entry;
                distortion += p == q ? m_distortions[p] * entry.real() : 0;
            }
        }
        return distortion;
    });
}

void
MatchedLinks::AddSource(const Complex* filter, uint32_t user, MatchedLink& link)
{
    WithAntennaCount(m_distortions.size(), [&](auto size) {
        const Complex* column = m_scene->shapes->GetCorrelation(link.ap, user);
        const double share = m_scene->shapes->GetDirectShare(link.ap, user);
        if (share > 0)
        {
            m_scene->shapes->GetSteering(link.ap, user, m_steering.data());
        }
        MatchedLink::Source source{user, 0, 0, 0, 0};
        Complex direct = 0;
        for (std::size_t p = 0; p < size; ++p)
        {
            if (!link.antennas[p])
            {
                continue;
            }
            Complex steered = 0;
            for (std::size_t q = 0; q < size; ++q)
            {
                Complex entry = 0;
                for (std::size_t n = 0; n < size; ++n)
                {
                    entry += Multiply(filter[p * size + n], GetToeplitzEntry(column, n, q));
                }
                m_product[p * size + q] = entry;
                steered += share * Multiply(filter[p * size + q], m_steering[q]);
            }
            source.coherent += std::conj(m_product[p * size + p]);
            source.peaking +=
                m_distortions[p] * (std::norm(m_product[p * size + p]) - std::norm(steered));
            direct += MultiplyConjugate(m_steering[p], steered);
        }
        source.direct = std::norm(direct);
        source.distortion = AddDiagonals(filter, m_product.data(), link.sources.size() + 1, link);
        link.sources.push_back(source);
    });
}

const MatchedLink&
MatchedLinks::Get(uint32_t link, const AntennaSet& antennas)
{
    const RunningLink& running = m_scene->links[link];
    MatchedLink& known = m_links[link];
    if (m_users[link] == running.user && known.ap == running.ap && known.pilot == running.pilot &&
        known.antennas == antennas)
    {
        return known;
    }
    m_users[link] = running.user;
    known.ap = running.ap;
    known.pilot = running.pilot;
    known.antennas = antennas;
    known.sources.clear();
    known.sums.assign((m_usersOnPilot[running.pilot].size() + 1) * m_scene->adcs[running.ap].size(),
                      0);

    m_distortions.clear();
    for (const Adc& adc : m_scene->adcs[running.ap])
    {
        m_distortions.push_back(m_uplink ? 1 / adc.GetAlpha() - 1 : 0);
    }
    const std::vector<Complex>& filter = m_filters->Get(running, antennas, m_uplink);
    m_product.resize(filter.size());
    m_steering.resize(m_distortions.size());
    known.noiseDistortion = AddDiagonals(filter.data(), filter.data(), 0, known);
    for (uint32_t user : m_usersOnPilot[running.pilot])
    {
        AddSource(filter.data(), user, known);
    }
    return known;
}

} // namespace ns3::cellfree

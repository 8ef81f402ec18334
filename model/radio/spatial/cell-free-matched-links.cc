// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-matched-links.h"

namespace ns3::cellfree
{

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
    m_pilotSnr = GetPilotSnr(scene.radio);
    m_activeOnPilot.resize(m_usersOnPilot.size());
    for (std::size_t pilot = 0; pilot < m_usersOnPilot.size(); ++pilot)
    {
        m_activeOnPilot[pilot].clear();
        for (uint32_t j = 0; j < m_usersOnPilot[pilot].size(); ++j)
        {
            if (scene.active[m_usersOnPilot[pilot][j]])
            {
                m_activeOnPilot[pilot].push_back(j);
            }
        }
    }
}

template <typename Size>
CELL_FREE_INLINE void
MatchedLinks::AddNoise(const Complex* filter, Size size, MatchedLink& link) const
{
    link.noiseDistortion = 0;
    for (std::size_t p = 0; p < size; ++p)
    {
        for (std::size_t q = 0; q <= p && link.antennas[p]; ++q)
        {
            Complex entry = 0;
            for (std::size_t n = 0; n < size; ++n)
            {
                entry += MultiplyConjugate(filter[q * size + n], filter[p * size + n]);
            }
            link.sums[p - q] += p == q ? entry.real() : 2.0 * entry;
            link.noiseDistortion += p == q ? m_distortions[p] * entry.real() : 0;
        }
    }
}

template <typename Size>
CELL_FREE_INLINE Doubles
MatchedLinks::LoadSources(uint32_t ap, const std::array<uint32_t, DOUBLES_WIDTH>& users, Size size)
{
    const ChannelShapes& shapes = *m_scene->shapes;
    const ComplexDoubles step =
        GatherComplexes([&](int i) { return shapes.GetPhaseStep(ap, users[i]); });
    for (std::size_t d = 0; d < size; ++d)
    {
        m_toeplitz[size - 1 + d] =
            GatherComplexes([&](int i) { return shapes.GetCorrelation(ap, users[i])[d]; });
        m_toeplitz[size - 1 - d] = Conjugate(m_toeplitz[size - 1 + d]);
        m_steering[d] = d == 0 ? Broadcast(Complex(1)) : m_steering[d - 1] * step;
    }
    const auto getShare = [&](int i) { return shapes.GetDirectShare(ap, users[i]); };
    return Doubles{getShare(0), getShare(1), getShare(2), getShare(3)};
}

template <typename Size>
CELL_FREE_INLINE void
MatchedLinks::AddSources(const Complex* filter, Size size, MatchedLink& link)
{
    const auto& onPilot = m_usersOnPilot[link.pilot];
    const std::size_t first = link.sources.size();
    std::array<uint32_t, DOUBLES_WIDTH> users;
    for (std::size_t i = 0; i < users.size(); ++i)
    {
        users[i] = onPilot[std::min(first + i, onPilot.size() - 1)];
    }
    const Doubles shares = LoadSources(link.ap, users, size);
    ComplexDoubles* __restrict row = m_row.data();
    ComplexDoubles* __restrict sums = m_sums.data();
    std::fill_n(sums, std::size_t{size}, ComplexDoubles{});
    ComplexDoubles coherent{};
    ComplexDoubles direct{};
    Doubles peaking{};
    Doubles distortion{};
    for (std::size_t p = 0; p < size; ++p)
    {
        if (!link.antennas[p])
        {
            continue;
        }
        ComplexDoubles steered{};
        for (std::size_t q = 0; q < size; ++q)
        {
            ComplexDoubles entry{};
            for (std::size_t n = 0; n < size; ++n)
            {
                AddProduct(entry, Broadcast(filter[p * size + n]), m_toeplitz[size - 1 + n - q]);
            }
            row[q] = entry;
            AddProduct(steered, Broadcast(filter[p * size + q]), m_steering[q]);
        }
        steered = shares * steered;
        coherent = coherent + Conjugate(row[p]);
        peaking += m_distortions[p] * (Correlate(row[p], row[p]) - Correlate(steered, steered));
        AddProduct(direct, Conjugate(m_steering[p]), steered);
        ComplexDoubles entry{};
        for (std::size_t q = 0; q <= p; ++q)
        {
            entry = {};
            for (std::size_t n = 0; n < size; ++n)
            {
                AddProduct(entry, Conjugate(Broadcast(filter[q * size + n])), row[n]);
            }
            sums[p - q] = sums[p - q] + entry;
        }
        distortion += m_distortions[p] * entry.re;
    }
    for (std::size_t i = 0; i < users.size() && first + i < onPilot.size(); ++i)
    {
        link.sources.push_back({users[i],
                                GetElement(coherent, i),
                                std::norm(GetElement(direct, i)),
                                distortion[i],
                                peaking[i]});
        for (std::size_t d = 0; d < size; ++d)
        {
            link.sums[(first + i + 1) * size + d] =
                d == 0 ? sums[0].re[i] : 2.0 * GetElement(sums[d], i);
        }
    }
}

const MatchedLink&
MatchedLinks::Compute(uint32_t link, const AntennaSet& antennas)
{
    const RunningLink& running = m_scene->links[link];
    MatchedLink& known = m_links[link];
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
    m_toeplitz.resize(2 * m_distortions.size() - 1);
    for (auto* work : {&m_steering, &m_row, &m_sums})
    {
        work->resize(m_distortions.size());
    }
    WithAntennaCount(m_distortions.size(), [&](auto size) {
        CallVectorized([&] {
            AddNoise(filter.data(), size, known);
            while (known.sources.size() < m_usersOnPilot[known.pilot].size())
            {
                AddSources(filter.data(), size, known);
            }
        });
    });
    return known;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-selection.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace ns3::cellfree
{

Selection::AntennaOrder
Selection::OrderAntennas(const Snapshot& snapshot)
{
    AntennaOrder order(snapshot.GetNAps());
    for (uint32_t m = 0; m < order.size(); ++m)
    {
        for (const auto& adc : snapshot.GetAdcs()[m])
        {
            order[m].emplace_back(adc.GetAlpha(), order[m].size());
        }
        std::sort(order[m].rbegin(), order[m].rend());
    }
    return order;
}

Selection::Selection(const LinkModel& model, const AntennaOrder& order, Candidate start)
    : candidate(std::move(start)),

      open(model.links.size(), 1),
      m_model(&model),
      m_order(&order),
      m_terms(model.links.size()),
      m_sums(model.links.size()),
      m_availableSums(model.aps),
      m_available(model.aps),
      m_users(model.users)
{
    for (uint32_t l = 0; l < model.links.size(); ++l)
    {
        const uint32_t m = model.links[l].ap;
        m_available[m] |= candidate.antennas[l];
        m_sums[l] = SumAlphas(model.snapshot.GetAdcs()[m], candidate.antennas[l]);
        m_ranking.emplace_back(0, l);
    }
    for (uint32_t m = 0; m < model.aps; ++m)
    {
        SetAvailable(m, m_available[m]);
    }
    for (const auto& others : model.coPilots)
    {
        m_firstCoherent.push_back(m_coherent.size());
        m_coherent.resize(m_coherent.size() + others.size());
    }
}

void
Selection::SetAvailable(uint32_t ap, const AntennaSet& antennas)
{
    m_available[ap] = antennas;
    m_availableSums[ap] = SumAlphas(m_model->snapshot.GetAdcs()[ap], antennas);
}

void
Selection::GetCoupling(Coupling& coupling) const
{
    m_model->GetCoupling(m_sums, candidate.weights, coupling);
}

void
Selection::ClearUser(uint32_t user)
{
    m_users[user] = {};
    std::fill_n(m_coherent.begin() + m_firstCoherent[user], m_model->coPilots[user].size(), 0);
}

void
Selection::Refresh()
{
    ApLoads loads;
    m_model->GetLoads(candidate.power, loads);
    for (uint32_t k = 0; k < m_model->users; ++k)
    {
        ClearUser(k);
        const uint32_t pilot = m_model->snapshot.GetPilots()[k];
        for (uint32_t l = m_model->firstLink[k]; l < m_model->firstLink[k + 1]; ++l)
        {
            const auto& link = m_model->links[l];
            const double w = candidate.weights[l];
            const AlphaSums sums = std::exchange(m_sums[l], {});
            m_terms[l] = {w * link.variance,
                          w * w * link.variance * loads.total[link.ap],
                          w * w * link.variance * loads.perPilot(pilot, link.ap),
                          w * link.quality};
            if (sums.t > 0)
            {
                Shift(l, sums);
            }
        }
    }
}

double
Selection::GetMerit(uint32_t user) const
{
    const UserSums& sums = m_users[user];
    return sums.denominator > 0 ? sums.amplitude * sums.amplitude / sums.denominator : 0;
}

inline std::pair<double, double>
Selection::GetContaminationSlopes(uint32_t link) const
{
    const auto& served = m_model->links[link];
    const double* snr = &m_model->snr(0, served.ap);
    const double* coherent = m_coherent.data() + m_firstCoherent[served.user];
    double first = 0;
    double second = 0;
    for (uint32_t i : m_model->coPilots[served.user])
    {
        const double received = candidate.power[i] * snr[i];
        first += received * *coherent++;
        second += received * snr[i];
    }
    const double coherence = m_terms[link].coherence;
    return {2 * coherence * first, coherence * coherence * second};
}

void
Selection::Shift(uint32_t link, const AlphaSums& sums)
{
    const auto& served = m_model->links[link];
    const Terms& terms = m_terms[link];
    UserSums& user = m_users[served.user];
    const double dt = sums.t - m_sums[link].t;
    user.amplitude += dt * terms.amplitude;
    user.denominator += dt * terms.spread + (sums.q - m_sums[link].q) * terms.distortion;
    user.linksInUse += int{sums.t > 0} - int{m_sums[link].t > 0};
    m_sums[link] = sums;

    const double* snr = &m_model->snr(0, served.ap);
    double* coherent = m_coherent.data() + m_firstCoherent[served.user];
    double contamination = 0;
    for (uint32_t i : m_model->coPilots[served.user])
    {
        const double change = dt * terms.coherence * snr[i];
        contamination += candidate.power[i] * change * (2 * *coherent + change);
        *coherent++ += change;
    }
    user.denominator += contamination;
    if (user.linksInUse == 0)
    {
        ClearUser(served.user); // Rounding must not leave a ratio of two residues
    }
}

void
Selection::Apply(uint32_t link, const Choice& choice)
{
    candidate.antennas[link] = choice.antennas;
    Shift(link, choice.sums);
}

Selection::Choice
Selection::FindBest(uint32_t link, const AntennaSet& allowed) const
{
    const auto& served = m_model->links[link];
    const Terms& terms = m_terms[link];
    const UserSums& user = m_users[served.user];
    const auto& order = (*m_order)[served.ap];

    // The SINR as a function of this link's sums, from where they are 0.
    auto [linear, quadratic] = GetContaminationSlopes(link);
    const double now = m_sums[link].t;
    linear += terms.spread - 2 * quadratic * now;
    const bool alone = user.linksInUse == (now > 0 ? 1 : 0);
    const double amplitude = alone ? 0 : user.amplitude - now * terms.amplitude;
    const double rest =
        user.denominator - now * (linear + now * quadratic) - m_sums[link].q * terms.distortion;
    const double base = (alone ? 0 : std::max(rest, 1e-13 * user.denominator)) + 1e-300;
    const auto merit = [&, a = linear, b = quadratic](const AlphaSums& sums) {
        const double root = amplitude + sums.t * terms.amplitude;
        return root * root / (base + sums.t * (a + sums.t * b) + sums.q * terms.distortion);
    };

    // Without contamination the SINR is convex in t, and the best set is some of the finest ADCs.
    // With it, a small t can be best, which the coarsest ADCs give.
    Choice best{{}, {}, merit({})};
    const auto scan = [&](auto first, auto last) {
        AlphaSums sums;
        auto end = first;
        for (auto antenna = first; antenna != last; ++antenna)
        {
            if (allowed[antenna->second])
            {
                sums.Add(antenna->first);
                if (const double value = merit(sums); value > best.merit)
                {
                    best.merit = value;
                    best.sums = sums;
                    end = antenna + 1;
                }
            }
        }
        if (end != first)
        {
            best.antennas = allowed;
            std::for_each(end, last, [&](const auto& antenna) {
                best.antennas[antenna.second] = false;
            });
        }
    };
    scan(order.begin(), order.end());
    if (quadratic > 0)
    {
        scan(order.rbegin(), order.rend());
    }
    return best;
}

void
Selection::TryPrefixes(uint32_t user)
{
    const auto first = m_ranking.begin() + m_model->firstLink[user];
    const auto last = m_ranking.begin() + m_model->firstLink[user + 1];
    const auto allowedSums = [this](uint32_t link) {
        return open[link] ? m_availableSums[m_model->links[link].ap] : AlphaSums{};
    };
    for (auto entry = first; entry != last; ++entry)
    {
        const Terms& terms = m_terms[entry->second];
        const double cost = terms.spread + GetContaminationSlopes(entry->second).first;
        entry->first =
            terms.amplitude > 0 ? cost / terms.amplitude : std::numeric_limits<double>::max();
    }
    if (!std::is_sorted(first, last))
    {
        std::sort(first, last);
    }

    const auto& others = m_model->coPilots[user];
    std::vector<double> coherent(others.size());
    double amplitude = 0;
    double rest = 1e-300;
    double bestMerit = GetMerit(user) * (1 + 1e-9);
    auto bestEnd = first;
    for (auto entry = first; entry != last; ++entry)
    {
        const Terms& terms = m_terms[entry->second];
        const auto [t, q] = allowedSums(entry->second);
        amplitude += t * terms.amplitude;
        rest += t * terms.spread + q * terms.distortion;
        double contamination = 0;
        for (std::size_t j = 0; j < others.size(); ++j)
        {
            coherent[j] +=
                t * terms.coherence * m_model->snr(others[j], m_model->links[entry->second].ap);
            contamination += candidate.power[others[j]] * coherent[j] * coherent[j];
        }
        if (amplitude * amplitude > bestMerit * (rest + contamination))
        {
            bestMerit = amplitude * amplitude / (rest + contamination);
            bestEnd = entry + 1;
        }
    }
    for (auto entry = first; bestEnd != first && entry != last; ++entry)
    {
        const uint32_t link = entry->second;
        const bool taken = entry < bestEnd && open[link];
        Apply(link,
              taken ? Choice{m_available[m_model->links[link].ap], allowedSums(link)} : Choice{});
    }
}

bool
Selection::IsSettled(uint32_t link, double merit) const
{
    // A change dt gains if 2 A a dt + (a dt)^2 > merit (slope dt + curve dt^2 + distortion dq).
    const auto& served = m_model->links[link];
    const Terms& terms = m_terms[link];
    const auto [contamination, curve] = GetContaminationSlopes(link);
    const double first = 2 * m_users[served.user].amplitude * terms.amplitude -
                         merit * (terms.spread + contamination);
    const double second = std::max(terms.amplitude * terms.amplitude - merit * curve, 0.0);
    if (m_sums[link].t == 0)
    {
        return first + second * m_availableSums[served.ap].t <= 0;
    }
    const double coarsest = 1 - (*m_order)[served.ap].back().first;
    return first - merit * coarsest * terms.distortion > second * m_sums[link].t &&
           candidate.antennas[link] == m_available[served.ap];
}

void
Selection::ImproveUser(uint32_t user)
{
    constexpr int maxPasses = 4;
    TryPrefixes(user);
    for (int pass = 0; pass < maxPasses; ++pass)
    {
        const double before = GetMerit(user);
        double merit = before;
        for (uint32_t l = m_model->firstLink[user]; l < m_model->firstLink[user + 1]; ++l)
        {
            if (open[l] && !IsSettled(l, merit))
            {
                const Choice choice = FindBest(l, m_available[m_model->links[l].ap]);
                if (choice.merit > merit * (1 + 1e-10))
                {
                    Apply(l, choice);
                    merit = choice.merit;
                }
            }
        }
        if (merit <= before * (1 + 1e-2))
        {
            return;
        }
    }
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-selection.h"

#include "../cell-free-optimal-weights.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace ns3::cellfree
{

namespace
{

/// Taking a link out of a user's denominator leaves at least this share, whatever the rounding.
constexpr double LEAST_DENOMINATOR_SHARE = 1e-13;

/// The relative gains that a new prefix, and a change to one link, need to count as more than
/// rounding.
constexpr double LEAST_PREFIX_GAIN = 1e-9;
constexpr double LEAST_LINK_GAIN = 1e-10;

/// Passes over a user's links end at this relative gain or number, since the next round goes on.
constexpr double PASS_TOLERANCE = 1e-2;
constexpr int MAX_PASSES = 4;

} // namespace

Selection::Selection(const LinkModel& model,
                     const AntennaOrder::OfAps& order,
                     IndexedAllocation start)
    : m_allocation(std::move(start)),
      m_open(model.GetLinks().size(), 1),
      m_model(&model),
      m_order(&order),
      m_coefficients(model.GetLinks().size()),
      m_sums(model.GetLinks().size()),
      m_availableSums(model.GetNAps()),
      m_available(model.GetNAps()),
      m_users(model.GetNUsers()),
      m_curves(model.GetNUsers())
{
    for (uint32_t l = 0; l < model.GetLinks().size(); ++l)
    {
        const uint32_t m = model.GetLinks()[l].ap;
        m_available[m] |= m_allocation.antennas[l];
        m_sums[l] = SumAlphas(model.GetSnapshot().GetAdcs()[m], m_allocation.antennas[l]);
        m_ranking.emplace_back(0, l);
    }
    for (uint32_t m = 0; m < model.GetNAps(); ++m)
    {
        SetAvailable(m, m_available[m]);
    }
    for (uint32_t k = 0; k < model.GetNUsers(); ++k)
    {
        m_firstCoherent.push_back(m_coherent.size());
        m_coherent.resize(m_coherent.size() + model.GetCoPilots(k).size());
    }
}

void
Selection::SetAvailable(uint32_t ap, const AntennaSet& antennas)
{
    m_available[ap] = antennas;
    m_availableSums[ap] = SumAlphas(m_model->GetSnapshot().GetAdcs()[ap], antennas);
}

void
Selection::OptimizeWeights()
{
    SetOptimalWeights(*m_model, m_allocation);
}

uint32_t
Selection::CountOpenLinks() const
{
    return std::count(m_open.begin(), m_open.end(), 1);
}

void
Selection::GetCoupling(Coupling& coupling) const
{
    m_model->GetCoupling(m_sums, m_allocation.weights, coupling);
}

void
Selection::ClearUser(uint32_t user)
{
    ++m_state;
    m_users[user] = {};
    std::fill_n(m_coherent.begin() + m_firstCoherent[user], m_model->GetCoPilots(user).size(), 0);
}

void
Selection::Refresh()
{
    ApLoads loads;
    m_model->GetLoads(m_allocation.power, loads);
    for (uint32_t k = 0; k < m_model->GetNUsers(); ++k)
    {
        ClearUser(k);
        const uint32_t pilot = m_model->GetSnapshot().GetPilots()[k];
        for (uint32_t l = m_model->GetFirstLink(k); l < m_model->GetFirstLink(k + 1); ++l)
        {
            const auto& link = m_model->GetLinks()[l];
            const AlphaSums sums = std::exchange(m_sums[l], {});
            m_coefficients[l] = GetMrCoefficients(link.GetCombiner(m_allocation.weights[l]),
                                                  loads.Get(link.ap, pilot));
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
    const auto& served = m_model->GetLinks()[link];
    const double* snr = &m_model->GetSnrs()(0, served.ap);
    const double* coherent = m_coherent.data() + m_firstCoherent[served.user];
    double first = 0;
    double second = 0;
    for (uint32_t i : m_model->GetCoPilots(served.user))
    {
        const double received = m_allocation.power[i] * snr[i];
        first += received * *coherent++;
        second += received * snr[i];
    }
    const double coherence = m_coefficients[link].coherence;
    return {2 * coherence * first, coherence * coherence * second};
}

void
Selection::Shift(uint32_t link, const AlphaSums& sums)
{
    const auto& served = m_model->GetLinks()[link];
    const MrCoefficients& factors = m_coefficients[link];
    UserSums& user = m_users[served.user];
    ++m_state;
    const double dt = sums.t - m_sums[link].t;
    user.amplitude += dt * factors.amplitude;
    user.denominator += dt * factors.spread + (sums.q - m_sums[link].q) * factors.distortion;
    user.linksInUse += int{sums.t > 0} - int{m_sums[link].t > 0};
    m_sums[link] = sums;

    const double* snr = &m_model->GetSnrs()(0, served.ap);
    double* coherent = m_coherent.data() + m_firstCoherent[served.user];
    double contamination = 0;
    for (uint32_t i : m_model->GetCoPilots(served.user))
    {
        const double change = dt * factors.coherence * snr[i];
        contamination += m_allocation.power[i] * change * (2 * *coherent + change);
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
    m_allocation.antennas[link] = choice.antennas;
    if (choice.sums.t != m_sums[link].t || choice.sums.q != m_sums[link].q)
    {
        Shift(link, choice.sums);
    }
}

MeritCurve
Selection::GetCurve(uint32_t link) const
{
    const auto& served = m_model->GetLinks()[link];
    const MrCoefficients& factors = m_coefficients[link];
    const UserSums& user = m_users[served.user];

    auto [linear, quadratic] = GetContaminationSlopes(link);
    const double now = m_sums[link].t;
    linear += factors.spread - 2 * quadratic * now;
    const bool alone = user.linksInUse == (now > 0 ? 1 : 0);
    const double amplitude = alone ? 0 : user.amplitude - now * factors.amplitude;
    const double rest =
        user.denominator - now * (linear + now * quadratic) - m_sums[link].q * factors.distortion;
    const double base =
        (alone ? 0 : std::max(rest, LEAST_DENOMINATOR_SHARE * user.denominator)) + TINY;
    return {amplitude, factors.amplitude, base, linear, quadratic, factors.distortion};
}

void
Selection::TryPrefixes(uint32_t user)
{
    const auto first = m_ranking.begin() + m_model->GetFirstLink(user);
    const auto last = m_ranking.begin() + m_model->GetFirstLink(user + 1);
    const auto allowedSums = [this](uint32_t link) {
        return m_open[link] ? m_availableSums[m_model->GetLinks()[link].ap] : AlphaSums{};
    };
    for (auto entry = first; entry != last; ++entry)
    {
        const MrCoefficients& factors = m_coefficients[entry->second];
        const double cost = factors.spread + GetContaminationSlopes(entry->second).first;
        entry->first =
            factors.amplitude > 0 ? cost / factors.amplitude : std::numeric_limits<double>::max();
    }
    if (!std::is_sorted(first, last))
    {
        std::sort(first, last);
    }

    const auto& others = m_model->GetCoPilots(user);
    std::vector<double>& coherent = m_prefixSums;
    coherent.assign(others.size(), 0);
    double amplitude = 0;
    double rest = TINY;
    double bestMerit = GetMerit(user) * (1 + LEAST_PREFIX_GAIN);
    auto bestEnd = first;
    for (auto entry = first; entry != last; ++entry)
    {
        const MrCoefficients& factors = m_coefficients[entry->second];
        const auto [t, q] = allowedSums(entry->second);
        amplitude += t * factors.amplitude;
        rest += t * factors.spread + q * factors.distortion;
        double contamination = 0;
        for (std::size_t j = 0; j < others.size(); ++j)
        {
            coherent[j] += t * factors.coherence *
                           m_model->GetSnrs()(others[j], m_model->GetLinks()[entry->second].ap);
            contamination += m_allocation.power[others[j]] * coherent[j] * coherent[j];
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
        const bool taken = entry < bestEnd && m_open[link];
        Apply(link,
              taken ? Choice{m_available[m_model->GetLinks()[link].ap], allowedSums(link)}
                    : Choice{});
    }
}

bool
Selection::IsSettled(uint32_t link, double merit) const
{
    // A change dt gains if 2 A a dt + (a dt)^2 > merit (slope dt + curve dt^2 + distortion dq).
    const auto& served = m_model->GetLinks()[link];
    const MrCoefficients& factors = m_coefficients[link];
    const auto [contamination, curve] = GetContaminationSlopes(link);
    const double first = 2 * m_users[served.user].amplitude * factors.amplitude -
                         merit * (factors.spread + contamination);
    const double second = std::max(factors.amplitude * factors.amplitude - merit * curve, 0.0);
    if (m_sums[link].t == 0)
    {
        return first + second * m_availableSums[served.ap].t <= 0;
    }
    const double coarsest = 1 - (*m_order)[served.ap]->GetCoarsestAlpha();
    return first - merit * coarsest * factors.distortion > second * m_sums[link].t &&
           m_allocation.antennas[link] == m_available[served.ap];
}

void
Selection::ImproveUser(uint32_t user)
{
    TryPrefixes(user);
    for (int pass = 0; pass < MAX_PASSES; ++pass)
    {
        const double before = GetMerit(user);
        double merit = before;
        for (uint32_t l = m_model->GetFirstLink(user); l < m_model->GetFirstLink(user + 1); ++l)
        {
            if (m_open[l] && !IsSettled(l, merit))
            {
                const Choice choice = FindBest(l, m_available[m_model->GetLinks()[l].ap]);
                if (choice.merit > merit * (1 + LEAST_LINK_GAIN))
                {
                    Apply(l, choice);
                    merit = choice.merit;
                }
            }
        }
        if (merit <= before * (1 + PASS_TOLERANCE))
        {
            return;
        }
    }
}

} // namespace ns3::cellfree

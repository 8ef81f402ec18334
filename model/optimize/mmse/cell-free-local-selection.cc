// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-local-selection.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// Newton's method on an AP's fixed point stops at this relative step.
constexpr double RESPONSE_TOLERANCE = 1e-3;
constexpr int MAX_RESPONSE_ITERATIONS = 60;

/// A difference of two sums is at least this share of the larger, whatever the rounding.
constexpr double LEAST_LOCAL_REST_SHARE = 1e-13;

/// A change of links needs this relative gain, or this worth, to count as more than rounding.
constexpr double LEAST_GAIN = 1e-9;

/// Passes over a user's weights, which only pilot contamination ties together.
constexpr int WEIGHT_PASSES = 2;

} // namespace

LocalSelection::LocalSelection(const LinkModel& model, bool weighted)
    : MmseSelection(model),
      m_isWeighted(weighted),
      m_pilotsInUse(model.GetSnapshot().GetPilots()),
      m_outputs(model.GetLinks().size()),
      m_users(model.GetNUsers())
{
    std::sort(m_pilotsInUse.begin(), m_pilotsInUse.end());
    m_pilotsInUse.erase(std::unique(m_pilotsInUse.begin(), m_pilotsInUse.end()),
                        m_pilotsInUse.end());
    for (uint32_t k = 0; k < model.GetNUsers(); ++k)
    {
        m_firstCoherent.push_back(m_coherent.size());
        m_coherent.resize(m_coherent.size() + model.GetCoPilots(k).size());
    }
}

bool
LocalSelection::IsMember(uint32_t link, uint32_t toggled) const
{
    return m_allocation.antennas[link].any() != (link == toggled);
}

double
LocalSelection::GetKnownPower(uint32_t ap, uint32_t pilot, uint32_t toggled) const
{
    if (!m_isPartial)
    {
        return m_loads.perPilot(ap, pilot);
    }
    const auto& pilots = m_model->GetSnapshot().GetPilots();
    double known = 0;
    for (uint32_t l : m_model->GetLinksOfAp(ap))
    {
        const LinkStatistics& link = m_model->GetLinks()[l];
        if (pilots[link.user] == pilot && IsMember(l, toggled))
        {
            known += m_allocation.power[link.user] * link.variance;
        }
    }
    return known;
}

uint32_t
LocalSelection::GetViewpoint(uint32_t link) const
{
    return m_model->GetOverlap() < 1
               ? m_model->GetSnapshot().GetPilots()[m_model->GetLinks()[link].user]
               : NONE;
}

double
LocalSelection::GetPresence(uint32_t pilot, uint32_t viewpoint) const
{
    return pilot == viewpoint ? 1 : m_model->GetOverlap();
}

LocalSelection::Response
LocalSelection::Respond(uint32_t ap,
                        const AntennaSet& antennas,
                        uint32_t toggled,
                        uint32_t viewpoint) const
{
    if (antennas.none())
    {
        return {};
    }
    const double total = viewpoint == NONE ? m_loads.total[ap] : m_loads.met(viewpoint, ap);
    double received = total;
    if (m_isPartial)
    {
        received = 1;
        for (uint32_t l : m_model->GetLinksOfAp(ap))
        {
            const uint32_t k = m_model->GetLinks()[l].user;
            const double presence = GetPresence(m_model->GetSnapshot().GetPilots()[k], viewpoint);
            received += IsMember(l, toggled)
                            ? presence * m_allocation.power[k] * m_model->GetSnrs()(k, ap)
                            : 0;
        }
    }
    double errors = received;
    m_pilotPowers.clear();
    for (uint32_t pilot : m_pilotsInUse)
    {
        if (const double known = GetKnownPower(ap, pilot, toggled); known > 0)
        {
            const double presence = GetPresence(pilot, viewpoint);
            m_pilotPowers.push_back({known, m_loads.perPilot(ap, pilot), presence});
            errors -= presence * known;
        }
    }
    errors = std::max(errors, 1.0);

    // The map is concave, so Newton's method falls to its fixed point from any value above it.
    Response response{SumAntennas(ap, antennas, errors, received).inverse};
    for (int iteration = 0; iteration < MAX_RESPONSE_ITERATIONS; ++iteration)
    {
        double residue = 0;
        double slope = 0;
        for (const auto& [known, all, presence] : m_pilotPowers)
        {
            const double left = known / (1 + known * response.c);
            residue += presence * left;
            slope += presence * left * left;
        }
        const AntennaSums sums = SumAntennas(ap, antennas, errors + residue, received);
        const double feedback = 1 / std::max(1 - slope * sums.square, LEAST_LOCAL_REST_SHARE);
        const double step = (response.c - sums.inverse) * feedback;
        response = {std::max(response.c - step, LEAST_LOCAL_REST_SHARE * response.c),
                    sums.square * feedback,
                    sums.distortion * feedback};
        if (step <= RESPONSE_TOLERANCE * response.c)
        {
            break;
        }
    }
    double unsuppressed = total;
    for (const auto& [known, all, presence] : m_pilotPowers)
    {
        const double left = 1 / (1 + known * response.c);
        unsuppressed -= presence * all * (1 - left * left);
    }
    response.disturbance =
        response.norm * std::max(unsuppressed, 1.0) + response.distortion * total;
    return response;
}

LocalSelection::Output
LocalSelection::GetOutput(uint32_t link, const Response& response, uint32_t toggled) const
{
    const LinkStatistics& served = m_model->GetLinks()[link];
    const uint32_t pilot = m_model->GetSnapshot().GetPilots()[served.user];
    const double left = 1 / (1 + GetKnownPower(served.ap, pilot, toggled) * response.c);
    return {served.variance * response.c * left,
            served.variance * left * left * response.disturbance};
}

LocalSelection::Output
LocalSelection::Predict(uint32_t link, const AntennaSet& antennas) const
{
    const uint32_t ap = m_model->GetLinks()[link].ap;
    const uint32_t viewpoint = GetViewpoint(link);
    if (m_isPartial && !IsMember(link, NONE))
    {
        return GetOutput(link, Respond(ap, antennas, link, viewpoint), link);
    }
    if (!m_last || m_last->ap != ap || m_last->antennas != antennas ||
        m_last->viewpoint != viewpoint)
    {
        m_last = {ap, antennas, viewpoint, Respond(ap, antennas, NONE, viewpoint)};
    }
    return GetOutput(link, m_last->response, NONE);
}

double
LocalSelection::GetMerit(uint32_t user) const
{
    const UserSums& sums = m_users[user];
    const double denominator = sums.variance + sums.contamination;
    return denominator > TINY ? m_corrections[user] * sums.amplitude * sums.amplitude / denominator
                              : 0;
}

LocalSelection::Rest
LocalSelection::GetRest(uint32_t link) const
{
    const LinkStatistics& served = m_model->GetLinks()[link];
    const UserSums& sums = m_users[served.user];
    const Output& now = m_outputs[link];
    const double* snr = &m_model->GetSnrs()(0, served.ap);
    const double* coherent = m_coherent.data() + m_firstCoherent[served.user];
    const double perSnr = 1 / snr[served.user];
    Rest rest{sums.amplitude - now.mean,
              std::max(sums.variance - now.variance, LEAST_LOCAL_REST_SHARE * sums.variance)};
    for (uint32_t i : m_model->GetCoPilots(served.user))
    {
        const double ratio = snr[i] * perSnr;
        const double others = *coherent++ - now.mean * ratio;
        rest.denominator += m_allocation.power[i] * others * others;
        rest.cross += m_allocation.power[i] * others * ratio;
        rest.self += m_allocation.power[i] * ratio * ratio;
    }
    const bool alone = sums.linksInUse == (now.variance > 0 ? 1 : 0);
    return alone ? Rest{0, 0, 0, rest.self} : rest;
}

LocalSelection::Choice
LocalSelection::Weigh(uint32_t link, const AntennaSet& antennas, Output output) const
{
    const Rest rest = GetRest(link);
    if (m_isWeighted && rest.amplitude != 0 && output.variance > TINY)
    {
        const double curve = output.variance + output.mean * output.mean * rest.self;
        const double weight = output.mean * (rest.denominator - rest.amplitude * rest.cross) /
                              (rest.amplitude * curve - output.mean * output.mean * rest.cross);
        if (std::isfinite(weight * weight))
        {
            output = {weight * output.mean, weight * weight * output.variance};
        }
    }
    const double amplitude = rest.amplitude + output.mean;
    const double denominator = rest.denominator + output.variance +
                               output.mean * (2 * rest.cross + output.mean * rest.self);
    const double correction = m_corrections[m_model->GetLinks()[link].user];
    return {antennas,
            output,
            denominator > TINY ? correction * amplitude * amplitude / denominator : 0};
}

LocalSelection::Choice
LocalSelection::FindBest(uint32_t link, const AntennaSet& allowed) const
{
    if (allowed.none())
    {
        return Weigh(link, {}, {});
    }
    const Choice used = Weigh(link, allowed, Predict(link, allowed));

    // Under lp-mmse a user that leaves is no longer suppressed, which only TryToggle() can judge.
    if (m_isWeighted || (m_isPartial && IsMember(link, NONE)))
    {
        return used;
    }
    const Choice unused = Weigh(link, {}, {});
    return used.merit > unused.merit ? used : unused;
}

void
LocalSelection::ClearUser(uint32_t user)
{
    m_users[user] = {};
    std::fill_n(m_coherent.begin() + m_firstCoherent[user], m_model->GetCoPilots(user).size(), 0);
    std::fill(m_outputs.begin() + m_model->GetFirstLink(user),
              m_outputs.begin() + m_model->GetFirstLink(user + 1),
              Output());
}

void
LocalSelection::Apply(uint32_t link, const Choice& choice)
{
    const LinkStatistics& served = m_model->GetLinks()[link];
    UserSums& sums = m_users[served.user];
    Output& now = m_outputs[link];
    const double change = choice.output.mean - now.mean;
    sums.amplitude += change;
    sums.variance = std::max(sums.variance - now.variance, LEAST_LOCAL_REST_SHARE * sums.variance) +
                    choice.output.variance;
    sums.linksInUse += int{choice.output.variance > 0} - int{now.variance > 0};
    sums.contamination = 0;
    const double* snr = &m_model->GetSnrs()(0, served.ap);
    const double perSnr = change / snr[served.user];
    double* coherent = m_coherent.data() + m_firstCoherent[served.user];
    for (uint32_t i : m_model->GetCoPilots(served.user))
    {
        *coherent += perSnr * snr[i];
        sums.contamination += m_allocation.power[i] * *coherent * *coherent;
        ++coherent;
    }
    now = choice.output;
    m_allocation.antennas[link] = choice.antennas;
    m_last.reset();
    if (sums.linksInUse == 0)
    {
        ClearUser(served.user); // Rounding must not leave a ratio of two residues
    }
}

void
LocalSelection::FitWeights(uint32_t user, const std::vector<Output>& plain)
{
    const uint32_t first = m_model->GetFirstLink(user);
    const uint32_t last = m_model->GetFirstLink(user + 1);
    ClearUser(user);
    for (uint32_t l = first; l < last; ++l)
    {
        const auto [mean, variance] = plain[l];
        if (variance > TINY)
        {
            const double weight =
                m_isWeighted ? mean / (variance + mean * mean * GetRest(l).self) : 1;
            Apply(l, {m_allocation.antennas[l], {weight * mean, weight * weight * variance}});
        }
    }
    for (int pass = 0; pass < WEIGHT_PASSES && m_isWeighted && m_users[user].contamination > 0;
         ++pass)
    {
        for (uint32_t l = first; l < last; ++l)
        {
            if (plain[l].variance > TINY)
            {
                Apply(l, Weigh(l, m_allocation.antennas[l], plain[l]));
            }
        }
    }
}

void
LocalSelection::StoreWeights(uint32_t user, const std::vector<Output>& plain)
{
    const uint32_t first = m_model->GetFirstLink(user);
    Eigen::Map<RealVector> weights(m_allocation.weights.data() + first,
                                   m_model->GetFirstLink(user + 1) - first);
    for (uint32_t j = 0; j < weights.size(); ++j)
    {
        weights[j] =
            plain[first + j].mean > TINY ? m_outputs[first + j].mean / plain[first + j].mean : 0;
    }
    if (const double largest = weights.size() > 0 ? weights.cwiseAbs().maxCoeff() : 0; largest > 0)
    {
        weights /= largest;
    }
}

void
LocalSelection::FindLeakage(uint32_t ap, const Response& response, RealVector& leakage) const
{
    RealVector suppressed(m_loads.perPilot.cols());
    for (uint32_t pilot : m_pilotsInUse)
    {
        const double left = 1 / (1 + GetKnownPower(ap, pilot, NONE) * response.c);
        suppressed[pilot] = response.norm * (1 - left * left);
    }
    const auto& pilots = m_model->GetSnapshot().GetPilots();
    const double perSnr = response.norm + response.distortion;
    for (uint32_t i = 0; i < leakage.size(); ++i)
    {
        leakage[i] = perSnr * m_model->GetSnrs()(i, ap) -
                     suppressed[pilots[i]] * m_model->GetVariances()(i, ap);
    }
}

void
LocalSelection::Linearize(Coupling& coupling)
{
    const uint32_t users = m_model->GetNUsers();
    const bool takesTurns = m_model->GetOverlap() < 1; // Otherwise an AP's links share one response
    m_model->GetLoads(m_allocation.power, m_loads);
    m_last.reset();
    std::vector<Response> responses(m_outputs.size());
    std::vector<Output> plain(m_outputs.size());
    for (uint32_t m = 0; m < m_model->GetNAps(); ++m)
    {
        const auto& links = m_model->GetLinksOfAp(m);
        for (uint32_t l : links)
        {
            responses[l] = takesTurns || l == links.front()
                               ? Respond(m, GetAvailable(m), NONE, GetViewpoint(l))
                               : responses[links.front()];
            plain[l] = IsMember(l, NONE) ? GetOutput(l, responses[l], NONE) : Output();
        }
    }
    for (uint32_t k = 0; k < users; ++k)
    {
        FitWeights(k, plain);
        if (takesTurns && m_isWeighted)
        {
            StoreWeights(k, plain);
        }
    }

    coupling.signal.resize(users);
    coupling.leakage.setZero(users, users);
    RealVector noise = RealVector::Zero(users);
    RealVector leakage(users);
    for (uint32_t m = 0; m < m_model->GetNAps(); ++m)
    {
        const auto& links = m_model->GetLinksOfAp(m);
        for (uint32_t l : links)
        {
            const Response& response = responses[l];
            if (takesTurns || l == links.front())
            {
                FindLeakage(m, response, leakage);
            }
            if (response.disturbance > TINY && m_outputs[l].variance > 0)
            {
                const double scale = m_outputs[l].variance / response.disturbance;
                coupling.leakage.col(m_model->GetLinks()[l].user) += scale * leakage;
                noise[m_model->GetLinks()[l].user] += scale * (response.norm + response.distortion);
            }
        }
    }
    for (uint32_t k = 0; k < users; ++k)
    {
        const double* coherent = m_coherent.data() + m_firstCoherent[k];
        for (uint32_t i : m_model->GetCoPilots(k))
        {
            coupling.leakage(i, k) += *coherent * *coherent;
            ++coherent;
        }
        m_model->ThinLeakage(k, coupling);
        CompleteCoupling(k, noise[k], GetMerit(k), coupling);
    }
}

void
LocalSelection::TryPrefixes(uint32_t user)
{
    const auto& links = m_model->GetLinks();
    std::vector<std::pair<uint32_t, Choice>> present;
    std::vector<std::pair<uint32_t, Choice>> ranking;
    for (uint32_t l = m_model->GetFirstLink(user); l < m_model->GetFirstLink(user + 1); ++l)
    {
        present.emplace_back(l, Choice{m_allocation.antennas[l], m_outputs[l]});
        const AntennaSet& available = GetAvailable(links[l].ap);
        const Output output = IsOpen(l) ? Predict(l, available) : Output();
        if (output.mean > TINY)
        {
            ranking.emplace_back(l, Choice{available, output});
        }
    }
    std::stable_sort(ranking.begin(), ranking.end(), [](const auto& a, const auto& b) {
        return a.second.output.variance / a.second.output.mean <
               b.second.output.variance / b.second.output.mean;
    });
    const auto clear = [&] {
        ClearUser(user);
        for (const auto& entry : present)
        {
            m_allocation.antennas[entry.first].reset();
        }
    };
    double bestMerit = GetMerit(user) * (1 + LEAST_GAIN);
    std::size_t bestCount = 0;
    clear();
    for (std::size_t i = 0; i < ranking.size(); ++i)
    {
        Apply(ranking[i].first, ranking[i].second);
        if (GetMerit(user) > bestMerit)
        {
            bestMerit = GetMerit(user);
            bestCount = i + 1;
        }
    }
    clear();
    ranking.resize(bestCount);
    for (const auto& [link, choice] : bestCount > 0 ? ranking : present)
    {
        Apply(link, choice);
    }
}

void
LocalSelection::TryToggle(uint32_t link, const SinrWorth& sinrWorth)
{
    const uint32_t ap = m_model->GetLinks()[link].ap;
    const uint32_t viewpoint = GetViewpoint(link);
    const Response own = Respond(ap, GetAvailable(ap), link, viewpoint);
    const auto choose = [&](uint32_t l) {
        const Response response = GetViewpoint(l) == viewpoint
                                      ? own
                                      : Respond(ap, GetAvailable(ap), link, GetViewpoint(l));
        return IsMember(l, link) ? Weigh(l, GetAvailable(ap), GetOutput(l, response, link))
                                 : Weigh(l, {}, {});
    };
    double gain = 0;
    for (uint32_t l : m_model->GetLinksOfAp(ap))
    {
        if (l == link || IsMember(l, NONE))
        {
            const uint32_t k = m_model->GetLinks()[l].user;
            gain += sinrWorth.GetWorth(k, choose(l).merit) - sinrWorth.GetWorth(k, GetMerit(k));
        }
    }
    if (gain > LEAST_GAIN)
    {
        for (uint32_t l : m_model->GetLinksOfAp(ap))
        {
            if (l != link && IsMember(l, NONE))
            {
                Apply(l, choose(l));
            }
        }
        Apply(link, choose(link));
    }
}

void
LocalSelection::ChooseLinks(const SinrWorth& sinrWorth, bool afresh)
{
    for (uint32_t k = 0; k < m_model->GetNUsers() && !m_isWeighted && (afresh || !m_isPartial); ++k)
    {
        TryPrefixes(k);
    }
    for (uint32_t m = 0; m < m_model->GetNAps(); ++m)
    {
        for (uint32_t l : m_model->GetLinksOfAp(m))
        {
            if (!IsOpen(l) || GetAvailable(m).none() || (m_isWeighted && IsMember(l, NONE)))
            {
                continue;
            }
            if (m_isPartial && !m_isWeighted && !afresh)
            {
                TryToggle(l, sinrWorth);
            }
            else if (const Choice choice = FindBest(l, GetAvailable(m));
                     choice.antennas != m_allocation.antennas[l])
            {
                Apply(l, choice);
            }
        }
    }
}

} // namespace ns3::cellfree

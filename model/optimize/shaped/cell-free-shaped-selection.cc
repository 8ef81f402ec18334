// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-shaped-selection.h"

#include <algorithm>
#include <utility>

namespace ns3::cellfree
{

namespace
{

/// A change needs this relative gain to count as more than rounding.
constexpr double LEAST_GAIN = 1e-9;

/// Passes over a user's links end at this relative gain or number, since the next round goes on.
constexpr double PASS_TOLERANCE = 1e-2;
constexpr int MAX_PASSES = 2;

/// 1 or 0. As a factor it spares a branch that no processor could predict.
double
IsIn(const AntennaSet& antennas, std::size_t n)
{
    return static_cast<int>(antennas[n]);
}

/// Sets each sender's mean on these antennas.
void
SumMeans(const LinkMoments::Terms& terms, const AntennaSet& antennas, Complex* means)
{
    WithAntennaCount(terms.antennas, [&](auto size) {
        for (std::size_t j = 0; j < terms.senders; ++j)
        {
            Complex mean = 0;
            for (std::size_t n = 0; n < size; ++n)
            {
                mean += IsIn(antennas, n) * terms.means[j * size + n];
            }
            means[j] = mean;
        }
    });
}

/// What the means of all senders but the user itself add to the disturbance.
double
SumContamination(const double* heard, const Complex* means, std::size_t senders)
{
    double sum = 0;
    for (std::size_t j = 1; j < senders; ++j)
    {
        sum += heard[j] * std::norm(means[j]);
    }
    return sum;
}

/// d' Q d
double
SumForm(const double* form, std::size_t count, const AntennaSet& antennas)
{
    return WithAntennaCount(count, [&](auto size) {
        double sum = 0;
        for (std::size_t p = 0; p < size; ++p)
        {
            double row = form[p * size + p] / 2;
            for (std::size_t q = 0; q < p; ++q)
            {
                row += IsIn(antennas, q) * form[p * size + q];
            }
            sum += IsIn(antennas, p) * row;
        }
        return 2 * sum;
    });
}

/// Adds the form's rows of the antennas that come, and takes out those that go. @return d' Q d
double
ShiftRows(const double* form,
          std::size_t count,
          const AntennaSet& from,
          const AntennaSet& to,
          double* __restrict rows)
{
    return WithAntennaCount(count, [&](auto size) {
        for (std::size_t p = 0; p < size; ++p)
        {
            const double sign = IsIn(to, p) - IsIn(from, p);
            for (std::size_t q = 0; q < size; ++q)
            {
                rows[q] += sign * form[p * size + q];
            }
        }
        double sum = 0;
        for (std::size_t n = 0; n < size; ++n)
        {
            sum += IsIn(to, n) * rows[n];
        }
        return sum;
    });
}

} // namespace

ShapedSelection::ShapedSelection(ShapedRates& rates,
                                 std::shared_ptr<Forms> forms,
                                 IndexedAllocation allocation)
    : m_rates(&rates),
      m_model(&rates.GetModel()),
      m_forms(std::move(forms)),
      m_allocation(std::move(allocation)),
      m_open(m_model->GetLinks().size(), 1),
      m_available(m_model->GetNAps()),
      m_links(m_open.size()),
      m_users(m_model->GetNUsers())
{
    for (uint32_t l = 0; l < m_links.size(); ++l)
    {
        m_available[m_model->GetLinks()[l].ap] |= m_allocation.antennas[l];
    }
}

ShapedSelection::ShapedSelection(ShapedRates& rates)
    : ShapedSelection(rates, std::make_shared<Forms>(), rates.GetModel().GetFullAllocation())
{
    Forms& forms = *m_forms;
    forms.firstEntry = forms.firstAntenna = forms.firstSender = {0};
    for (const auto& link : m_model->GetLinks())
    {
        const std::size_t size = m_model->GetSnapshot().GetAdcs()[link.ap].size();
        forms.firstEntry.push_back(forms.firstEntry.back() + size * size);
        forms.firstAntenna.push_back(forms.firstAntenna.back() + size);
    }
    for (uint32_t k = 0; k < m_model->GetNUsers(); ++k)
    {
        forms.firstSender.push_back(forms.firstSender.back() + 1 + m_model->GetCoPilots(k).size());
    }
    forms.entries.resize(forms.firstEntry.back());
    forms.heard.resize(forms.firstSender.back());
    forms.rated.resize(m_model->GetLinks().size());
    forms.crosses.resize(MAX_ANTENNAS);
    forms.means.resize(2 * m_model->GetNUsers());
}

ShapedSelection
ShapedSelection::With(IndexedAllocation allocation) const
{
    return {*m_rates, m_forms, std::move(allocation)};
}

uint32_t
ShapedSelection::CountOpenLinks() const
{
    return std::count(m_open.begin(), m_open.end(), 1);
}

void
ShapedSelection::ClearUser(uint32_t user)
{
    Forms& forms = *m_forms;
    const uint32_t first = m_model->GetFirstLink(user);
    const uint32_t last = m_model->GetFirstLink(user + 1);
    m_users[user] = {0, m_users[user].correction, 0, ++forms.lastState};
    std::fill(m_links.begin() + first, m_links.begin() + last, LinkState());
    std::fill(m_allocation.antennas.begin() + first, m_allocation.antennas.begin() + last, 0);
    std::fill(m_rows.begin() + forms.firstAntenna[first],
              m_rows.begin() + forms.firstAntenna[last],
              0);
    std::fill(m_coherent.begin() + forms.firstSender[user],
              m_coherent.begin() + forms.firstSender[user + 1],
              0);
}

void
ShapedSelection::RefreshUser(uint32_t user)
{
    Forms& forms = *m_forms;
    const ShapedRates::Summary& summary = m_rates->RateUser(user, m_allocation);
    double* heard = &forms.heard[forms.firstSender[user]];
    for (std::size_t j = 0; j < summary.kept.size(); ++j)
    {
        heard[j] = m_allocation.power[m_rates->GetSender(user, j)] * summary.kept[j];
    }
    const Complex* weight = m_rates->IsWeighted() ? m_rates->FitWeights(heard).data() : nullptr;
    const uint32_t first = m_model->GetFirstLink(user);
    const uint32_t last = m_model->GetFirstLink(user + 1);
    const std::vector<AntennaSet> antennas(m_allocation.antennas.begin() + first,
                                           m_allocation.antennas.begin() + last);
    ClearUser(user);
    for (uint32_t l = first; l < last; ++l)
    {
        LinkMoments::FormDisturbance(m_rates->GetMoments().Get(l),
                                     m_rates->GetLoad(m_model->GetLinks()[l].ap),
                                     heard,
                                     &forms.entries[forms.firstEntry[l]]);
        if (antennas[l - first].any())
        {
            Apply(l, {antennas[l - first], weight ? *weight++ : 1});
        }
    }
    m_users[user].correction = 1;
    const double merit = GetMerit(user);
    m_users[user].correction = merit > TINY ? summary.merit / merit : summary.kept[0];
}

void
ShapedSelection::Refresh()
{
    m_rows.resize(m_forms->firstAntenna.back());
    m_coherent.resize(m_forms->heard.size());
    m_rates->Observe(m_allocation.power);
    for (uint32_t k = 0; k < m_model->GetNUsers(); ++k)
    {
        RefreshUser(k);
    }
}

double
ShapedSelection::GetMerit(uint32_t user) const
{
    const std::size_t first = m_forms->firstSender[user];
    const double disturbance =
        m_users[user].variance + SumContamination(&m_forms->heard[first],
                                                  &m_coherent[first],
                                                  m_forms->firstSender[user + 1] - first);
    return m_users[user].correction * std::norm(m_coherent[first]) / (disturbance + TINY);
}

void
ShapedSelection::Apply(uint32_t link, const Choice& choice)
{
    Forms& forms = *m_forms;
    const uint32_t user = m_model->GetLinks()[link].user;
    UserSums& sums = m_users[user];
    LinkState& state = m_links[link];
    AntennaSet& antennas = m_allocation.antennas[link];
    if (choice.antennas == antennas)
    {
        return;
    }
    sums.state = ++forms.lastState;
    sums.linksInUse += int{choice.antennas.any()} - int{antennas.any()};
    if (sums.linksInUse == 0)
    {
        ClearUser(user); // Rounding must not leave a ratio of two residues
        return;
    }

    const LinkMoments::Terms terms = m_rates->GetMoments().Get(link);
    Complex* coherent = &m_coherent[forms.firstSender[user]];
    if (antennas.any())
    {
        const Complex* means = m_rates->GetMoments().Sum(link, antennas).means;
        for (std::size_t j = 0; j < terms.senders; ++j)
        {
            coherent[j] -= Multiply(state.weight, means[j]);
        }
    }
    const Complex* means = m_rates->GetMoments().Sum(link, choice.antennas).means;
    for (std::size_t j = 0; j < terms.senders; ++j)
    {
        coherent[j] += Multiply(choice.weight, means[j]);
    }

    const double disturbance = ShiftRows(&forms.entries[forms.firstEntry[link]],
                                         terms.antennas,
                                         antennas,
                                         choice.antennas,
                                         &m_rows[forms.firstAntenna[link]]);
    const double contamination =
        SumContamination(&forms.heard[forms.firstSender[user]], means, terms.senders);
    const double variance = std::norm(choice.weight) *
                            std::max(disturbance - contamination, LEAST_REST_SHARE * disturbance);
    sums.variance =
        std::max(sums.variance - state.variance, LEAST_REST_SHARE * sums.variance) + variance;
    state = {choice.weight, variance};
    antennas = choice.antennas;
}

AntennaProblem
ShapedSelection::Pose(uint32_t link) const
{
    Forms& forms = *m_forms;
    const uint32_t user = m_model->GetLinks()[link].user;
    const UserSums& sums = m_users[user];
    const LinkState& state = m_links[link];
    const AntennaSet& present = m_allocation.antennas[link];
    const LinkMoments::Terms terms = m_rates->GetMoments().Get(link);
    AntennaProblem problem{m_rates->IsWeighted(),
                           0,
                           0,
                           terms.antennas,
                           terms.means,
                           forms.crosses.data(),
                           &forms.entries[forms.firstEntry[link]],
                           &m_rows[forms.firstAntenna[link]]};
    WithAntennaCount(terms.antennas, [&](auto size) {
        Complex* __restrict crosses = forms.crosses.data();
        std::fill_n(crosses, std::size_t{size}, 0);
        if (sums.linksInUse <= (present.any() ? 1 : 0))
        {
            return;
        }
        const double* heard = &forms.heard[forms.firstSender[user]];
        const Complex* coherent = &m_coherent[forms.firstSender[user]];
        const Complex* means = m_rates->GetMoments().Sum(link, present).means;
        problem.restMean = coherent[0] - Multiply(state.weight, means[0]);
        double disturbance =
            std::max(sums.variance - state.variance, LEAST_REST_SHARE * sums.variance);
        for (std::size_t j = 1; j < terms.senders; ++j)
        {
            const Complex rest = coherent[j] - Multiply(state.weight, means[j]);
            disturbance += heard[j] * std::norm(rest);
            for (std::size_t n = 0; n < size; ++n)
            {
                crosses[n] += MultiplyConjugate(heard[j] * rest, terms.means[j * size + n]);
            }
        }
        problem.restDisturbance = disturbance;
    });
    return problem;
}

ShapedSelection::Choice
ShapedSelection::FindBest(uint32_t link, const AntennaSet& allowed) const
{
    const UserSums& sums = m_users[m_model->GetLinks()[link].user];
    const std::size_t antennas = m_forms->firstAntenna[link + 1] - m_forms->firstAntenna[link];
    if (m_rates->IsWeighted() || antennas > MOST_ENUMERATED)
    {
        Choice choice = ChooseAntennas(Pose(link), m_allocation.antennas[link], allowed);
        choice.merit *= sums.correction;
        return choice;
    }
    // The knapsack asks about one link for each of its AP's switches.
    RatedLink& rated = m_forms->rated[link];
    if (std::exchange(rated.state, sums.state) != sums.state)
    {
        RateSubsets(Pose(link), rated.merits);
    }
    Choice choice = PickSubset(rated.merits, allowed);
    choice.merit *= sums.correction;
    return choice;
}

void
ShapedSelection::TryPrefixes(uint32_t user)
{
    Forms& forms = *m_forms;
    const auto getAvailable = [this](uint32_t link) -> const AntennaSet& {
        return m_available[m_model->GetLinks()[link].ap];
    };
    const auto getDisturbance = [&](uint32_t link, std::size_t size) {
        return SumForm(&forms.entries[forms.firstEntry[link]], size, getAvailable(link));
    };
    Complex* means = forms.means.data();
    forms.ranking.clear();
    for (uint32_t l = m_model->GetFirstLink(user); l < m_model->GetFirstLink(user + 1); ++l)
    {
        LinkMoments::Terms terms = m_rates->GetMoments().Get(l);
        terms.senders = 1;
        SumMeans(terms, getAvailable(l), means);
        if (m_open[l] && means[0].real() > TINY)
        {
            forms.ranking.emplace_back(getDisturbance(l, terms.antennas) / means[0].real(), l);
        }
    }
    std::sort(forms.ranking.begin(), forms.ranking.end());

    const double* heard = &forms.heard[forms.firstSender[user]];
    const std::size_t senders = forms.firstSender[user + 1] - forms.firstSender[user];
    Complex* coherent = means + senders;
    std::fill_n(coherent, senders, 0);
    double variance = TINY;
    double bestMerit = GetMerit(user) * (1 + LEAST_GAIN);
    std::size_t bestCount = 0;
    for (std::size_t i = 0; i < forms.ranking.size(); ++i)
    {
        const auto [cost, link] = forms.ranking[i];
        SumMeans(m_rates->GetMoments().Get(link), getAvailable(link), means);
        variance += cost * means[0].real() - SumContamination(heard, means, senders);
        std::transform(means, means + senders, coherent, coherent, std::plus<>());
        const double merit = m_users[user].correction * std::norm(coherent[0]) /
                             (variance + SumContamination(heard, coherent, senders));
        if (merit > bestMerit)
        {
            bestMerit = merit;
            bestCount = i + 1;
        }
    }
    if (bestCount > 0)
    {
        ClearUser(user);
    }
    for (std::size_t i = 0; i < bestCount; ++i)
    {
        Apply(forms.ranking[i].second, {getAvailable(forms.ranking[i].second)});
    }
}

void
ShapedSelection::ImproveUser(uint32_t user)
{
    if (!m_rates->IsWeighted())
    {
        TryPrefixes(user);
    }
    for (int pass = 0; pass < MAX_PASSES; ++pass)
    {
        const double before = GetMerit(user);
        double merit = before;
        for (uint32_t l = m_model->GetFirstLink(user); l < m_model->GetFirstLink(user + 1); ++l)
        {
            if (m_open[l])
            {
                const Choice choice = FindBest(l, m_available[m_model->GetLinks()[l].ap]);
                if (choice.merit > merit * (1 + LEAST_GAIN))
                {
                    Apply(l, choice);
                    merit = GetMerit(user);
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

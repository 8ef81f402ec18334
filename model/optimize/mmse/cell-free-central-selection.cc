// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-central-selection.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// The relative changes at which the fixed point and its adjoint stop. The adjoint gives only
/// slopes.
constexpr double RESIDUE_TOLERANCE = 2e-3;
constexpr double GAIN_TOLERANCE = 2e-2;
constexpr int MAX_GAIN_ITERATIONS = 50;

/// Only the loudest co-pilot users are projected out, since the cost is cubic in their number.
constexpr std::size_t MOST_PROJECTED = 8;

/// Beyond this, a slope says too little about a step of a whole antenna.
constexpr double MAX_ELASTICITY = 4;

} // namespace

/// One user's part of Linearize(). The vectors only grow, and are used up to the counts.
struct CentralSelection::Work
{
    std::vector<uint8_t> isKnown;      //!< By user
    std::vector<uint32_t> interferers; //!< Known, and on other pilots
    std::vector<uint32_t> projected;   //!< Known, and on the same pilot
    std::vector<double> variances;     //!< rho gamma, interferers by links
    RealVector power;                  //!< By interferer
    RealVector leftPower;              //!< By interferer, eta / (1 + SINR)
    RealVector heard;              //!< By interferer, its power in the combiner before suppression
    std::vector<double> errors;    //!< By link: noise and the known users' estimation errors
    std::vector<double> received;  //!< By link: noise and the known users
    std::vector<double> signature; //!< By link: the root of rho gamma after the projection
    std::vector<AntennaSums> sums; //!< By link

    Eigen::Map<const RealVector> GetVariances(uint32_t link) const
    {
        return {variances.data() + link * interferers.size(),
                static_cast<Eigen::Index>(interferers.size())};
    }
};

CentralSelection::CentralSelection(const LinkModel& model)
    : MmseSelection(model),
      m_links(model.GetLinks().size()),
      m_users(model.GetNUsers())
{
}

double
CentralSelection::GetReceived(const LinkStatistics& link) const
{
    return m_model->GetOverlap() < 1
               ? m_loads.met(m_model->GetSnapshot().GetPilots()[link.user], link.ap)
               : m_loads.total[link.ap];
}

void
CentralSelection::Gather(uint32_t user, Work& work) const
{
    const auto& links = m_model->GetLinks();
    const auto& pilots = m_model->GetSnapshot().GetPilots();
    const RealVector& power = m_allocation.power;
    const uint32_t first = m_model->GetFirstLink(user);
    const uint32_t count = m_model->GetFirstLink(user + 1) - first;
    work.isKnown.assign(m_model->GetNUsers(), m_isPartial ? 0 : 1);
    work.isKnown[user] = 1;
    for (uint32_t l = first; m_isPartial && l < first + count; ++l)
    {
        if (m_allocation.antennas[l].any())
        {
            for (uint32_t other : m_model->GetLinksOfAp(links[l].ap))
            {
                work.isKnown[links[other].user] |= m_allocation.antennas[other].any() ? 1 : 0;
            }
        }
    }
    work.interferers.clear();
    work.projected.clear();
    for (uint32_t i = 0; i < m_model->GetNUsers(); ++i)
    {
        if (work.isKnown[i] && i != user && power[i] > 0)
        {
            (pilots[i] == pilots[user] ? work.projected : work.interferers).push_back(i);
        }
    }
    const std::size_t interferers = work.interferers.size();
    for (std::size_t i = 0; i < interferers; ++i)
    {
        work.power[i] = power[work.interferers[i]];
    }
    work.variances.resize(interferers * count);
    work.errors.resize(count);
    work.received.resize(count);
    work.signature.resize(count);
    work.sums.resize(count);
    for (uint32_t j = 0; j < count; ++j)
    {
        const double* snr = &m_model->GetSnrs()(0, links[first + j].ap);
        const double* variance = &m_model->GetVariances()(0, links[first + j].ap);
        double received = power[user] * snr[user];
        double explained = power[user] * variance[user];
        for (std::size_t i = 0; i < interferers; ++i)
        {
            const double meanPower = m_model->GetOverlap() * work.power[i];
            work.variances[j * interferers + i] = variance[work.interferers[i]];
            received += meanPower * snr[work.interferers[i]];
            explained += meanPower * variance[work.interferers[i]];
        }
        for (uint32_t i : work.projected)
        {
            received += power[i] * snr[i];
            explained += power[i] * variance[i];
        }
        work.received[j] = 1 + received;
        work.errors[j] = 1 + std::max(received - explained, 0.0);
    }
}

void
CentralSelection::SuppressInterferers(uint32_t user, Work& work)
{
    const uint32_t first = m_model->GetFirstLink(user);
    const uint32_t count = work.sums.size();
    const auto power = work.power.head(work.interferers.size());
    auto left = work.leftPower.head(work.interferers.size());
    double previous = 0;
    for (int iteration = 0;; ++iteration)
    {
        double merit = 0;
        left.setZero();
        for (uint32_t j = 0; j < count; ++j)
        {
            const LinkStatistics& link = m_model->GetLinks()[first + j];
            work.sums[j] = SumAntennas(link.ap,
                                       m_allocation.antennas[first + j],
                                       work.errors[j] + m_links[first + j].residue,
                                       work.received[j]);
            merit += work.sums[j].inverse * link.variance;
            left += work.sums[j].inverse * work.GetVariances(j);
        }
        left = power.array() / (1 + power.array() * left.array());
        for (uint32_t j = 0; j < count; ++j)
        {
            m_links[first + j].residue = m_model->GetOverlap() * left.dot(work.GetVariances(j));
        }
        if (std::abs(merit - previous) <= RESIDUE_TOLERANCE * merit ||
            iteration == MAX_GAIN_ITERATIONS)
        {
            return;
        }
        previous = merit;
    }
}

double
CentralSelection::ProjectOutCoPilots(uint32_t user, Work& work) const
{
    const LinkStatistics* links = m_model->GetLinks().data() + m_model->GetFirstLink(user);
    const uint32_t count = work.sums.size();
    auto& others = work.projected;
    if (others.size() > MOST_PROJECTED)
    {
        std::vector<std::pair<double, uint32_t>> ranking;
        for (uint32_t i : others)
        {
            double overlap = 0;
            for (uint32_t j = 0; j < count; ++j)
            {
                overlap +=
                    work.sums[j].inverse * links[j].quality * m_model->GetSnrs()(i, links[j].ap);
            }
            ranking.emplace_back(-m_allocation.power[i] * overlap * overlap, i);
        }
        std::partial_sort(ranking.begin(), ranking.begin() + MOST_PROJECTED, ranking.end());
        others.resize(MOST_PROJECTED);
        std::transform(ranking.begin(),
                       ranking.begin() + MOST_PROJECTED,
                       others.begin(),
                       [](const auto& entry) { return entry.second; });
    }

    // At each AP the estimates on one pilot are parallel, with lengths in the ratio of the gains.
    using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, MOST_PROJECTED, 1>;
    using Matrix =
        Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, MOST_PROJECTED, MOST_PROJECTED>;
    const Eigen::Index size = others.size();
    Vector amplitudes(size);
    for (Eigen::Index i = 0; i < size; ++i)
    {
        amplitudes[i] = std::sqrt(m_allocation.power[others[i]]);
    }
    const auto getRatios = [&](uint32_t j) {
        const double* snr = &m_model->GetSnrs()(0, links[j].ap);
        Vector ratios(size);
        for (Eigen::Index i = 0; i < size; ++i)
        {
            ratios[i] = amplitudes[i] * snr[others[i]] / snr[user];
        }
        return ratios;
    };
    Vector solution = Vector::Zero(size);
    if (size > 0)
    {
        Matrix system = Matrix::Identity(size, size);
        for (uint32_t j = 0; j < count; ++j)
        {
            const Vector ratios = getRatios(j);
            const Vector scaled = work.sums[j].inverse * links[j].variance * ratios;
            system += scaled.lazyProduct(ratios.transpose());
            solution += scaled;
        }
        system.llt().solveInPlace(solution);
    }
    double merit = solution.squaredNorm();
    for (uint32_t j = 0; j < count; ++j)
    {
        work.signature[j] = std::sqrt(links[j].variance) * (1 - getRatios(j).dot(solution));
        merit += work.sums[j].inverse * work.signature[j] * work.signature[j];
    }
    return merit;
}

void
CentralSelection::FindGains(uint32_t user, Work& work)
{
    LinkState* states = m_links.data() + m_model->GetFirstLink(user);
    const uint32_t count = work.sums.size();
    const auto left = work.leftPower.head(work.interferers.size());
    auto heard = work.heard.head(work.interferers.size());
    double previous = 0;
    for (int iteration = 0;; ++iteration)
    {
        double shares = 0;
        heard.setZero();
        for (uint32_t j = 0; j < count; ++j)
        {
            states[j].gain = work.signature[j] * work.signature[j] + states[j].indirect;
            shares += states[j].gain * work.sums[j].inverse;
            heard += states[j].gain * work.sums[j].square * work.GetVariances(j);
        }
        if ((iteration > 0 && std::abs(shares - previous) <= GAIN_TOLERANCE * shares) ||
            iteration == MAX_GAIN_ITERATIONS)
        {
            return;
        }
        previous = shares;
        heard.array() *= left.array().square();
        for (uint32_t j = 0; j < count; ++j)
        {
            states[j].indirect = m_model->GetOverlap() * heard.dot(work.GetVariances(j));
        }
    }
}

void
CentralSelection::LinearizeUser(uint32_t user, Work& work, Coupling& coupling)
{
    Gather(user, work);
    SuppressInterferers(user, work);
    const double expected = ProjectOutCoPilots(user, work);
    FindGains(user, work);

    const uint32_t first = m_model->GetFirstLink(user);
    const LinkStatistics* links = m_model->GetLinks().data() + first;
    const uint32_t count = work.sums.size();
    const RealVector& power = m_allocation.power;
    auto leakage = coupling.leakage.col(user);
    UserState& state = m_users[user];
    state = {};
    double noise = 0;
    double slope = 0;
    for (uint32_t j = 0; j < count; ++j)
    {
        LinkState& link = m_links[first + j];
        link.common =
            work.errors[j] + link.residue + std::max(GetReceived(links[j]) - work.received[j], 0.0);
        link.share = 0;
        if (work.sums[j].inverse > 0)
        {
            const double norm = link.gain * (work.sums[j].square + work.sums[j].distortion);
            noise += norm;
            leakage += norm * m_model->GetSnrs().col(links[j].ap);
            leakage[user] -= link.gain * work.sums[j].square * links[j].variance;
            slope += link.gain * work.sums[j].inverse;
            link.share = link.gain * SumAntennas(links[j].ap,
                                                 m_allocation.antennas[first + j],
                                                 link.common,
                                                 GetReceived(links[j]))
                                         .inverse;
            state.shares += link.share;
            state.linksInUse += link.share > 0 ? 1 : 0;
        }
    }
    for (std::size_t i = 0; i < work.interferers.size(); ++i)
    {
        const double left = work.leftPower[i] / work.power[i];
        leakage[work.interferers[i]] -= (1 - left * left) * work.heard[i];
    }
    m_model->ThinLeakage(user, coupling);

    // Those that the combiner takes no account of add to the disturbance that it expects.
    double unexpected = 0;
    for (uint32_t i : m_model->GetCoPilots(user))
    {
        double coherent = 0;
        for (uint32_t j = 0; j < count; ++j)
        {
            const double variance = m_model->GetVariances()(i, links[j].ap);
            coherent += work.sums[j].inverse * work.signature[j] * std::sqrt(variance);
            leakage[i] -= m_links[first + j].gain * work.sums[j].square * variance;
        }
        leakage[i] += coherent * coherent;
        if (work.isKnown[i] && std::count(work.projected.begin(), work.projected.end(), i) == 0)
        {
            unexpected += power[i] * coherent * coherent;
        }
    }
    for (uint32_t i = 0; m_isPartial && i < power.size(); ++i)
    {
        unexpected += work.isKnown[i] ? 0 : power[i] * std::max(leakage[i], 0.0);
    }
    if (expected > TINY && state.shares > TINY)
    {
        state.anchorShares = state.shares;
        state.anchorMerit = expected / (1 + unexpected / expected);
        state.elasticity = std::min(slope / expected, MAX_ELASTICITY);
    }
    CompleteCoupling(user, noise, GetMerit(user), coupling);
}

void
CentralSelection::Linearize(Coupling& coupling)
{
    const uint32_t users = m_model->GetNUsers();
    coupling.signal.resize(users);
    coupling.leakage.setZero(users, users);
    m_loads.total = m_model->GetSnrs().transpose().lazyProduct(m_allocation.power).array() + 1;
    if (m_model->GetOverlap() < 1)
    {
        m_model->GetLoads(m_allocation.power, m_loads);
    }
    Work work;
    work.power.resize(users);
    work.leftPower.resize(users);
    work.heard.resize(users);
    for (uint32_t k = 0; k < users; ++k)
    {
        LinearizeUser(k, work, coupling);
    }
}

double
CentralSelection::Extrapolate(uint32_t user, double shares) const
{
    const UserState& state = m_users[user];
    if (state.anchorShares == 0)
    {
        return m_corrections[user] * shares;
    }

    // Like ratio^elasticity near 1. Further up it is linear, as interference runs out.
    const double ratio = shares / state.anchorShares;
    const double excess = state.elasticity - 1;
    const double bend = ratio >= 1   ? 1 + excess * (1 - 1 / ratio)
                        : excess > 0 ? 1 / (1 + excess * (1 - ratio))
                                     : 1 - excess * (1 - ratio);
    return m_corrections[user] * state.anchorMerit * ratio * bend;
}

double
CentralSelection::GetMerit(uint32_t user) const
{
    return Extrapolate(user, m_users[user].shares);
}

CentralSelection::Choice
CentralSelection::FindBest(uint32_t link, const AntennaSet& allowed) const
{
    const LinkStatistics& served = m_model->GetLinks()[link];
    const LinkState& state = m_links[link];
    const UserState& user = m_users[served.user];
    const double share =
        state.gain * SumAntennas(served.ap, allowed, state.common, GetReceived(served)).inverse;
    const bool alone = user.linksInUse == (state.share > 0 ? 1 : 0);
    const double rest = alone ? 0 : std::max(user.shares - state.share, 0.0);
    return {allowed, share, Extrapolate(served.user, rest + share)};
}

void
CentralSelection::Apply(uint32_t link, const Choice& choice)
{
    UserState& user = m_users[m_model->GetLinks()[link].user];
    double& share = m_links[link].share;
    user.linksInUse += int{choice.share > 0} - int{share > 0};
    user.shares = user.linksInUse > 0 ? std::max(user.shares - share, 0.0) + choice.share : 0;
    share = choice.share;
    m_allocation.antennas[link] = choice.antennas;
}

void
CentralSelection::ChooseLinks(const SinrWorth& /* sinrWorth */, bool /* afresh */)
{
    for (uint32_t l = 0; l < m_links.size(); ++l)
    {
        const AntennaSet& available = GetAvailable(m_model->GetLinks()[l].ap);
        if (IsOpen(l) && m_allocation.antennas[l] != available)
        {
            Apply(l, FindBest(l, available));
        }
    }
}

} // namespace ns3::cellfree

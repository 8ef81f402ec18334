// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-shaped-rates.h"

#include "../../base/cell-free-simd-doubles.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::cellfree
{

namespace
{

/// A line of sight leaves at least this share of a variance, whatever the rounding.
constexpr double LEAST_VARIANCE_SHARE = 1e-13;

/// Below this SINR, se is linear in it.
constexpr double LINEAR_SINR = 1e-12;

/// A guard on the steps of FollowPowers(), which agreement normally ends.
constexpr int MAX_STEPS = 30;

/// The real rate keeps a promise if it is within this many tolerances of it.
constexpr double AGREEMENT_FACTOR = 20;

/// The steps aim above the targets by the tolerance or this share, and further after each miss.
constexpr double LEAST_MARGIN = 1e-8;
constexpr double MARGIN_GROWTH = 3;

bool
Agree(const Score& promised, const Score& real, double tolerance)
{
    return real.reach < 1 ? promised.reach < 1 &&
                                std::abs(promised.reach - real.reach) <= tolerance * real.reach
                          : std::abs(promised.value - real.value) <= tolerance * real.value;
}

} // namespace

ShapedRates::ShapedRates(const LinkModel& model, bool weighted, std::size_t mostBytes)
    : m_model(model),
      m_ages(model.GetSnapshot().GetShapes()->GetAges()),
      m_isWeighted(weighted),
      m_moments(model, mostBytes),
      m_firstLag{0},
      m_merits(m_ages.GetCount())
{
    for (uint32_t m = 0; m < model.GetNAps(); ++m)
    {
        m_firstLag.push_back(m_firstLag.back() + m_moments.CountLags(m));
    }
    m_lags.resize(model.GetNUsers(), m_firstLag.back());
    for (uint32_t m = 0; m < model.GetNAps(); ++m)
    {
        for (uint32_t k = 0; k < model.GetNUsers(); ++k)
        {
            m_moments.GetLags(m, k, &m_lags(k, m_firstLag[m]), m_lags.rows());
        }
    }
}

void
ShapedRates::Observe(const RealVector& power)
{
    m_loads.resize(m_lags.cols());
    CallVectorized([&] {
        MultiplyColumns(m_lags.data(), m_lags.rows(), m_lags.cols(), power.data(), m_loads.data());
    });
    for (uint32_t m = 0; m < m_model.GetNAps(); ++m)
    {
        m_loads[m_firstLag[m]] += 1;
    }
}

void
ShapedRates::AddLink(uint32_t link, const AntennaSet& antennas)
{
    const auto [means, extras, responses] = m_moments.Sum(link, antennas);
    const uint32_t ap = m_model.GetLinks()[link].ap;
    const double* end = responses + (m_firstLag[ap + 1] - m_firstLag[ap]);
    m_aps.push_back(ap);
    m_responses.insert(m_responses.end(), responses, end);
    m_steady.back() += std::inner_product(responses, end, GetLoad(ap), 0.0);
    const std::size_t first = m_means.size() - m_senders;
    for (std::size_t j = 0; j < m_senders; ++j)
    {
        m_means[first + j] += means[j];
        m_extras[first + j] += extras[j];
    }
}

void
ShapedRates::FindVariances(const double* heard)
{
    for (std::size_t b = 0; b < m_steady.size(); ++b)
    {
        const double variance =
            std::inner_product(heard, heard + m_senders, &m_extras[b * m_senders], m_steady[b]);
        m_variances[b] = std::max(variance, LEAST_VARIANCE_SHARE * m_steady[b]) + TINY;
    }
}

const ComplexVector&
ShapedRates::FitWeights(const double* heard)
{
    // With each branch scaled to a variance of 1, the weights are inv(I + Y^H Y) times the user's
    // means, where Y has a row for each other sender.
    FindVariances(heard);
    const Eigen::Index branches = m_steady.size();
    const Eigen::Index others = m_senders - 1;
    const RealVector scales =
        Eigen::Map<const RealVector>(m_variances.data(), branches).cwiseSqrt().cwiseInverse();
    const Eigen::Map<const ComplexMatrix> means(m_means.data(), m_senders, branches);
    m_weights = means.row(0).real().transpose().cwiseProduct(scales).cast<Complex>();
    if (others > 0 && branches > 1)
    {
        const ComplexMatrix rows =
            Eigen::Map<const RealVector>(heard + 1, others).cwiseSqrt().asDiagonal() *
            means.bottomRows(others) * scales.asDiagonal();
        const auto solve = [](ComplexMatrix system, ComplexVector right) {
            system.diagonal().array() += 1;
            Eigen::LLT<Eigen::Ref<ComplexMatrix>>(system).solveInPlace(right);
            return right;
        };
        if (others < branches)
        {
            m_weights -= rows.adjoint().lazyProduct(
                solve(rows.lazyProduct(rows.adjoint()), rows.lazyProduct(m_weights)));
        }
        else
        {
            m_weights = solve(rows.adjoint().lazyProduct(rows), m_weights);
        }
    }
    m_weights.array() *= scales.array();
    return m_weights;
}

double
ShapedRates::RateAge(uint32_t user, const RealVector& power, std::size_t age)
{
    for (std::size_t j = 0; j < m_senders; ++j)
    {
        m_heard[j] = power[GetSender(user, j)] * m_ages.GetKept(GetSender(user, j), age);
    }
    if (m_isWeighted)
    {
        FitWeights(m_heard.data());
    }
    else
    {
        FindVariances(m_heard.data());
        m_weights.setOnes(1);
    }
    const auto getCoherent = [this](std::size_t sender) {
        Complex mean = 0;
        for (std::size_t b = 0; b < m_steady.size(); ++b)
        {
            mean += Multiply(m_weights[b], m_means[b * m_senders + sender]);
        }
        return std::norm(mean);
    };
    double disturbance = TINY;
    for (std::size_t b = 0; b < m_steady.size(); ++b)
    {
        disturbance += std::norm(m_weights[b]) * m_variances[b];
    }
    for (std::size_t j = 1; j < m_senders; ++j)
    {
        disturbance += m_heard[j] * getCoherent(j);
    }
    const double fresh = getCoherent(0) / disturbance;
    const double merit = m_ages.GetKept(user, age) * fresh;

    // The weights are the best or fixed, so their own change adds nothing to a slope.
    const double slope = m_ages.GetShare(age) * merit / (1 + power[user] * merit);
    const double perVariance = slope / disturbance;
    m_slope += slope;
    m_keptShares += slope * fresh;
    for (std::size_t b = 0; b < m_steady.size(); ++b)
    {
        m_branchSlopes[b] += perVariance * std::norm(m_weights[b]);
    }
    for (std::size_t j = 0; j < m_senders; ++j)
    {
        double variance = j > 0 ? getCoherent(j) : 0;
        for (std::size_t b = 0; b < m_steady.size(); ++b)
        {
            variance += std::norm(m_weights[b]) * m_extras[b * m_senders + j];
        }
        const double kept = m_ages.GetKept(GetSender(user, j), age);
        m_senderSlopes[j] += perVariance * kept * variance;
        m_summary.kept[j] += slope * fresh * kept;
    }
    return merit;
}

const ShapedRates::Summary&
ShapedRates::RateUser(uint32_t user, const IndexedAllocation& allocation)
{
    m_senders = 1 + m_model.GetCoPilots(user).size();
    m_aps.clear();
    m_responses.clear();
    m_steady.clear();
    m_means.clear();
    m_extras.clear();
    for (uint32_t l = m_model.GetFirstLink(user); l < m_model.GetFirstLink(user + 1); ++l)
    {
        if (allocation.antennas[l].none())
        {
            continue;
        }
        if (m_isWeighted || m_steady.empty())
        {
            m_steady.push_back(0);
            m_means.resize(m_means.size() + m_senders);
            m_extras.resize(m_means.size());
        }
        AddLink(l, allocation.antennas[l]);
    }

    m_heard.resize(m_senders);
    m_variances.resize(m_steady.size());
    m_branchSlopes.assign(m_steady.size(), 0);
    m_senderSlopes.assign(m_senders, 0);
    m_summary.kept.assign(m_senders, 0);
    m_summary.merit = 0;
    m_slope = 0;
    m_keptShares = 0;
    for (std::size_t age = 0; age < m_merits.size() && !m_steady.empty(); ++age)
    {
        m_merits[age] = RateAge(user, allocation.power, age);
        m_summary.merit += m_ages.GetShare(age) * m_merits[age];
    }
    if (const double power = allocation.power[user]; power * m_summary.merit > LINEAR_SINR)
    {
        m_summary.merit =
            m_ages.Average([&](std::size_t age) { return power * m_merits[age]; }) / power;
    }
    for (std::size_t j = 0; j < m_senders; ++j)
    {
        m_summary.kept[j] = m_keptShares > TINY ? m_summary.kept[j] / m_keptShares
                                                : m_model.GetMeanKept(GetSender(user, j));
    }
    return m_summary;
}

void
ShapedRates::Linearize(uint32_t user, const RealVector& power, Coupling& coupling) const
{
    auto leakage = coupling.leakage.col(user);
    double noise = 0;
    const double* response = m_responses.data();
    for (std::size_t i = 0; i < m_aps.size(); ++i)
    {
        const double slope = m_branchSlopes[m_isWeighted ? i : 0];
        const std::size_t first = m_firstLag[m_aps[i]];
        const std::size_t lags = m_firstLag[m_aps[i] + 1] - first;
        const auto getTerm = [&](std::size_t lag) {
            return std::pair(slope * response[lag], &m_lags(0, first + lag));
        };
        CallVectorized([&] { AddMultiples(lags, getTerm, leakage.size(), leakage.data()); });
        noise += slope * response[0];
        response += lags;
    }
    if (!(noise > TINY))
    {
        leakage.setZero();
        return;
    }
    for (std::size_t j = 0; j < m_senders; ++j)
    {
        leakage[GetSender(user, j)] += m_senderSlopes[j];
    }

    // The SINR that counts grows more slowly than those of the ages, as if the user disturbed
    // itself.
    const double sinr = power[user] * m_summary.merit;
    if (m_ages.IsAgeing() && sinr > std::sqrt(LINEAR_SINR))
    {
        leakage[user] += (m_summary.merit / (1 + sinr) - m_slope) / power[user];
    }
    leakage = leakage.cwiseMax(0) / noise;
    coupling.signal[user] = m_summary.merit * (1 + leakage.dot(power));
}

void
ShapedRates::Touch(const IndexedAllocation& allocation, Coupling& coupling)
{
    const uint32_t users = m_model.GetNUsers();
    coupling.signal.setZero(users);
    coupling.leakage.setZero(users, users);
    Observe(allocation.power);
    for (uint32_t k = 0; k < users; ++k)
    {
        RateUser(k, allocation);
        Linearize(k, allocation.power, coupling);
    }
}

RealVector
ShapedRates::GetSinr(const IndexedAllocation& allocation)
{
    Observe(allocation.power);
    RealVector sinr(m_model.GetNUsers());
    for (uint32_t k = 0; k < sinr.size(); ++k)
    {
        sinr[k] = allocation.power[k] * RateUser(k, allocation).merit;
    }
    return sinr;
}

RealVector
ShapedRates::FollowPowers(const ObjectiveFunction& objective,
                          const PowerStep& step,
                          double tolerance,
                          IndexedAllocation& allocation,
                          std::vector<double>* history)
{
    Touch(allocation, m_coupling);
    if (!m_ages.IsAgeing() && !m_isWeighted)
    {
        step(m_coupling, allocation.power); // The coupling holds at all powers
        return m_coupling.GetSinr(allocation.power);
    }
    RealVector bestPower = allocation.power;
    RealVector bestSinr = m_coupling.GetSinr(bestPower);
    Score best = objective.Rate(bestSinr, 1);
    double margin = std::max(tolerance, LEAST_MARGIN);
    for (int count = 1;; ++count)
    {
        m_coupling.signal = (objective.GetTargets().array() > 0)
                                .select(m_coupling.signal / (1 + margin), m_coupling.signal);
        step(m_coupling, allocation.power);
        RealVector sinr = m_coupling.GetSinr(allocation.power);
        sinr = (objective.GetTargets().array() > 0).select(sinr * (1 + margin), sinr);
        const Score promised = objective.Rate(sinr, 1);
        sinr = GetSinr(allocation);
        const Score real = objective.Rate(sinr, 1);
        if (!best.Beats(real))
        {
            best = real;
            bestPower = allocation.power;
            bestSinr = sinr;
        }
        if (history)
        {
            history->push_back(best.value);
        }
        if (Agree(promised, real, AGREEMENT_FACTOR * tolerance) || count == MAX_STEPS)
        {
            allocation.power = bestPower;
            return bestSinr;
        }
        margin *= count > 1 && real.reach < 1 && promised.reach == 1 ? MARGIN_GROWTH : 1;
        Touch(allocation, m_coupling);
    }
}

} // namespace ns3::cellfree

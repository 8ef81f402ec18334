// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sca.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// A geometric program has no zero, so a user that should be silent stops here.
constexpr double POWER_FLOOR = 1e-15;

/// Guards on the iterations and on the Newton steps in each, which a tolerance normally ends.
constexpr std::size_t MAX_ITERATIONS = 2000;
constexpr int MAX_NEWTON_STEPS = 50;

/// A program is solved when a step promises less than this for each unit of user weight.
constexpr double NEWTON_TOLERANCE = 1e-12;

/// Armijo's rule: a step is halved until it gives this share of its promise, or is this short.
constexpr double SUFFICIENT_DECREASE = 1e-4;
constexpr double SHORTEST_STEP = 1e-8;

/// A power this near to full counts as being at its bound.
constexpr double FULL_POWER_MARGIN = 1e-9;

/// This excess on its diagonal keeps the Hessian definite where noise is negligible and scale is
/// free.
constexpr double DIAGONAL_EXCESS = 1e-10;

} // namespace

const std::vector<double>&
Sca::Run(const Coupling& coupling, const RealVector& weights, double tolerance, RealVector& power)
{
    for (uint32_t k = 0; k < power.size(); ++k)
    {
        power[k] = coupling.signal[k] * weights[k] > 0 ? std::max(power[k], POWER_FLOOR) : 0;
    }
    m_history.clear();
    while (true)
    {
        // Condensation: each term's exponent is its share of signal plus disturbance.
        coupling.GetDisturbance(power, m_disturbance);
        m_exponents.setZero(power.size());
        double sum = 0;
        for (uint32_t k = 0; k < power.size(); ++k)
        {
            const double signal = power[k] * coupling.signal[k];
            const double share = weights[k] / (signal + m_disturbance[k]);
            m_exponents += share * coupling.leakage.col(k);
            m_exponents[k] += share * coupling.signal[k];
            sum += weights[k] * M_LOG2E * std::log1p(signal / m_disturbance[k]);
        }
        m_exponents.array() *= power.array();
        const bool converged = !m_history.empty() && sum <= m_history.back() * (1 + tolerance);
        m_history.push_back(sum);
        if (converged || m_history.size() > MAX_ITERATIONS)
        {
            return m_history;
        }
        SolveGp(coupling, weights, m_exponents, power);
    }
}

void
Sca::SolveGp(const Coupling& coupling,
             const RealVector& weights,
             const RealVector& exponents,
             RealVector& power)
{
    const double negligible = NEWTON_TOLERANCE * weights.sum();
    coupling.GetDisturbance(power, m_disturbance);
    for (int step = 0; step < MAX_NEWTON_STEPS; ++step)
    {
        if (FindNewtonStep(coupling, weights, exponents, power) <= negligible)
        {
            return;
        }
        for (double length = 1;; length /= 2)
        {
            if (length < SHORTEST_STEP)
            {
                return;
            }
            m_trial = power;
            double change = 0;
            double promised = 0;
            for (std::size_t j = 0; j < m_free.size(); ++j)
            {
                const uint32_t i = m_free[j];
                double shift = length * m_step[j];
                const double unbounded = power[i] * std::exp(shift);
                m_trial[i] = std::clamp(unbounded, POWER_FLOOR, 1.0);
                shift = m_trial[i] == unbounded ? shift : std::log(m_trial[i] / power[i]);
                change -= exponents[i] * shift;
                promised += m_gradient[i] * shift;
            }
            coupling.GetDisturbance(m_trial, m_trialDisturbance);
            for (uint32_t k = 0; k < power.size(); ++k)
            {
                change += weights[k] * std::log(m_trialDisturbance[k] / m_disturbance[k]);
            }
            if (promised < 0 && change <= SUFFICIENT_DECREASE * promised)
            {
                break;
            }
        }
        power.swap(m_trial);
        m_disturbance.swap(m_trialDisturbance);
    }
}

double
Sca::FindNewtonStep(const Coupling& coupling,
                    const RealVector& weights,
                    const RealVector& exponents,
                    const RealVector& power)
{
    const uint32_t users = power.size();
    m_gradient.setZero(users);
    for (uint32_t k = 0; k < users; ++k)
    {
        m_gradient += (weights[k] / m_disturbance[k]) * coupling.leakage.col(k);
    }
    m_gradient = m_gradient.cwiseProduct(power) - exponents;

    m_free.clear();
    for (uint32_t i = 0; i < users; ++i)
    {
        const bool held =
            m_gradient[i] < 0 ? power[i] > 1 - FULL_POWER_MARGIN : power[i] <= POWER_FLOOR;
        if (power[i] > 0 && !held)
        {
            m_free.push_back(i);
        }
    }
    const uint32_t count = m_free.size();
    m_shares.resize(users, users);
    m_hessian.resize(users, users);
    m_step.resize(users);
    m_trial = weights.cwiseSqrt().cwiseQuotient(m_disturbance);
    for (uint32_t j = 0; j < count; ++j)
    {
        const uint32_t i = m_free[j];
        m_shares.col(j) = power[i] * coupling.leakage.row(i).transpose().cwiseProduct(m_trial);
        for (uint32_t other = 0; other <= j; ++other)
        {
            m_hessian(j, other) = -m_shares.col(j).dot(m_shares.col(other));
        }
        m_hessian(j, j) += (m_gradient[i] + exponents[i]) * (1 + DIAGONAL_EXCESS) + TINY;
        m_step[j] = -m_gradient[i];
    }
    Eigen::Ref<RealMatrix> corner = m_hessian.topLeftCorner(count, count);
    const Eigen::LLT<Eigen::Ref<RealMatrix>> factor(corner);
    m_step.head(count) = factor.solve(m_step.head(count));

    double decrease = 0;
    for (uint32_t j = 0; j < count; ++j)
    {
        decrease -= m_gradient[m_free[j]] * m_step[j];
    }
    // Far from the optimum the function is nearly linear, and a full step is absurdly long.
    constexpr double longestStep = 8;
    const double longest = count > 0 ? m_step.head(count).cwiseAbs().maxCoeff() : 0;
    m_step.head(count) *= longestStep / std::max(longest, longestStep);
    return std::isfinite(decrease) ? decrease / 2 : 0;
}

} // namespace ns3::cellfree

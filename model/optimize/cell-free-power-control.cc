// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-power-control.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// A user below this SINR may be better silent, and a silent user is tried at a fifth of it.
constexpr double WEAK_SINR = 0.05;

/// Scaling all powers up raises every SINR.
void
ScaleToFullPower(RealVector& power)
{
    const double largest = power.maxCoeff();
    if (largest > 0)
    {
        power /= largest;
    }
}

} // namespace

PowerControl::PowerControl(const Goal& goal)
    : m_goal(goal),
      m_multipliers(RealVector::Zero(goal.weights.size()))
{
}

const RealVector&
PowerControl::GetMultipliers() const
{
    return m_multipliers;
}

Score
PowerControl::Observe(const Coupling& coupling, const RealVector& power)
{
    coupling.GetDisturbance(power, m_disturbance);
    m_sinr = power.cwiseProduct(coupling.signal).cwiseQuotient(m_disturbance);
    return m_goal.Rate(m_sinr, 1);
}

void
PowerControl::Improve(const Coupling& coupling, double tolerance, RealVector& power)
{
    const RealVector start = power;
    const Score before = Observe(coupling, power);
    m_multipliers.setZero();
    for (uint32_t k = 0; k < power.size(); ++k)
    {
        // The iterations multiply, so they could never bring a silent user back.
        if (power[k] == 0 && coupling.signal[k] > 0)
        {
            power[k] = std::min(WEAK_SINR / 5 * m_disturbance[k] / coupling.signal[k], 1.0);
        }
    }

    RealVector feasible = power;
    if (m_goal.hasTargets)
    {
        Equalize(coupling, m_goal.targets, tolerance, feasible);
    }
    if (m_goal.hasTargets && Observe(coupling, feasible).reach < 1)
    {
        power = feasible;
        FindBottlenecks(coupling, m_goal.targets, power);
    }
    else if (m_goal.objective == Objective::MAX_MIN)
    {
        // Bisect on the common SINR of the users whose target lies below it.
        RealVector levels = m_goal.weights;
        double low = 0;
        double high = m_goal.targets.maxCoeff();
        Equalize(coupling, levels, tolerance, power);
        if (Observe(coupling, power).reach < 1)
        {
            for (power = feasible; high - low > tolerance * high;)
            {
                const double common = (low + high) / 2;
                levels = m_goal.targets.cwiseMax(common * m_goal.weights);
                Equalize(coupling, levels, tolerance, feasible);
                const bool met = Observe(coupling, feasible).reach == 1;
                (met ? low : high) = common;
                power = met ? feasible : power;
                high = high > 1e-12 ? high : 0;
            }
        }
        FindBottlenecks(coupling, levels, power);
    }
    else
    {
        Climb(coupling, tolerance, power);
        if (m_goal.hasTargets && Observe(coupling, power).reach < 1)
        {
            ClimbAboveTargets(coupling, feasible, power);
        }
        SilenceWeakUsers(coupling, power);
    }
    if (before.Beats(Observe(coupling, power)))
    {
        power = start;
    }
}

void
PowerControl::FindWantedPowers(const Coupling& coupling)
{
    m_slopes = m_multipliers;
    m_wanted.setConstant(m_sinr.size(), 1e-300);
    for (uint32_t k = 0; k < m_sinr.size(); ++k)
    {
        m_slopes[k] += m_goal.GetSlope(k, m_sinr[k]);
        m_wanted += (m_slopes[k] / m_disturbance[k]) * coupling.leakage.col(k);
    }
    m_wanted = m_slopes.cwiseQuotient(m_wanted).cwiseMin(1);
}

void
PowerControl::Climb(const Coupling& coupling, double tolerance, RealVector& power)
{
    constexpr int maxIterations = 2000;
    double value = Observe(coupling, power).value;
    for (int iteration = 0; iteration < maxIterations; ++iteration)
    {
        // The plain step is safe but short. Double it in the logarithm for as long as that pays.
        FindWantedPowers(coupling);
        m_wanted = (power.array() > 0).select(m_wanted.cwiseQuotient(power), 0);
        const double previous = value;
        for (int doubling = 0; doubling < 6; ++doubling)
        {
            m_trial = power.cwiseProduct(m_wanted).cwiseMin(1);
            ScaleToFullPower(m_trial);
            const double reached = Observe(coupling, m_trial).value;
            if (!(reached > value))
            {
                break;
            }
            value = reached;
            power.swap(m_trial);
            if (doubling > 0)
            {
                m_wanted = m_wanted.cwiseAbs2().cwiseMin(1e6);
            }
        }
        if (value <= previous * (1 + tolerance))
        {
            return;
        }
        coupling.GetDisturbance(power, m_disturbance);
        m_sinr = power.cwiseProduct(coupling.signal).cwiseQuotient(m_disturbance);
    }
}

void
PowerControl::ClimbAboveTargets(const Coupling& coupling,
                                const RealVector& feasible,
                                RealVector& power)
{
    constexpr int iterations = 200;
    power = power.cwiseMax(1e-3 * feasible);
    for (int iteration = 0; iteration < iterations; ++iteration)
    {
        Observe(coupling, power);
        for (uint32_t k = 0; k < power.size(); ++k)
        {
            if (m_goal.targets[k] > 0)
            {
                const double lack = std::clamp(std::log(m_goal.targets[k] / m_sinr[k]), -1.0, 1.0);
                const double slope =
                    m_multipliers[k] + std::max(m_goal.GetSlope(k, m_sinr[k]), 1e-6);
                m_multipliers[k] = std::max(m_multipliers[k] + 0.5 * slope * lack, 0.0);
            }
        }
        FindWantedPowers(coupling);
        power = m_wanted;
        ScaleToFullPower(power);
    }

    // The targets are linear in the powers, so a step towards feasible powers meets them exactly.
    const auto surplus = [&](const RealVector& at) -> RealVector {
        coupling.GetDisturbance(at, m_disturbance);
        return at.cwiseProduct(coupling.signal) -
               (1 + 1e-12) * m_goal.targets.cwiseProduct(m_disturbance);
    };
    const RealVector here = surplus(power);
    const RealVector there = surplus(feasible);
    double step = 0;
    for (uint32_t k = 0; k < power.size(); ++k)
    {
        step = here[k] < 0 ? std::max(step, here[k] / (here[k] - std::max(there[k], 0.0))) : step;
    }
    power = ((1 - step) * power + step * feasible).cwiseMin(1);
}

void
PowerControl::Equalize(const Coupling& coupling,
                       const RealVector& levels,
                       double tolerance,
                       RealVector& power)
{
    constexpr int maxIterations = 20000;
    for (int iteration = 0; iteration < maxIterations; ++iteration)
    {
        coupling.GetDisturbance(power, m_disturbance);
        m_wanted =
            (coupling.signal.array() > 1e-150)
                .select(levels.cwiseProduct(m_disturbance).cwiseQuotient(coupling.signal), 0);
        ScaleToFullPower(m_wanted);
        const bool settled =
            ((m_wanted - power).array().abs() <= tolerance * m_wanted.array()).all();
        power.swap(m_wanted);
        if (settled)
        {
            return;
        }
    }
}

void
PowerControl::FindBottlenecks(const Coupling& coupling,
                              const RealVector& levels,
                              const RealVector& power)
{
    // A user passes its multiplier on to those who disturb it, and its noise's share to the user
    // at full power. The multipliers are the stationary flow.
    constexpr int iterations = 20;
    coupling.GetDisturbance(power, m_disturbance);
    uint32_t loudest = 0;
    power.maxCoeff(&loudest);
    m_multipliers = (power.array() > 0).cast<double>() / power.size();
    for (int iteration = 0; iteration < iterations; ++iteration)
    {
        m_slopes = m_multipliers.cwiseQuotient(m_disturbance);
        m_multipliers = coupling.leakage.lazyProduct(m_slopes).cwiseProduct(power);
        m_multipliers[loudest] += m_slopes.sum();
    }
    for (uint32_t k = 0; k < power.size(); ++k)
    {
        m_multipliers[k] = levels[k] > 0 && power[k] == 0 ? 1 : m_multipliers[k];
    }
}

void
PowerControl::SilenceWeakUsers(const Coupling& coupling, RealVector& power) const
{
    RealVector disturbance;
    coupling.GetDisturbance(power, disturbance);
    RealVector sinr = power.cwiseProduct(coupling.signal).cwiseQuotient(disturbance);
    for (uint32_t k = 0; k < power.size(); ++k)
    {
        if (power[k] == 0 || sinr[k] >= WEAK_SINR)
        {
            continue;
        }
        const RealVector relieved =
            (disturbance - power[k] * coupling.leakage.row(k).transpose()).cwiseMax(1);
        RealVector without = power.cwiseProduct(coupling.signal).cwiseQuotient(relieved);
        without[k] = 0;
        if (!m_goal.Rate(sinr, 1).Beats(m_goal.Rate(without, 1)))
        {
            power[k] = 0;
            disturbance = relieved;
            sinr = without;
        }
    }
}

} // namespace ns3::cellfree

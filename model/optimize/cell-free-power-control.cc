// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-power-control.h"

#include "../base/cell-free-simd-doubles.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// A user below this SINR may be better silent.
constexpr double WEAK_SINR = 0.05;

/// A silent user is tried again at this SINR, which disturbs the others little.
constexpr double REVIVAL_SINR = WEAK_SINR / 5;

/// The bisection of max-min gives up when the common SINR falls below this.
constexpr double LEAST_COMMON_SINR = 1e-12;

/// Guards on the iterations of Climb() and Equalize(), which a tolerance normally ends.
constexpr int MAX_CLIMB_ITERATIONS = 2000;
constexpr int MAX_EQUALIZE_ITERATIONS = 20000;

/// A climb doubles its step at most this often, and raises a power by at most this factor.
constexpr int MAX_DOUBLINGS = 6;
constexpr double MAX_STEP_FACTOR = 1e6;

/// The multipliers of the targets get this many steps, each this share of what a user lacks.
constexpr int MULTIPLIER_STEPS = 200;
constexpr double MULTIPLIER_DAMPING = 0.5;

/// A step counts a user as at most this far from its target, in the logarithm of the SINR.
constexpr double LARGEST_LACK = 1.0;

/// Lets a multiplier grow from 0 although its user's own utility is flat.
constexpr double LEAST_SLOPE = 1e-6;

/// A user with a target starts at no less than this share of a power that meets it.
constexpr double LEAST_START_SHARE = 1e-3;

/// The last step aims this share above the targets, so that rounding leaves them met.
constexpr double TARGET_OVERSHOOT = 1e-12;

/// A user with less signal than this counts as unheard, since dividing by it could overflow.
constexpr double LEAST_SIGNAL = 1e-150;

/// Steps towards the stationary flow of FindBottlenecks(). It only guides the knapsack, so a rough
/// one is enough.
constexpr int BOTTLENECK_STEPS = 20;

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

PowerControl::PowerControl(const ObjectiveFunction& objective)
    : m_objective(objective),
      m_multipliers(RealVector::Zero(objective.GetWeights().size()))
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
    return m_objective.Rate(m_sinr, 1);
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
            power[k] = std::min(REVIVAL_SINR * m_disturbance[k] / coupling.signal[k], 1.0);
        }
    }

    RealVector feasible = power;
    if (m_objective.HasTargets())
    {
        Equalize(coupling, m_objective.GetTargets(), tolerance, feasible);
    }
    if (m_objective.HasTargets() && Observe(coupling, feasible).reach < 1)
    {
        power = feasible;
        FindBottlenecks(coupling, m_objective.GetTargets(), power);
    }
    else if (m_objective.GetKind() == Objective::MAX_MIN)
    {
        // Bisect on the common SINR of the users whose target lies below it.
        RealVector levels = m_objective.GetWeights();
        double low = 0;
        double high = m_objective.GetTargets().maxCoeff();
        Equalize(coupling, levels, tolerance, power);
        if (Observe(coupling, power).reach < 1)
        {
            for (power = feasible; high - low > tolerance * high;)
            {
                const double common = (low + high) / 2;
                levels = m_objective.GetTargets().cwiseMax(common * m_objective.GetWeights());
                Equalize(coupling, levels, tolerance, feasible);
                const bool met = Observe(coupling, feasible).reach == 1;
                (met ? low : high) = common;
                power = met ? feasible : power;
                high = high > LEAST_COMMON_SINR ? high : 0;
            }
        }
        FindBottlenecks(coupling, levels, power);
    }
    else
    {
        Climb(coupling, tolerance, power);
        if (m_objective.HasTargets() && Observe(coupling, power).reach < 1)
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
    m_wanted.setConstant(m_sinr.size(), TINY);
    for (uint32_t k = 0; k < m_sinr.size(); ++k)
    {
        m_slopes[k] += m_objective.GetSlope(k, m_sinr[k]);
    }
    const auto getTerm = [&](std::size_t k) {
        return std::pair(m_slopes[k] / m_disturbance[k], &coupling.leakage(0, k));
    };
    CallVectorizedExactly(
        [&] { AddMultiples(m_sinr.size(), getTerm, m_sinr.size(), m_wanted.data()); });
    m_wanted = m_slopes.cwiseQuotient(m_wanted).cwiseMin(1);
}

void
PowerControl::Climb(const Coupling& coupling, double tolerance, RealVector& power)
{
    double value = Observe(coupling, power).value;
    for (int iteration = 0; iteration < MAX_CLIMB_ITERATIONS; ++iteration)
    {
        // The plain step is safe but short. Double it in the logarithm for as long as that pays.
        FindWantedPowers(coupling);
        m_wanted = (power.array() > 0).select(m_wanted.cwiseQuotient(power), 0);
        const double previous = value;
        for (int doubling = 0; doubling < MAX_DOUBLINGS; ++doubling)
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
                m_wanted = m_wanted.cwiseAbs2().cwiseMin(MAX_STEP_FACTOR);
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
    power = power.cwiseMax(LEAST_START_SHARE * feasible);
    for (int iteration = 0; iteration < MULTIPLIER_STEPS; ++iteration)
    {
        Observe(coupling, power);
        for (uint32_t k = 0; k < power.size(); ++k)
        {
            if (m_objective.GetTargets()[k] > 0)
            {
                const double lack = std::clamp(std::log(m_objective.GetTargets()[k] / m_sinr[k]),
                                               -LARGEST_LACK,
                                               LARGEST_LACK);
                const double slope =
                    m_multipliers[k] + std::max(m_objective.GetSlope(k, m_sinr[k]), LEAST_SLOPE);
                m_multipliers[k] =
                    std::max(m_multipliers[k] + MULTIPLIER_DAMPING * slope * lack, 0.0);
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
               (1 + TARGET_OVERSHOOT) * m_objective.GetTargets().cwiseProduct(m_disturbance);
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
    for (int iteration = 0; iteration < MAX_EQUALIZE_ITERATIONS; ++iteration)
    {
        coupling.GetDisturbance(power, m_disturbance);
        m_wanted =
            (coupling.signal.array() > LEAST_SIGNAL)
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
    coupling.GetDisturbance(power, m_disturbance);
    uint32_t loudest = 0;
    power.maxCoeff(&loudest);
    m_multipliers = (power.array() > 0).cast<double>() / power.size();
    for (int iteration = 0; iteration < BOTTLENECK_STEPS; ++iteration)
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
        if (!m_objective.Rate(sinr, 1).Beats(m_objective.Rate(without, 1)))
        {
            power[k] = 0;
            disturbance = relieved;
            sinr = without;
        }
    }
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-gain-estimator.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/**
 * How far above its mean a Gamma-like variable lies once in a million draws, by Wilson and
 * Hilferty's cube. With few samples that is far beyond the normal distribution's 4.75 deviations.
 */
double
GetRareExcess(double deviation, double skewness)
{
    constexpr double normalQuantile = 4.7534;
    const double root = 1 + skewness / 6 * (normalQuantile - skewness / 6);
    return 2 * deviation / skewness * (root * root * root - 1);
}

} // namespace

GainEstimator::GainEstimator(const Settings& settings)
    : m_settings(settings),
      m_turns((settings.users + settings.usersPerTurn - 1) / settings.usersPerTurn),
      m_entries(std::size_t{settings.aps} * m_turns),
      m_apHeard(settings.aps),
      m_userOn(settings.users, 1),
      m_means(Eigen::MatrixXf::Zero(settings.users, settings.aps)),
      m_weights(m_means),
      m_squares(m_means),
      m_cubes(m_means),
      m_estimates(std::make_shared<RealMatrix>(RealMatrix::Zero(settings.aps, settings.users)))
{
}

void
GainEstimator::AllowSleep(Sleep sleep)
{
    m_sleep = std::move(sleep);
    m_nextExpiry = Time(0);
    m_servingSince.resize(m_settings.aps);
}

void
GainEstimator::SetServing(uint32_t ap, std::optional<Time> since)
{
    m_servingSince[ap] = since;
}

bool
GainEstimator::Confirms(uint32_t ap, uint32_t user, double gain, double weight) const
{
    constexpr double deviations = 4;
    const double weights = m_weights(user, ap);
    if (weights == 0)
    {
        return false;
    }
    const double variance = (1 / weight + m_squares(user, ap) / (weights * weights)) /
                            (m_sleep->blocks * m_sleep->antennas[ap]);
    const double power = m_sleep->noiseGain + m_means(user, ap);
    return std::abs(gain - m_means(user, ap)) < deviations * power * std::sqrt(variance);
}

void
GainEstimator::Add(const Report& report, Time now)
{
    const uint32_t m = report.ap;
    Entry& entry = m_entries[std::size_t{m} * m_turns + report.firstUser / m_settings.usersPerTurn];
    m_apHeard[m] = now;
    if (report.sequence < entry.sequence)
    {
        return;
    }
    const auto keep = [this](Time age) {
        const auto steps = static_cast<double>(age.GetTimeStep());
        return static_cast<float>(m_settings.smoothing.IsZero()
                                      ? 0
                                      : std::exp(-steps / m_settings.smoothing.GetTimeStep()));
    };
    const float keptByAge = keep(now - entry.heard);
    // A sleep must not wipe out the average of a gain that has stood, or weak links would flap.
    const float keptIfConfirmed = m_sleep ? keep(m_sleep->round) : 0;
    const float weight =
        m_sleep && report.antennas > 0
            ? static_cast<float>(report.antennas) / static_cast<float>(m_sleep->antennas[m])
            : 1;
    m_alive += entry.alive ? 0 : 1;
    entry = {now, report.sequence, true};
    float* weights = &m_weights(0, m);
    float* squares = &m_squares(0, m);
    float* cubes = &m_cubes(0, m);
    float* means = &m_means(0, m);
    auto estimates = m_estimates->row(m);
    const double smallest = m_settings.smallestGain;
    const uint8_t* isOn = m_userOn.data();
    const bool mayConfirm = keptIfConfirmed > keptByAge;
    uint32_t k = report.firstUser;
    for (float gain : report.gains)
    {
        if (isOn[k] != 0)
        {
            const float kept =
                mayConfirm && Confirms(m, k, gain, weight) ? keptIfConfirmed : keptByAge;
            weights[k] = kept * weights[k] + weight;
            squares[k] = kept * kept * squares[k] + weight;
            cubes[k] = kept * kept * kept * cubes[k] + weight;
            means[k] += weight * (gain - means[k]) / weights[k];
            estimates[k] = std::max<double>(means[k], smallest);
        }
        ++k;
    }
}

void
GainEstimator::Forget(uint32_t ap, uint32_t user)
{
    m_means(user, ap) = 0;
    m_weights(user, ap) = 0;
    m_squares(user, ap) = 0;
    m_cubes(user, ap) = 0;
    (*m_estimates)(ap, user) = 0;
}

bool
GainEstimator::HasExpired(uint32_t ap, const Entry& entry, Time now) const
{
    if (m_sleep && entry.heard < now - m_sleep->lifetime)
    {
        return true;
    }
    const Time since = m_sleep ? m_servingSince[ap].value_or(now) : Time(0);
    return std::max(m_apHeard[ap], since) < now - m_settings.apLifetime ||
           std::max(entry.heard, since) < now - m_settings.entryLifetime;
}

void
GainEstimator::Expire(Time now)
{
    if (now < m_nextExpiry)
    {
        return;
    }
    // An AP was last heard no earlier than any of its entries.
    Time oldest = now;
    for (uint32_t m = 0; m < m_settings.aps; ++m)
    {
        for (uint32_t turn = 0; turn < m_turns; ++turn)
        {
            Entry& entry = m_entries[std::size_t{m} * m_turns + turn];
            if (entry.alive && HasExpired(m, entry, now))
            {
                entry.alive = false;
                --m_alive;
                const uint32_t first = turn * m_settings.usersPerTurn;
                for (uint32_t k = first;
                     k < std::min(first + m_settings.usersPerTurn, m_settings.users);
                     ++k)
                {
                    Forget(m, k);
                }
            }
            oldest = entry.alive ? std::min(oldest, entry.heard) : oldest;
        }
    }
    m_nextExpiry = oldest + std::min({m_settings.apLifetime,
                                      m_settings.entryLifetime,
                                      m_sleep ? m_sleep->lifetime : m_settings.apLifetime});
}

void
GainEstimator::SetUserOn(uint32_t user, bool on)
{
    for (uint32_t m = 0; m < m_settings.aps && m_userOn[user] != 0 && !on; ++m)
    {
        Forget(m, user);
    }
    m_userOn[user] = on ? 1 : 0;
}

bool
GainEstimator::IsComplete() const
{
    return m_alive == m_entries.size();
}

std::shared_ptr<const RealMatrix>
GainEstimator::Get() const
{
    return m_estimates;
}

RealMatrix
GainEstimator::GetDetected(double noiseGain, const std::vector<double>& samples) const
{
    RealMatrix detected = RealMatrix::Zero(m_settings.aps, m_settings.users);
    for (uint32_t m = 0; m < m_settings.aps; ++m)
    {
        std::array<float, 3> sums{};
        double threshold = 0;
        for (uint32_t k = 0; k < m_settings.users; ++k)
        {
            if (m_means(k, m) <= 0)
            {
                continue;
            }
            // Users that were sounded together share their threshold.
            if (const std::array own{m_weights(k, m), m_squares(k, m), m_cubes(k, m)}; own != sums)
            {
                // Without a path, the mean is a weighted one of exponential noise powers, less 1.
                const double spread = std::sqrt(m_squares(k, m) / samples[m]);
                const double skewness = 2 * m_cubes(k, m) / (m_squares(k, m) * samples[m] * spread);
                threshold = noiseGain * GetRareExcess(spread / m_weights(k, m), skewness);
                sums = own;
            }
            if (m_means(k, m) > threshold)
            {
                detected(m, k) = (*m_estimates)(m, k);
            }
        }
    }
    return detected;
}

} // namespace ns3::cellfree

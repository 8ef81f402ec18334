// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-gain-estimator.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

GainEstimator::GainEstimator(const Settings& settings)
    : m_settings(settings),
      m_turns((settings.users + settings.usersPerTurn - 1) / settings.usersPerTurn),
      m_entries(std::size_t{settings.aps} * m_turns),
      m_apHeard(settings.aps),
      m_userOn(settings.users, true),
      m_means(Eigen::MatrixXf::Zero(settings.users, settings.aps)),
      m_weights(m_means),
      m_estimates(std::make_shared<RealMatrix>(RealMatrix::Zero(settings.aps, settings.users)))
{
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
    const double age = static_cast<double>(now.GetTimeStep() - entry.heard.GetTimeStep());
    const auto kept = static_cast<float>(
        m_settings.smoothing.IsZero() ? 0 : std::exp(-age / m_settings.smoothing.GetTimeStep()));
    m_alive += entry.alive ? 0 : 1;
    entry = {now, report.sequence, true};
    for (uint32_t i = 0; i < report.gains.size(); ++i)
    {
        const uint32_t k = report.firstUser + i;
        if (m_userOn[k])
        {
            m_weights(k, m) = kept * m_weights(k, m) + 1;
            m_means(k, m) += (report.gains[i] - m_means(k, m)) / m_weights(k, m);
            (*m_estimates)(m, k) = std::max<double>(m_means(k, m), m_settings.smallestGain);
        }
    }
}

void
GainEstimator::Forget(uint32_t ap, uint32_t user)
{
    m_means(user, ap) = 0;
    m_weights(user, ap) = 0;
    (*m_estimates)(ap, user) = 0;
}

void
GainEstimator::Expire(Time now)
{
    const Time apLimit = now - m_settings.apLifetime;
    const Time entryLimit = now - m_settings.entryLifetime;
    for (uint32_t m = 0; m < m_settings.aps; ++m)
    {
        for (uint32_t turn = 0; turn < m_turns; ++turn)
        {
            Entry& entry = m_entries[std::size_t{m} * m_turns + turn];
            if (entry.alive && (m_apHeard[m] < apLimit || entry.heard < entryLimit))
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
        }
    }
}

void
GainEstimator::SetUserOn(uint32_t user, bool on)
{
    for (uint32_t m = 0; m < m_settings.aps && m_userOn[user] && !on; ++m)
    {
        Forget(m, user);
    }
    m_userOn[user] = on;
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

} // namespace ns3::cellfree

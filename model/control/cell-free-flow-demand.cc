// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-flow-demand.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// A burst is remembered for so many delay targets.
constexpr double MEMORY_DELAYS = 16;

/// A queue at its arrival rate never drains.
constexpr double HEADROOM = 1.08;

/// A flow that fills this share of its blocks counts as saturated.
constexpr double SATURATED_SHARE = 0.97;

/// A flow gets more than predicted while others are idle, and less where the prediction errs.
/// The yield falls fast, but rises slowly and not all the way, since the others may wake.
constexpr double LEAST_YIELD = 0.25;
constexpr double MOST_YIELD = 4;
constexpr double TRUSTED_EXPONENT = 0.6;
constexpr double FALLING_WEIGHT = 0.5;
constexpr double RISING_WEIGHT = 0.25;

} // namespace

FlowDemand::FlowDemand(const Settings& settings)
    : m_settings(settings),
      m_arrived(
          static_cast<std::size_t>(std::ceil(MEMORY_DELAYS * settings.delayS / settings.lookS)) +
          1),
      m_decoded(static_cast<std::size_t>(std::ceil(settings.delayS / settings.lookS)) + 1)
{
}

void
FlowDemand::Look(const FlowTotals& totals)
{
    // A queue disc that drops packets takes them out of the total again.
    const double arrived = m_arrived[m_looks % m_arrived.size()] +
                           std::max(totals.arrivedBits - m_now.arrivedBits, 0.0);
    ++m_looks;
    m_arrived[m_looks % m_arrived.size()] = arrived;
    m_decoded[m_looks % m_decoded.size()] = totals.decodedBits;
    m_promisedBits += m_predictedBps * (totals.waitedS - m_now.waitedS);
    m_atLesson = m_predictedBps > 0 ? m_atLesson : totals;
    m_promisedBits = m_predictedBps > 0 ? m_promisedBits : 0;
    m_now = totals;
}

double
FlowDemand::GetArrivals(std::size_t newer, std::size_t older) const
{
    const std::size_t last = m_looks + m_arrived.size();
    return m_arrived[(last - newer) % m_arrived.size()] -
           m_arrived[(last - older) % m_arrived.size()];
}

bool
FlowDemand::IsBehind() const
{
    return m_now.backlogBits > std::max(m_neededBps, m_yield * m_predictedBps) * m_settings.delayS;
}

bool
FlowDemand::IsNew() const
{
    return m_neededBps == 0;
}

bool
FlowDemand::IsSaturated() const
{
    return m_wasSaturated;
}

double
FlowDemand::FindCoveringRate() const
{
    const std::size_t looks = m_arrived.size() - 1;
    const double waitS = std::max(m_settings.delayS - m_settings.fixedS, m_settings.delayS / 4);
    double rate = 0;
    for (std::size_t span = 1; span <= looks && GetArrivals(0, looks) > 0; span *= 2)
    {
        double most = 0;
        for (std::size_t newer = 0; newer + span <= looks; newer += (span + 3) / 4)
        {
            most = std::max(most, GetArrivals(newer, newer + span));
        }
        rate = std::max(rate, most / ((span - 1) * m_settings.lookS + waitS));
    }
    return rate;
}

void
FlowDemand::LearnYield()
{
    if (m_now.waitedS - m_atLesson.waitedS < m_settings.delayS / 2 || m_promisedBits == 0)
    {
        return;
    }
    const double ratio = (m_now.offeredBits - m_atLesson.offeredBits) / m_promisedBits;
    const double trusted =
        std::clamp(ratio > 1 ? std::pow(ratio, TRUSTED_EXPONENT) : ratio, LEAST_YIELD, MOST_YIELD);
    m_yield *= std::pow(trusted / m_yield, trusted < m_yield ? FALLING_WEIGHT : RISING_WEIGHT);
    m_atLesson = m_now;
    m_promisedBits = 0;
}

double
FlowDemand::Ask()
{
    LearnYield();
    const double offered = m_now.offeredBits - m_atPlan.offeredBits;
    m_wasSaturated = m_now.backlogBits > 0 && offered > 0 &&
                     m_now.decodedBits - m_atPlan.decodedBits >= SATURATED_SHARE * offered;
    m_atPlan = m_now;

    // What goes on arriving has to be carried while the backlog drains.
    const double carried = (m_now.decodedBits - m_decoded[(m_looks + 1) % m_decoded.size()]) /
                           ((m_decoded.size() - 1) * m_settings.lookS);
    const double draining = m_now.backlogBits / m_settings.delayS;
    const double covering = HEADROOM * FindCoveringRate();
    m_neededBps =
        std::max(covering,
                 draining > covering / 2 && m_wasSaturated ? carried + draining : draining);
    return m_neededBps / m_yield;
}

void
FlowDemand::Expect(double predictedBps)
{
    m_predictedBps = predictedBps;
}

} // namespace ns3::cellfree

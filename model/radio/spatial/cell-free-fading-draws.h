// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_FADING_DRAWS_H
#define CELL_FREE_FADING_DRAWS_H

#include "cell-free-spatial-draws.h"

#include "ns3/cell-free-receiver-types.h"

namespace ns3::cellfree
{

/// The factors from which a plan's true channels are drawn. Threads share them.
struct FadingFactors
{
    explicit FadingFactors(const SpatialPlan& plan);

    std::vector<FloatComplex>
        scatter; //!< By AP and sender: Cholesky's L of the scattered part, at full power
    std::vector<FloatComplex> direct; //!< @see SpatialPlan::ListDirectParts
};

/// Draws a block's true channels, the pilots that come over them, and the channels at each age.
class FadingDraws
{
  public:
    /// The arguments must outlive this object.
    FadingDraws(const SpatialPlan& plan, const FadingFactors& factors)
        : m_plan(plan),
          m_factors(factors),
          m_senders(plan.layout.senders.size()),
          m_atPilot(plan.layout.antennas.size() * m_senders),
          m_aged(plan.ages.IsAgeing() ? m_atPilot.size() : 0),
          m_gaussians(MAX_ANTENNAS + 1)
    {
    }

    /// Begins a batch of blocks. @param observations gets y, by antenna and then pilot
    CELL_FREE_INLINE void SendPilots(SimdGaussians& random, Complexes* observations)
    {
        const std::size_t pilots = m_plan.layout.pilots.size();
        Draw(random, m_atPilot.data());
        random.Fill(observations, m_plan.layout.antennas.size() * pilots);
        for (std::size_t a = 0; a < m_plan.layout.antennas.size(); ++a)
        {
            for (std::size_t i = 0; i < m_senders; ++i)
            {
                Complexes& y = observations[a * pilots + m_plan.layout.senders[i].pilot];
                y = y + m_plan.pilotAmplitude * m_atPilot[a * m_senders + i];
            }
        }
    }

    /// The channels at an age and at full power, by antenna and then sender, until the next call.
    CELL_FREE_INLINE const Complexes* Age(SimdGaussians& random, std::size_t age)
    {
        if (m_aged.empty())
        {
            return m_atPilot.data();
        }
        Draw(random, m_aged.data());
        for (std::size_t i = 0; i < m_senders; ++i)
        {
            const double r = m_plan.ages.GetCorrelation(m_plan.layout.senders[i].user, age);
            const auto fresh = static_cast<float>(std::sqrt(std::max(1 - r * r, 0.0)));
            for (std::size_t n = i; n < m_aged.size(); n += m_senders)
            {
                m_aged[n] = static_cast<float>(r) * m_atPilot[n] + fresh * m_aged[n];
            }
        }
        return m_aged.data();
    }

  private:
    CELL_FREE_INLINE void Draw(SimdGaussians& random, Complexes* channels)
    {
        const FloatComplex* row = m_factors.scatter.data();
        const bool hasDirect = !m_factors.direct.empty();
        for (uint32_t m = 0; m < m_plan.layout.aps.size(); ++m)
        {
            const std::size_t size = m_plan.CountAntennas(m);
            for (std::size_t i = 0; i < m_senders; ++i)
            {
                random.Fill(m_gaussians.data(), size + (hasDirect ? 1 : 0));
                const Complexes phase = hasDirect ? ToPhasor(m_gaussians[size]) : Complexes{};
                for (std::size_t p = 0; p < size; ++p, row += size)
                {
                    const std::size_t n = (m_plan.firstAntenna[m] + p) * m_senders + i;
                    Complexes sum{};
                    AddProduct(sum, hasDirect ? m_factors.direct[n] : 0, phase);
                    for (std::size_t q = 0; q <= p; ++q)
                    {
                        AddProduct(sum, row[q], m_gaussians[q]);
                    }
                    channels[n] = sum;
                }
            }
        }
    }

    const SpatialPlan& m_plan;
    const FadingFactors& m_factors;
    std::size_t m_senders;
    std::vector<Complexes> m_atPilot;
    std::vector<Complexes> m_aged;
    std::vector<Complexes> m_gaussians;
};

/**
 * One user's result from those of its ages. The ages share their blocks, so their errors are added
 * as if they moved together, which bounds the error from above.
 */
MeasuredUplink AverageAges(const BlockAges& ages,
                           const std::function<MeasuredUplink(std::size_t age)>& estimate);

} // namespace ns3::cellfree

#endif // CELL_FREE_FADING_DRAWS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SPATIAL_DRAWS_H
#define CELL_FREE_SPATIAL_DRAWS_H

#include "../combining/cell-free-pilot-draws.h"
#include "cell-free-spatial-bank.h"

namespace ns3::cellfree
{

/// A point on the unit circle in the direction of a complex Gaussian.
CELL_FREE_INLINE Complexes
ToPhasor(const Complexes& gaussian)
{
    return (1 / SquareRoot(Correlate(gaussian, gaussian) + std::numeric_limits<float>::min())) *
           gaussian;
}

/**
 * The blocks over which a rate without samples is averaged. Only the despread pilots and the phases
 * of the direct parts are drawn. Given those, each channel is Gaussian with a known mean and
 * covariance, so that its rest, the symbols and the noise average out in closed form.
 */
class SpatialDraws
{
  public:
    /// @param plan must outlive this object
    SpatialDraws(const SpatialPlan& plan, const PilotDraws::Effort& effort);
    SpatialDraws(const SpatialDraws&) = delete;

    uint32_t GetNBatches() const
    {
        return m_pilots.GetNBatches();
    }

    bool HasDirectParts() const
    {
        return !m_direct.empty();
    }

    /// Draws a batch, and computes its vectors and true means.
    CELL_FREE_INLINE void Draw(uint32_t batch)
    {
        m_pilots.Fill(m_white.data(), batch);
        DrawPhases(batch);
        Compute();
    }

    /**
     * The same batch with each direct part turned by half a circle. On a weak link, the chance
     * product of noise and direct part is far larger than the mean that counts, and the pair
     * cancels it.
     */
    CELL_FREE_INLINE void Mirror()
    {
        for (Complexes& phase : m_phasors)
        {
            phase = -1.0F * phase;
        }
        Compute();
    }

    /// Whether the estimates differ from the true means, through wrong gains or a direct part.
    bool AreEstimatesInexact() const
    {
        return m_means.has_value();
    }

    CELL_FREE_INLINE SpatialBank& GetBank()
    {
        return m_bank;
    }

    CELL_FREE_INLINE SpatialChannels& GetMeans()
    {
        return m_means ? *m_means : m_bank.GetEstimates();
    }

    const SpatialPlan::Estimators& GetBelieved() const
    {
        return m_believed;
    }

    /// The covariances that go with GetMeans().
    const SpatialPlan::Estimators& GetTruth() const
    {
        return m_means ? m_scatter : m_believed;
    }

  private:
    static constexpr uint32_t PHASE_BATCHES = PilotDraws::FIXED_BLOCKS / SIMD_WIDTH;
    static constexpr uint32_t PHASE_ENTRIES = 509;

    CELL_FREE_INLINE void Compute()
    {
        std::copy(m_white.begin(), m_white.end(), m_bank.GetObservations());
        if (m_means)
        {
            m_means->Estimate(m_scatter, m_bank.GetObservations());
            Colour();
            AddDirectParts();
        }
        m_bank.ComputeVectors(!m_means);
    }

    /// Turns the white draws into the scattered part of y.
    CELL_FREE_INLINE void Colour()
    {
        const std::size_t pilots = m_plan.layout.pilots.size();
        for (uint32_t m = 0; m < m_plan.layout.aps.size(); ++m)
        {
            const std::size_t size = m_plan.CountAntennas(m);
            for (std::size_t pilot = 0; pilot < pilots; ++pilot)
            {
                const FloatComplex* factor = &m_scatter.factors[m_plan.Locate(m, pilot, pilots)];
                Complexes* y = m_bank.GetObservations() + m_plan.firstAntenna[m] * pilots + pilot;
                for (std::size_t p = size; p-- > 0;)
                {
                    Complexes sum{};
                    for (std::size_t q = 0; q <= p; ++q)
                    {
                        AddProduct(sum, factor[p * size + q], y[q * pilots]);
                    }
                    y[p * pilots] = sum;
                }
            }
        }
    }

    CELL_FREE_INLINE void DrawPhases(uint32_t batch)
    {
        if (!m_phases)
        {
            m_random.Fill(m_phasors.data(), m_phasors.size());
            for (Complexes& phase : m_phasors)
            {
                phase = ToPhasor(phase);
            }
            return;
        }
        Complexes* phase = m_phasors.data();
        for (uint32_t ap : m_plan.layout.aps)
        {
            for (const auto& sender : m_plan.layout.senders)
            {
                // By AP and user, so that the rate is a smooth function of the scene.
                constexpr uint32_t stride = 31;
                const uint32_t row = (batch + ap + sender.user / PHASE_ENTRIES) % PHASE_BATCHES;
                *phase++ =
                    m_phases[row * PHASE_ENTRIES + (sender.user + stride * ap) % PHASE_ENTRIES];
            }
        }
    }

    CELL_FREE_INLINE void AddDirectParts()
    {
        const CombiningPlan& layout = m_plan.layout;
        for (uint32_t m = 0; m < layout.aps.size() && !m_direct.empty(); ++m)
        {
            for (std::size_t i = 0; i < layout.senders.size(); ++i)
            {
                const CombiningPlan::Sender& sender = layout.senders[i];
                const Complexes phase = m_phasors[m * layout.senders.size() + i];
                for (std::size_t a = m_plan.firstAntenna[m]; a < m_plan.firstAntenna[m + 1]; ++a)
                {
                    const FloatComplex& part = m_direct[a * layout.senders.size() + i];
                    AddProduct(m_means->Get(a)[i], sender.amplitude * part, phase);
                    AddProduct(m_bank.GetObservations()[a * layout.pilots.size() + sender.pilot],
                               m_plan.pilotAmplitude * part,
                               phase);
                }
            }
        }
    }

    const SpatialPlan& m_plan;
    SpatialPlan::Estimators m_believed;
    SpatialPlan::Estimators m_scatter;
    std::vector<FloatComplex> m_direct;
    PilotDraws m_pilots;
    SpatialBank m_bank;
    std::vector<Complexes> m_white;   //!< By antenna, then pilot
    std::vector<Complexes> m_phasors; //!< By AP, then sender; empty without direct parts
    std::optional<SpatialChannels> m_means;
    const Complexes* m_phases{nullptr}; //!< By batch, then entry; null if they are drawn afresh
    SimdGaussians m_random;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SPATIAL_DRAWS_H

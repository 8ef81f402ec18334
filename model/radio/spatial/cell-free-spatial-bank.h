// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SPATIAL_BANK_H
#define CELL_FREE_SPATIAL_BANK_H

#include "../combining/cell-free-own-vectors.h"
#include "cell-free-spatial-solver.h"

namespace ns3::cellfree
{

/// Holds the despread pilots of SIMD_WIDTH blocks, and computes the estimates and all vectors of a
/// SpatialPlan.
class SpatialBank
{
  public:
    /// The arguments must outlive the bank. @param believed unused under maximum ratio
    SpatialBank(const SpatialPlan& plan, const SpatialPlan::Estimators& believed);

    /// y by antenna and then pilot, for the caller to fill.
    CELL_FREE_INLINE Complexes* GetObservations()
    {
        return m_observations.data();
    }

    /// @param areWhite whether the observations are L^-1 y already
    CELL_FREE_INLINE void ComputeVectors(bool areWhite = false)
    {
        if (m_plan.layout.kind == CombinerKind::MR)
        {
            Match();
            return;
        }
        if (!areWhite)
        {
            Whiten();
        }
        m_estimates->Estimate(m_believed, m_observations.data());
        m_solver ? m_solver->Solve(*m_estimates, m_vectors.data()) : AskOwnCombiner();
    }

    /// By tap.
    CELL_FREE_INLINE const Complexes* GetVectors() const
    {
        return m_vectors.data();
    }

    /// What a feed's vector is divided by, to stay in the range of single precision.
    double GetUnit(std::size_t feed) const
    {
        return m_units[feed];
    }

    /// Maximum ratio has none.
    CELL_FREE_INLINE SpatialChannels& GetEstimates()
    {
        return *m_estimates;
    }

  private:
    CELL_FREE_INLINE void Whiten()
    {
        const std::size_t pilots = m_plan.layout.pilots.size();
        const FloatComplex* row = m_believed.factors.data();
        for (uint32_t m = 0; m < m_plan.layout.aps.size(); ++m)
        {
            const std::size_t size = m_plan.CountAntennas(m);
            for (std::size_t pilot = 0; pilot < pilots; ++pilot)
            {
                Complexes* y = &m_observations[m_plan.firstAntenna[m] * pilots + pilot];
                for (std::size_t p = 0; p < size; ++p, row += size)
                {
                    Complexes sum{};
                    for (std::size_t q = 0; q < p; ++q)
                    {
                        AddProduct(sum, row[q], y[q * pilots]);
                    }
                    y[p * pilots] = (1 / row[p].real()) * (y[p * pilots] - sum);
                }
            }
        }
    }

    CELL_FREE_INLINE void Match()
    {
        const std::size_t pilots = m_plan.layout.pilots.size();
        const FloatComplex* entry = m_filters.data();
        for (std::size_t f = 0; f < m_plan.layout.feeds.size(); ++f)
        {
            const CombiningPlan::Feed& feed = m_plan.layout.feeds[f];
            const Complexes* y =
                &m_observations[m_plan.firstAntenna[feed.ap] * pilots + m_pilots[f]];
            for (uint32_t tap = feed.firstTap; tap < feed.endTap; ++tap)
            {
                Complexes sum{};
                for (std::size_t q = 0; q < m_plan.CountAntennas(feed.ap); ++q)
                {
                    AddProduct(sum, *entry++, y[q * pilots]);
                }
                m_vectors[tap] = sum;
            }
        }
    }

    void ListFilters();
    void AskOwnCombiner();
    /// @see DescribeBlock
    void Describe(uint32_t firstTap, uint32_t element, CombinerInput& input) const;

    const SpatialPlan& m_plan;
    const SpatialPlan::Estimators& m_believed;
    std::vector<Complexes> m_observations;
    std::vector<Complexes> m_vectors;
    std::vector<double> m_units;
    std::optional<SpatialChannels> m_estimates;
    std::optional<SpatialSolver> m_solver;
    std::vector<FloatComplex> m_filters; //!< Under maximum ratio, each tap's row of B
    std::vector<uint32_t> m_pilots;      //!< And each feed's pilot
    std::vector<float> m_freshFloors; //!< For a user's own combiner: E of all senders before ageing
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SPATIAL_BANK_H

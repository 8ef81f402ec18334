// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SPATIAL_SOLVER_H
#define CELL_FREE_SPATIAL_SOLVER_H

#include "../combining/cell-free-simd-cholesky.h"
#include "cell-free-spatial-channels.h"

namespace ns3::cellfree
{

/// Computes the MMSE vectors of a plan where Z has a full block for each AP.
class SpatialSolver
{
  public:
    /// @param plan must outlive the solver
    SpatialSolver(const SpatialPlan& plan, const SpatialPlan::Estimators& believed);

    /// @param vectors by tap; those that are always 0 are left alone
    CELL_FREE_INLINE void Solve(const SpatialChannels& estimates, Complexes* vectors)
    {
        for (const System& system : m_systems)
        {
            const std::size_t rows = Gather(system, estimates);
            rows > system.members.size() ? SolveByUser(system, rows, vectors)
                                         : SolveByAntenna(system, rows, vectors);
        }
    }

  private:
    /// A set of antennas, the users U that it works against, and the vectors on it.
    struct System
    {
        uint32_t firstFeed; //!< Those of one vector, which give the antennas
        uint32_t endFeed;
        std::vector<uint32_t> members;    //!< By column of H
        std::vector<FloatComplex> floors; //!< By feed: the lower triangle of E over U
        std::vector<uint32_t> targets;    //!< The first feed of each vector
    };

    System Open(uint32_t firstFeed,
                uint32_t endFeed,
                const std::vector<std::vector<uint32_t>>& sendersAt,
                const SpatialPlan::Estimators& believed) const;

    CELL_FREE_INLINE std::size_t CountTaps(uint32_t feed) const
    {
        return m_plan.layout.feeds[feed].endTap - m_plan.layout.feeds[feed].firstTap;
    }

    CELL_FREE_INLINE std::size_t FindColumn(const System& system, uint32_t target) const
    {
        return std::lower_bound(system.members.begin(),
                                system.members.end(),
                                m_plan.layout.feeds[target].sender) -
               system.members.begin();
    }

    /// Fills H, column by column, and the blocks of Z. @return the number of antennas
    CELL_FREE_INLINE std::size_t Gather(const System& system, const SpatialChannels& estimates)
    {
        const CombiningPlan& layout = m_plan.layout;
        const uint32_t firstTap = layout.feeds[system.firstFeed].firstTap;
        const std::size_t rows = layout.feeds[system.endFeed - 1].endTap - firstTap;
        const FloatComplex* floor = system.floors.data();
        Complexes* block = m_blocks.data();
        for (uint32_t f = system.firstFeed; f < system.endFeed; ++f)
        {
            for (std::size_t p = 0; p < CountTaps(f); ++p, block += CountTaps(f))
            {
                for (std::size_t q = 0; q <= p; ++q, ++floor)
                {
                    block[q] = {Floats{} + floor->real(), Floats{} + floor->imag()};
                }
                const uint32_t tap = layout.feeds[f].firstTap + p;
                const Complexes* values = estimates.Get(layout.taps[tap]);
                Floats received = block[p].re;
                for (std::size_t j = 0; j < system.members.size(); ++j)
                {
                    const Complexes& entry = m_columns[j * rows + tap - firstTap] =
                        values[system.members[j]];
                    received += Correlate(entry, entry);
                }
                block[p].re += layout.antennas[layout.taps[tap]].distortion * received;
            }
        }
        return rows;
    }

    /// With Z = L L^H and W = L^-1 H, the vectors are the columns of L^-H W (I + W^H W)^-1.
    CELL_FREE_INLINE void SolveByUser(const System& system, std::size_t rows, Complexes* vectors)
    {
        const std::size_t columns = system.members.size();
        Complexes* block = m_blocks.data();
        Complexes* part = m_columns.data();
        for (uint32_t f = system.firstFeed; f < system.endFeed; ++f)
        {
            FactorSystem(block, CountTaps(f));
            for (std::size_t j = 0; j < columns; ++j)
            {
                SubstituteForward(block, CountTaps(f), part + j * rows);
            }
            block += CountTaps(f) * CountTaps(f);
            part += CountTaps(f);
        }
        for (std::size_t i = 0; i < columns; ++i)
        {
            Complexes* row = &m_matrix[i * columns];
            for (std::size_t j = 0; j < i; j += 2)
            {
                InnerProducts(&m_columns[i * rows], &m_columns[j * rows], rows, rows, 1, row + j);
            }
            if (i % 2 == 0)
            {
                row[i] = InnerProduct(&m_columns[i * rows], &m_columns[i * rows], rows);
            }
            m_matrix[i * columns + i].re += 1;
        }
        FactorSystem(m_matrix.data(), columns);

        for (uint32_t target : system.targets)
        {
            Complexes* x = m_solution.data();
            std::fill_n(x, columns, Complexes{});
            x[FindColumn(system, target)].re +=
                m_plan.layout.senders[m_plan.layout.feeds[target].sender].amplitude;
            Substitute(m_matrix.data(), columns, x);
            for (std::size_t j = 0; j < columns; ++j)
            {
                x[j] = Conjugate(x[j]);
            }
            Complexes* vector = vectors + m_plan.layout.feeds[target].firstTap;
            for (std::size_t r = 0; r < rows; ++r)
            {
                vector[r] = InnerProduct(x, &m_columns[r], columns, rows);
            }
            block = m_blocks.data();
            for (uint32_t f = system.firstFeed; f < system.endFeed; ++f)
            {
                SubstituteBack(block, CountTaps(f), vector);
                block += CountTaps(f) * CountTaps(f);
                vector += CountTaps(f);
            }
        }
    }

    CELL_FREE_INLINE void SolveByAntenna(const System& system, std::size_t rows, Complexes* vectors)
    {
        const Complexes* block = m_blocks.data();
        std::size_t r = 0;
        for (uint32_t f = system.firstFeed; f < system.endFeed; ++f)
        {
            for (const std::size_t first = r; r < first + CountTaps(f); ++r, block += CountTaps(f))
            {
                for (std::size_t s = 0; s <= r; ++s)
                {
                    Complexes sum = s >= first ? block[s - first] : Complexes{};
                    for (std::size_t j = 0; j < system.members.size(); ++j)
                    {
                        AddProduct(sum,
                                   m_columns[j * rows + r],
                                   Conjugate(m_columns[j * rows + s]));
                    }
                    m_matrix[r * rows + s] = sum;
                }
            }
        }
        FactorSystem(m_matrix.data(), rows);
        for (uint32_t target : system.targets)
        {
            const CombiningPlan::Feed& feed = m_plan.layout.feeds[target];
            const Complexes* column = &m_columns[FindColumn(system, target) * rows];
            for (r = 0; r < rows; ++r)
            {
                vectors[feed.firstTap + r] =
                    m_plan.layout.senders[feed.sender].amplitude * column[r];
            }
            Substitute(m_matrix.data(), rows, vectors + feed.firstTap);
        }
    }

    const SpatialPlan& m_plan;
    std::vector<System> m_systems;
    std::vector<Complexes> m_columns;
    std::vector<Complexes> m_blocks;
    std::vector<Complexes> m_matrix;
    std::vector<Complexes> m_solution;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SPATIAL_SOLVER_H

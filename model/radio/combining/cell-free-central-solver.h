// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CENTRAL_SOLVER_H
#define CELL_FREE_CENTRAL_SOLVER_H

#include "cell-free-antenna-strips.h"
#include "cell-free-clusters.h"
#include "cell-free-simd-cholesky.h"

namespace ns3::cellfree
{

/**
 * Computes the vectors of one central cluster at a time, from despread pilots that it reads in
 * place. A pilot's columns of H differ only by a factor at each AP, so H is never formed: the
 * products of the pilots are taken strip by strip, and then weighted.
 */
template <typename V>
class CentralSolver
{
  public:
    using Number = ComplexesOf<V>;
    using Strip = AntennaStrip<V>;

    /// @param cluster must live until the next call
    void Prepare(const CombiningPlan& plan, const Cluster& cluster)
    {
        m_cluster = &cluster;
        m_rows = plan.feeds[cluster.endFeed - 1].endTap - plan.feeds[cluster.firstFeed].firstTap;
        m_columns = cluster.pilots.size();
        m_pilots.clear();
        m_groups.resize(m_columns);
        for (std::size_t j = 0; j < m_columns; ++j)
        {
            if (j == 0 || cluster.pilots[j] != cluster.pilots[j - 1])
            {
                m_pilots.push_back(plan.pilots[cluster.pilots[j]]);
            }
            m_groups[j] = m_pilots.size() - 1;
        }
        const std::size_t groups = m_pilots.size();
        m_loads.assign(cluster.floors.size() * groups, 0);
        for (std::size_t j = 0; j < m_columns; ++j)
        {
            for (std::size_t f = 0; f < cluster.floors.size(); ++f)
            {
                const float amplitude = cluster.amplitudes[f * m_columns + j];
                m_loads[f * groups + m_groups[j]] += amplitude * amplitude;
            }
        }
        const std::size_t size = std::min(m_rows, m_columns);
        m_system.Reserve(size * size);
        m_products.Reserve(IsByUser() ? STRIPS_AT_ONCE * CountPairs(groups) : m_rows * m_columns);
        m_solution.Reserve(size);
        m_inverses.Reserve(m_rows);
        m_vector.Reserve(m_rows);
    }

    /// Builds and factors the system. @param strips the cluster's, with y by the scene's pilots
    CELL_FREE_INLINE void Factor(const std::vector<Strip>& strips)
    {
        if (IsByUser())
        {
            BuildByUser(strips);
        }
        else
        {
            BuildByAntenna(strips);
        }
        FactorSystem(m_system.Get(), std::min(m_rows, m_columns));
    }

    /// @return a target's vector, valid until the next call
    CELL_FREE_INLINE const Number* Solve(const std::vector<Strip>& strips,
                                         const Cluster::Target& target)
    {
        Number* x = m_solution.Get();
        const std::size_t size = std::min(m_rows, m_columns);
        for (std::size_t i = 0; i < size; ++i)
        {
            x[i] = IsByUser() ? Number{V{} + (i == target.column ? target.factor : 0), V{}}
                              : target.factor * m_products.Get()[i * m_columns + target.column];
        }
        Substitute(m_system.Get(), size, x);
        if (!IsByUser())
        {
            return x;
        }
        for (const Strip& strip : strips)
        {
            Expand(strip);
        }
        return m_vector.Get();
    }

  private:
    /// A large system does not fit into the first cache, so each pass over it adds several strips.
    static constexpr std::size_t STRIPS_AT_ONCE = 4;

    static CELL_FREE_INLINE std::size_t CountPairs(std::size_t groups)
    {
        return groups * (groups + 1) / 2;
    }

    /// With more antennas than users: (H H^H + Z)^-1 H is Z^-1 H (I + H^H Z^-1 H)^-1.
    CELL_FREE_INLINE bool IsByUser() const
    {
        return m_rows > m_columns;
    }

    CELL_FREE_INLINE void BuildByUser(const std::vector<Strip>& strips)
    {
        const std::size_t columns = m_columns;
        Number* system = m_system.Get();
        for (std::size_t i = 0; i < columns; ++i)
        {
            std::fill_n(system + i * columns, i, Number{});
            system[i * columns + i] = {V{} + 1, V{}};
        }
        const std::size_t pairs = CountPairs(m_pilots.size());
        for (std::size_t first = 0; first < strips.size(); first += STRIPS_AT_ONCE)
        {
            const std::size_t count = std::min(strips.size() - first, STRIPS_AT_ONCE);
            for (std::size_t s = 0; s < count; ++s)
            {
                CorrelatePilots(strips[first + s], m_products.Get() + s * pairs);
            }
            AddProducts(&strips[first], count);
        }
    }

    /// Weights the products of these strips' pilots, and adds them to the system.
    template <std::size_t Count = STRIPS_AT_ONCE>
    CELL_FREE_INLINE void AddProducts(const Strip* strips, std::size_t count)
    {
        if constexpr (Count > 1)
        {
            if (count < Count)
            {
                AddProducts<Count - 1>(strips, count);
                return;
            }
        }
        const std::size_t columns = m_columns;
        const std::size_t pairs = CountPairs(m_pilots.size());
        const uint32_t* groups = m_groups.data();
        const float* amplitudes[Count];
        for (std::size_t s = 0; s < Count; ++s)
        {
            amplitudes[s] = &m_cluster->amplitudes[strips[s].feed * columns];
        }
        for (std::size_t i = 0; i < columns; ++i)
        {
            const Number* products = m_products.Get() + CountPairs(groups[i]);
            Number* row = m_system.Get() + i * columns;
            V own[Count]{};
            for (std::size_t s = 0; s < Count; ++s)
            {
                own[s] += amplitudes[s][i];
            }
            for (std::size_t j = 0; j <= i; ++j)
            {
                const Number* product = products + groups[j];
                Number sum = row[j];
                for (std::size_t s = 0; s < Count; ++s)
                {
                    sum = sum + own[s] * amplitudes[s][j] * product[s * pairs];
                }
                row[j] = sum;
            }
        }
    }

    /// A strip's share of y^H Z^-1 y for each pair of pilots. Keeps the inverse of Z's diagonal.
    template <uint32_t Taps = MOST_STRIP_TAPS>
    CELL_FREE_INLINE void CorrelatePilots(const Strip& strip, Number* product)
    {
        if constexpr (Taps > 1)
        {
            if (strip.taps < Taps)
            {
                CorrelatePilots<Taps - 1>(strip, product);
                return;
            }
        }
        const std::size_t groups = m_pilots.size();
        const uint32_t* pilots = m_pilots.data();
        const float* loads = &m_loads[strip.feed * groups];
        const float floor = m_cluster->floors[strip.feed];
        const Number* y[Taps];
        std::copy_n(strip.observations, Taps, y);
        V inverses[Taps]{};
        for (std::size_t g = 0; g < groups; ++g)
        {
            for (uint32_t t = 0; t < Taps; ++t)
            {
                inverses[t] += loads[g] * Correlate(y[t][pilots[g]], y[t][pilots[g]]);
            }
        }
        for (uint32_t t = 0; t < Taps; ++t)
        {
            inverses[t] = 1 / (floor + strip.distortions[t] * (floor + inverses[t]));
            m_inverses.Get()[strip.firstRow + t].value = inverses[t];
        }
        for (std::size_t g = 0; g < groups; ++g)
        {
            Number scaled[Taps];
            V own{};
            for (uint32_t t = 0; t < Taps; ++t)
            {
                scaled[t] = inverses[t] * y[t][pilots[g]];
                own += Correlate(scaled[t], y[t][pilots[g]]);
            }
            for (std::size_t other = 0; other < g; ++other)
            {
                Number sum{};
                for (uint32_t t = 0; t < Taps; ++t)
                {
                    AddProduct(sum, Conjugate(scaled[t]), y[t][pilots[other]]);
                }
                *product++ = sum;
            }
            *product++ = {own, V{}};
        }
    }

    /// A strip's entries of Z^-1 H times the solution.
    template <uint32_t Taps = MOST_STRIP_TAPS>
    CELL_FREE_INLINE void Expand(const Strip& strip)
    {
        if constexpr (Taps > 1)
        {
            if (strip.taps < Taps)
            {
                Expand<Taps - 1>(strip);
                return;
            }
        }
        const float* amplitudes = &m_cluster->amplitudes[strip.feed * m_columns];
        const uint32_t* groups = m_groups.data();
        const Number* x = m_solution.Get();
        Number sums[Taps]{};
        for (std::size_t j = 0; j < m_columns;)
        {
            const uint32_t group = groups[j];
            Number factor = amplitudes[j] * x[j];
            for (++j; j < m_columns && groups[j] == group; ++j)
            {
                factor = factor + amplitudes[j] * x[j];
            }
            for (uint32_t t = 0; t < Taps; ++t)
            {
                AddProduct(sums[t], factor, strip.observations[t][m_pilots[group]]);
            }
        }
        for (uint32_t t = 0; t < Taps; ++t)
        {
            const uint32_t row = strip.firstRow + t;
            m_vector.Get()[row] = m_inverses.Get()[row].value * sums[t];
        }
    }

    CELL_FREE_INLINE void BuildByAntenna(const std::vector<Strip>& strips)
    {
        Number* h = m_products.Get();
        for (const Strip& strip : strips)
        {
            const float* amplitudes = &m_cluster->amplitudes[strip.feed * m_columns];
            const float floor = m_cluster->floors[strip.feed];
            for (std::size_t t = 0, r = strip.firstRow; t < strip.taps; ++t, ++r)
            {
                Number* entries = h + r * m_columns;
                for (std::size_t j = 0; j < m_columns; ++j)
                {
                    entries[j] = amplitudes[j] * strip.observations[t][m_pilots[m_groups[j]]];
                }
                Number* row = m_system.Get() + r * m_rows;
                for (std::size_t s = 0; s <= r; ++s)
                {
                    row[s] = InnerProduct(h + s * m_columns, entries, m_columns);
                }
                row[r].re += floor + strip.distortions[t] * (floor + row[r].re);
            }
        }
    }

    const Cluster* m_cluster{nullptr};
    std::size_t m_rows{0};
    std::size_t m_columns{0};
    std::vector<uint32_t> m_pilots; //!< By group of columns, its pilot in the scene
    std::vector<uint32_t> m_groups; //!< By column
    std::vector<float> m_loads;     //!< By feed, then group: the sum of its squared amplitudes
    Scratch<Number> m_system;
    Scratch<Number> m_products; //!< Of a few strips' pilots; or H, row by row, if not IsByUser()
    Scratch<Number> m_solution;
    Scratch<RealsOf<V>> m_inverses;
    Scratch<Number> m_vector;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_CENTRAL_SOLVER_H

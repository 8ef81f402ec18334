// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_COMBINER_BANK_H
#define CELL_FREE_COMBINER_BANK_H

#include "cell-free-clusters.h"
#include "cell-free-own-vectors.h"
#include "cell-free-simd-cholesky.h"

#include <algorithm>

namespace ns3::cellfree
{

/// Holds the despread pilots of SIMD_WIDTH blocks, and computes all of a plan's vectors from them.
class CombinerBank
{
  public:
    /// @param plan must outlive the bank
    explicit CombinerBank(const CombiningPlan& plan);

    /// An antenna's y by pilot, for the caller to fill.
    CELL_FREE_INLINE Complexes* GetObservations(std::size_t antenna)
    {
        return m_observations.get() + antenna * m_plan.pilots.size();
    }

    /// The vectors' entries from this tap on.
    CELL_FREE_INLINE const Complexes* GetVectors(uint32_t tap) const
    {
        return &m_vectors[tap];
    }

    CELL_FREE_INLINE void ComputeVectors()
    {
        if (m_plan.own)
        {
            ComputeOwnVectors(m_plan, m_observations.get(), m_vectors.data());
        }
        else if (m_plan.kind == CombinerKind::MR)
        {
            Match();
        }
        for (const Cluster& cluster : m_clusters)
        {
            if (!cluster.groups.empty())
            {
                SolveByPilot(cluster);
                continue;
            }
            const std::size_t rows = Gather(cluster);
            rows > cluster.pilots.size() ? SolveByUser(cluster, rows)
                                         : SolveByAntenna(cluster, rows);
        }
    }

    /// A feed's share of v^H y on one pilot.
    CELL_FREE_INLINE Complexes Project(const CombiningPlan::Feed& feed, uint32_t pilot)
    {
        Complexes sum{};
        for (uint32_t tap = feed.firstTap; tap < feed.endTap; ++tap)
        {
            AddProduct(sum, Conjugate(m_vectors[tap]), GetObservations(m_plan.taps[tap])[pilot]);
        }
        return sum;
    }

    /// A feed's share of v^H diag(variances) v. @param variances by antenna
    CELL_FREE_INLINE Floats Weigh(const CombiningPlan::Feed& feed, const Reals* variances) const
    {
        Floats sum{};
        for (uint32_t tap = feed.firstTap; tap < feed.endTap; ++tap)
        {
            sum += variances[m_plan.taps[tap]].value * Correlate(m_vectors[tap], m_vectors[tap]);
        }
        return sum;
    }

    /// The diagonal of Z for all who send, by antenna, under these statistics.
    CELL_FREE_INLINE void FindUnexplained(const CombiningPlan::Statistics& statistics,
                                          Reals* variances)
    {
        const std::size_t pilots = m_plan.pilots.size();
        for (std::size_t a = 0; a < m_plan.antennas.size(); ++a)
        {
            const CombiningPlan::Antenna& antenna = m_plan.antennas[a];
            const Complexes* y = GetObservations(a);
            const float floor = statistics.floors[antenna.ap];
            Floats received = Floats{} + floor;
            for (std::size_t p = 0; p < pilots && antenna.distortion > 0; ++p)
            {
                received += statistics.loads[antenna.ap * pilots + p] * Correlate(y[p], y[p]);
            }
            variances[a].value = floor + antenna.distortion * received;
        }
    }

    /**
     * What a central vector makes of each sender's estimate, sqrt(eta_i) v^H h_i.
     * @param believed by sender
     * @param actual the same for the true conditional means, unless null
     */
    CELL_FREE_INLINE void Respond(const CombiningPlan::Sender& sender,
                                  Complexes* believed,
                                  Complexes* actual)
    {
        const std::size_t senders = m_plan.senders.size();
        std::fill_n(believed, senders, Complexes{});
        std::fill_n(actual, actual ? senders : 0, Complexes{});
        Complexes* projections = m_solution.get();
        for (uint32_t f = sender.firstFeed; f < sender.endFeed; ++f)
        {
            const CombiningPlan::Feed& feed = m_plan.feeds[f];
            for (uint32_t p = 0; p < m_plan.pilots.size(); ++p)
            {
                projections[p] = Project(feed, p);
            }
            const float* assumed = &m_plan.GetBelieved().amplitudes[feed.ap * senders];
            const float* real = &m_plan.truth.amplitudes[feed.ap * senders];
            for (std::size_t i = 0; i < senders; ++i)
            {
                const Complexes projection = projections[m_plan.senders[i].pilot];
                believed[i] = believed[i] + assumed[i] * projection;
                if (actual)
                {
                    actual[i] = actual[i] + real[i] * projection;
                }
            }
        }
    }

  private:
    /// Maximum ratio as a precoder, which is scaled link by link afterwards.
    CELL_FREE_INLINE void Match()
    {
        for (const auto& feed : m_plan.feeds)
        {
            const bool heard =
                m_plan.GetBelieved().amplitudes[feed.ap * m_plan.senders.size() + feed.sender] > 0;
            for (uint32_t tap = feed.firstTap; tap < feed.endTap && heard; ++tap)
            {
                m_vectors[tap] =
                    GetObservations(m_plan.taps[tap])[m_plan.senders[feed.sender].pilot];
            }
        }
    }

    /// Fills H, column by column, and the diagonal of Z. @return the number of antennas
    CELL_FREE_INLINE std::size_t Gather(const Cluster& cluster)
    {
        const uint32_t firstTap = m_plan.feeds[cluster.firstFeed].firstTap;
        const std::size_t rows = m_plan.feeds[cluster.endFeed - 1].endTap - firstTap;
        const std::size_t columns = cluster.pilots.size();
        const uint32_t* pilots = cluster.pilots.data();
        const float* amplitudes = cluster.amplitudes.data();
        for (uint32_t f = cluster.firstFeed; f < cluster.endFeed; ++f, amplitudes += columns)
        {
            const float floor = cluster.floors[f - cluster.firstFeed];
            for (uint32_t tap = m_plan.feeds[f].firstTap; tap < m_plan.feeds[f].endTap; ++tap)
            {
                const Complexes* y = GetObservations(m_plan.taps[tap]);
                Complexes* row = m_estimates.get() + (tap - firstTap);
                Floats received = Floats{} + floor;
                for (std::size_t j = 0; j < columns; ++j)
                {
                    const Complexes entry = amplitudes[j] * y[pilots[j]];
                    row[j * rows] = entry;
                    received += Correlate(entry, entry);
                }
                m_diagonal[tap - firstTap].value =
                    floor + m_plan.antennas[m_plan.taps[tap]].distortion * received;
            }
        }
        return rows;
    }

    /// With more antennas than users: (H H^H + Z)^-1 H is Z^-1 H (I + H^H Z^-1 H)^-1.
    CELL_FREE_INLINE void SolveByUser(const Cluster& cluster, std::size_t rows)
    {
        const std::size_t columns = cluster.pilots.size();
        const Complexes* h = m_estimates.get();
        Complexes* scaled = m_scaled.get();
        Reals* inverse = m_diagonal.get();
        for (std::size_t r = 0; r < rows; ++r)
        {
            inverse[r].value = 1 / inverse[r].value;
        }
        for (std::size_t i = 0; i < columns; ++i)
        {
            for (std::size_t r = 0; r < rows; ++r)
            {
                scaled[r] = inverse[r].value * h[i * rows + r];
            }
            Complexes* row = &m_system[i * columns];
            for (std::size_t j = 0; j < i; j += 2)
            {
                InnerProducts(scaled, h + j * rows, rows, rows, 1, row + j);
            }
            if (i % 2 == 0)
            {
                row[i] = InnerProduct(scaled, h + i * rows, rows);
            }
            row[i].re += 1;
        }
        FactorSystem(m_system.get(), columns);
        Complexes* x = m_solution.get();
        for (const auto& target : cluster.targets)
        {
            std::fill_n(x, columns, Complexes{});
            x[target.column].re += target.factor;
            Substitute(m_system.get(), columns, x);
            for (std::size_t j = 0; j < columns; ++j)
            {
                x[j] = Conjugate(x[j]);
            }
            Complexes* vector = &m_vectors[target.firstTap];
            for (std::size_t r = 0; r + 1 < rows; r += 2)
            {
                InnerProducts(x, h + r, 1, columns, rows, vector + r);
            }
            if (rows % 2 == 1)
            {
                vector[rows - 1] = InnerProduct(x, h + rows - 1, columns, rows);
            }
            for (std::size_t r = 0; r < rows; ++r)
            {
                vector[r] = inverse[r].value * vector[r];
            }
        }
    }

    /// Fills y group by group, and the inverse of Z's diagonal.
    CELL_FREE_INLINE void GatherByPilot(const Cluster& cluster, std::size_t rows)
    {
        const std::size_t groups = cluster.groups.size() - 1;
        const float* loads = cluster.loads.data();
        std::size_t r = 0;
        for (uint32_t f = cluster.firstFeed; f < cluster.endFeed; ++f, loads += groups)
        {
            const float floor = cluster.floors[f - cluster.firstFeed];
            for (uint32_t tap = m_plan.feeds[f].firstTap; tap < m_plan.feeds[f].endTap; ++tap, ++r)
            {
                const Complexes* y = GetObservations(m_plan.taps[tap]);
                Floats received = Floats{} + floor;
                for (std::size_t g = 0; g < groups; ++g)
                {
                    const Complexes entry = y[cluster.pilots[cluster.groups[g]]];
                    m_estimates[g * rows + r] = entry;
                    received += loads[g] * Correlate(entry, entry);
                }
                m_diagonal[r].value =
                    1 / (floor + m_plan.antennas[m_plan.taps[tap]].distortion * received);
            }
        }
    }

    /// The entries of H^H Z^-1 H between two groups. m_scaled holds Z^-1 y of the first.
    CELL_FREE_INLINE void CorrelateGroups(const Cluster& cluster,
                                          std::size_t rows,
                                          std::size_t g,
                                          std::size_t other)
    {
        const std::size_t columns = cluster.pilots.size();
        const std::size_t count = cluster.endFeed - cluster.firstFeed;
        const CombiningPlan::Feed* feeds = &m_plan.feeds[cluster.firstFeed];
        const Complexes* scaled = m_scaled.get();
        const Complexes* y = m_estimates.get() + other * rows;
        Complexes* byFeed = m_byFeed.get();
        for (std::size_t f = 0; f < count; ++f)
        {
            const std::size_t taps = feeds[f].endTap - feeds[f].firstTap;
            byFeed[f] = InnerProduct(scaled, y, taps);
            scaled += taps;
            y += taps;
        }
        const uint32_t first = cluster.groups[other];
        for (std::size_t i = cluster.groups[g]; i < cluster.groups[g + 1]; ++i)
        {
            // Two columns at a time, so that no sum waits for itself.
            const std::size_t end = std::min<std::size_t>(cluster.groups[other + 1], i + 1);
            for (std::size_t j = first; j < end; j += 2)
            {
                const std::size_t next = std::min(j + 1, end - 1);
                Complexes sum{};
                Complexes nextSum{};
                const float* amplitudes = cluster.amplitudes.data();
                for (std::size_t f = 0; f < count; ++f, amplitudes += columns)
                {
                    const Complexes term = amplitudes[i] * byFeed[f];
                    sum = sum + amplitudes[j] * term;
                    nextSum = nextSum + amplitudes[next] * term;
                }
                m_system[i * columns + j] = sum;
                m_system[i * columns + next] = nextSum;
            }
        }
    }

    /// SolveByUser() without H, whose columns on one pilot differ only by a factor at each AP.
    CELL_FREE_INLINE void SolveByPilot(const Cluster& cluster)
    {
        const uint32_t firstTap = m_plan.feeds[cluster.firstFeed].firstTap;
        const std::size_t rows = m_plan.feeds[cluster.endFeed - 1].endTap - firstTap;
        const std::size_t columns = cluster.pilots.size();
        const std::size_t groups = cluster.groups.size() - 1;
        GatherByPilot(cluster, rows);
        const Complexes* y = m_estimates.get();
        for (std::size_t g = 0; g < groups; ++g)
        {
            for (std::size_t r = 0; r < rows; ++r)
            {
                m_scaled[r] = m_diagonal[r].value * y[g * rows + r];
            }
            for (std::size_t other = 0; other <= g; ++other)
            {
                CorrelateGroups(cluster, rows, g, other);
            }
        }
        for (std::size_t i = 0; i < columns; ++i)
        {
            m_system[i * columns + i].re += 1;
        }
        FactorSystem(m_system.get(), columns);
        Complexes* x = m_solution.get();
        Complexes* factors = m_scaled.get(); // By group, conjugated
        for (const auto& target : cluster.targets)
        {
            std::fill_n(x, columns, Complexes{});
            x[target.column].re += target.factor;
            Substitute(m_system.get(), columns, x);
            const float* amplitudes = cluster.amplitudes.data();
            for (uint32_t f = cluster.firstFeed; f < cluster.endFeed; ++f, amplitudes += columns)
            {
                for (std::size_t g = 0; g < groups; ++g)
                {
                    Complexes sum{};
                    for (uint32_t j = cluster.groups[g]; j < cluster.groups[g + 1]; ++j)
                    {
                        sum = sum + amplitudes[j] * x[j];
                    }
                    factors[g] = Conjugate(sum);
                }
                for (std::size_t r = m_plan.feeds[f].firstTap - firstTap;
                     r < m_plan.feeds[f].endTap - firstTap;
                     ++r)
                {
                    m_vectors[target.firstTap + r] =
                        m_diagonal[r].value * InnerProduct(factors, y + r, groups, rows);
                }
            }
        }
    }

    CELL_FREE_INLINE void SolveByAntenna(const Cluster& cluster, std::size_t rows)
    {
        const Complexes* h = m_estimates.get();
        for (std::size_t r = 0; r < rows; ++r)
        {
            for (std::size_t s = 0; s <= r; ++s)
            {
                Complexes sum{};
                for (std::size_t j = 0; j < cluster.pilots.size(); ++j)
                {
                    AddProduct(sum, h[j * rows + r], Conjugate(h[j * rows + s]));
                }
                m_system[r * rows + s] = sum;
            }
            m_system[r * rows + r].re += m_diagonal[r].value;
        }
        FactorSystem(m_system.get(), rows);
        for (const auto& target : cluster.targets)
        {
            Complexes* vector = &m_vectors[target.firstTap];
            for (std::size_t r = 0; r < rows; ++r)
            {
                vector[r] = target.factor * h[target.column * rows + r];
            }
            Substitute(m_system.get(), rows, vector);
        }
    }

    const CombiningPlan& m_plan;
    std::vector<Cluster> m_clusters;
    std::vector<Complexes> m_vectors; //!< By tap; those in no cluster stay 0

    // Work space, which is left uninitialised because a bank may live for only a few blocks.
    std::unique_ptr<Complexes[]> m_observations;
    std::unique_ptr<Complexes[]> m_estimates;
    std::unique_ptr<Complexes[]> m_scaled;
    std::unique_ptr<Complexes[]> m_byFeed;
    std::unique_ptr<Reals[]> m_diagonal;
    std::unique_ptr<Complexes[]> m_system;
    std::unique_ptr<Complexes[]> m_solution;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_COMBINER_BANK_H

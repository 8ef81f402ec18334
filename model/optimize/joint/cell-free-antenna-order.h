// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_ANTENNA_ORDER_H
#define CELL_FREE_ANTENNA_ORDER_H

#include "../../base/cell-free-simd-doubles.h"
#include "../../radio/cell-free-scene.h"

#include <memory>

namespace ns3::cellfree
{

/// A user's SINR over its power, as a function of the alpha sums of one of its links.
struct MeritCurve
{
    template <typename Number>
    CELL_FREE_INLINE Number operator()(const Number& t, const Number& q) const
    {
        const Number root = restAmplitude + t * amplitude;
        return root * root / (base + t * (linear + t * quadratic) + q * distortion);
    }

    double restAmplitude; //!< Of the other links
    double amplitude;
    double base;
    double linear;
    double quadratic; //!< Above 0 under pilot contamination
    double distortion;
};

/**
 * An AP's antennas from the finest ADC to the coarsest. Without contamination the SINR is convex in
 * t, and the best set is some of the finest. With it, a small t can be best, which the coarsest
 * give.
 */
class AntennaOrder
{
  public:
    /// One link's antennas, and what they would give its user.
    struct Choice
    {
        AntennaSet antennas;
        AlphaSums sums;
        double merit{0}; //!< The user's SINR over its own power
    };

    /// By AP. Neighbours with the same ADCs share one.
    using OfAps = std::vector<std::shared_ptr<const AntennaOrder>>;

    static OfAps Make(const std::vector<AdcList>& adcs);

    explicit AntennaOrder(const AdcList& adcs);

    double GetCoarsestAlpha() const
    {
        return m_ranked.back().first;
    }

    /// The best of the sets that can be.
    Choice FindBest(const MeritCurve& curve, const AntennaSet& allowed) const
    {
        if (m_tables.empty())
        {
            return Search(curve, allowed);
        }
        const Table& table = m_tables[(allowed & AntennaSet(m_tables.size() - 1)).to_ulong()];
        std::array<double, DOUBLES_WIDTH> merits;
        std::array<double, DOUBLES_WIDTH> ends;
        CallVectorizedExactly([&curve, &table, &merits, &ends] {
            const Doubles fine = curve(LoadDoubles(table.t.data()), LoadDoubles(table.q.data()));
            const Doubles coarse =
                curve(LoadDoubles(&table.t[DOUBLES_WIDTH]), LoadDoubles(&table.q[DOUBLES_WIDTH]));
            const auto takesCoarse = (coarse > fine) & (Broadcast(curve.quadratic) > 0);
            StoreDoubles(takesCoarse ? coarse : fine, merits.data());
            StoreDoubles(takesCoarse ? Broadcast(double{DOUBLES_WIDTH}) : Doubles{}, ends.data());
        });
        std::size_t best = 0;
        double merit = merits[0];
        for (std::size_t i = 1; i < DOUBLES_WIDTH; ++i)
        {
            best = merits[i] > merit ? i : best;
            merit = std::max(merit, merits[i]);
        }
        best += static_cast<int>(ends[best]);
        const double without = curve.restAmplitude * curve.restAmplitude / curve.base;
        return merit > without ? Choice{table.sets[best], {table.t[best], table.q[best]}, merit}
                               : Choice{{}, {}, without};
    }

  private:
    /// The sets of Visit() for one choice of allowed antennas among a few: a vector from either
    /// end, filled up with the empty set.
    struct Table
    {
        static constexpr std::size_t SIZE = 2 * DOUBLES_WIDTH;

        std::array<double, SIZE> t{};
        std::array<double, SIZE> q{};
        std::array<uint8_t, SIZE> sets{};
    };

    /// Calls visit(set, sums) as a set grows from the finest antenna, and then perhaps from the
    /// coarsest.
    template <typename Visitor>
    void Visit(const AntennaSet& allowed, bool fromBothEnds, Visitor visit) const;

    Choice Search(const MeritCurve& curve, const AntennaSet& allowed) const;

    std::vector<std::pair<double, uint32_t>> m_ranked; //!< Alpha and index
    std::vector<Table> m_tables; //!< By the allowed antennas, if the AP has few
};

} // namespace ns3::cellfree

#endif // CELL_FREE_ANTENNA_ORDER_H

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
    CELL_FREE_INLINE Choice FindBest(const MeritCurve& curve, const AntennaSet& allowed) const
    {
        if (m_allAntennas == 0)
        {
            return Search(curve, allowed);
        }
        const Table& table = m_tables[(allowed & AntennaSet(UINT8_MAX)).to_ulong() & m_allAntennas];
        std::pair<std::size_t, double> best;
        CallVectorizedExactly([&curve, &table, &best] { best = table.FindBest(curve); });
        return {table.sets[best.first], {table.t[best.first], table.q[best.first]}, best.second};
    }

  private:
    /// The sets of Visit() for one choice of allowed antennas among a few: a vector from either
    /// end, filled up with the empty set, which is also the last.
    struct Table
    {
        static constexpr std::size_t SIZE = 2 * DOUBLES_WIDTH;

        /// @return its place and its merit
        CELL_FREE_INLINE std::pair<std::size_t, double> FindBest(const MeritCurve& curve) const
        {
            const Doubles fine = curve(LoadDoubles(t.data()), LoadDoubles(q.data()));
            const Doubles coarse =
                curve(LoadDoubles(&t[DOUBLES_WIDTH]), LoadDoubles(&q[DOUBLES_WIDTH]));
            const double without = curve.restAmplitude * curve.restAmplitude / curve.base;

            std::size_t place = SIZE;
            const auto takesCoarse = (coarse > fine) & (Broadcast(curve.quadratic) > 0);
            const Doubles merits = takesCoarse ? coarse : fine;
            const auto places = (takesCoarse & DOUBLES_WIDTH) + decltype(takesCoarse){0, 1, 2, 3};
            const Doubles swapped{merits[1], merits[0], merits[3], merits[2]};
            const Doubles ofPairs = swapped > merits ? swapped : merits;
            const double merit = std::max(without, std::max<double>(ofPairs[0], ofPairs[2]));
            for (std::size_t i = DOUBLES_WIDTH; i-- > 0;)
            {
                place = merits[i] == merit ? places[i] : place;
            }
            return {merit > without ? place : SIZE, merit};
        }

        std::array<double, SIZE + 1> t{};
        std::array<double, SIZE + 1> q{};
        std::array<AntennaSet, SIZE + 1> sets{};
    };

    /// Calls visit(set, sums) as a set grows from the finest antenna, and then perhaps from the
    /// coarsest.
    template <typename Visitor>
    void Visit(const AntennaSet& allowed, bool fromBothEnds, Visitor visit) const;

    Choice Search(const MeritCurve& curve, const AntennaSet& allowed) const;

    std::vector<std::pair<double, uint32_t>> m_ranked; //!< Alpha and index
    std::size_t m_allAntennas{0};                      //!< The last index of m_tables
    std::vector<Table> m_tables; //!< By the allowed antennas, if the AP has few
};

} // namespace ns3::cellfree

#endif // CELL_FREE_ANTENNA_ORDER_H

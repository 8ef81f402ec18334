// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-antenna-choice.h"

#include "../../base/cell-free-simd-doubles.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// Sweeps over more antennas end at this number, since the next round goes on.
constexpr int MAX_SWEEPS = 3;

/// Sums over a set of antennas, or over one set in each element of a vector.
template <typename Number>
struct SumsOf
{
    Number mean;
    Number disturbance;
    Number crossReal;
    Number crossImaginary;
};

using Sums = SumsOf<double>;

/// Adds an antenna, or with a sign of -1 takes it out.
/// @param row the sum of its entries in the form over the set as it was
Sums
Add(const AntennaProblem& problem, const Sums& sums, std::size_t n, double row, double sign = 1)
{
    return {sums.mean + sign * problem.means[n].real(),
            sums.disturbance + 2 * sign * row + problem.form[n * problem.antennas + n],
            sums.crossReal + sign * problem.crosses[n].real(),
            sums.crossImaginary + sign * problem.crosses[n].imag()};
}

/// The merit at a weight of 1.
struct EqualMerit
{
    const AntennaProblem& problem;

    template <typename Number>
    CELL_FREE_INLINE Number operator()(const SumsOf<Number>& sums) const
    {
        const Number mean = problem.restMean.real() + sums.mean;
        const Number apart = problem.restDisturbance + sums.disturbance;
        return mean * mean / (apart * (1 + LEAST_REST_SHARE) + 2 * sums.crossReal + TINY);
    }
};

/// The merit at the best weight: that of the other links, plus that of what they do not explain.
struct WeightedMerit
{
    explicit WeightedMerit(const AntennaProblem& problem)
        : inverse(problem.restDisturbance > TINY ? 1 / problem.restDisturbance : 0),
          ratio(inverse * problem.restMean),
          rest(inverse * std::norm(problem.restMean))
    {
    }

    template <typename Number>
    CELL_FREE_INLINE Number operator()(const SumsOf<Number>& sums) const
    {
        const auto& [mean, disturbance, x, y] = sums;
        const Number left = disturbance - inverse * (x * x + y * y);
        const Number least = LEAST_REST_SHARE * disturbance;
        const Number real = mean - (x * ratio.real() - y * ratio.imag());
        const Number imaginary = x * ratio.imag() + y * ratio.real();
        return rest +
               (real * real + imaginary * imaginary) / ((left > least ? left : least) + TINY);
    }

    double inverse;
    Complex ratio;
    double rest;
};

Complex
FindWeight(const AntennaProblem& problem, const Sums& sums)
{
    const Complex cross{sums.crossReal, sums.crossImaginary};
    const Complex weight =
        problem.restDisturbance > TINY
            ? (problem.restDisturbance * sums.mean - std::conj(Multiply(cross, problem.restMean))) /
                  (sums.disturbance * std::conj(problem.restMean) - cross * sums.mean)
            : sums.mean / sums.disturbance;
    return std::isfinite(std::norm(weight)) ? weight : 1;
}

using SubsetSums = std::array<SumsOf<Doubles>, (1 << MOST_ENUMERATED) / DOUBLES_WIDTH>;

template <typename Merit>
CELL_FREE_INLINE void
Rate(const AntennaProblem& problem,
     const Merit& merit,
     const uint32_t* allowed,
     std::size_t count,
     SubsetSums& subsets,
     SubsetMerits& merits)
{
    // Bit i of a subset's code stands for allowed[i]. A vector holds the codes that differ in the
    // two low bits.
    const auto getEntry = [&](std::size_t i, std::size_t j) {
        return i < count ? problem.form[allowed[i] * problem.antennas + allowed[j]] : 0;
    };
    const std::array<RealsOf<Doubles>, 2> lowBits{{{{0, 1, 0, 1}}, {{0, 0, 1, 1}}}};
    const auto add =
        [&](const SumsOf<Doubles>& sums, std::size_t i, const Doubles& taken, double row) {
            const Sums own = i < count ? Add(problem, {}, allowed[i], row) : Sums{};
            const Doubles rows =
                getEntry(i, 0) * lowBits[0].value + (i > 1 ? getEntry(i, 1) : 0) * lowBits[1].value;
            return SumsOf<Doubles>{sums.mean + taken * own.mean,
                                   sums.disturbance +
                                       taken * (own.disturbance + (i > 0 ? 2 : 0) * rows),
                                   sums.crossReal + taken * own.crossReal,
                                   sums.crossImaginary + taken * own.crossImaginary};
        };
    const Doubles all = Broadcast(1.0);
    subsets[0] = add(add(SumsOf<Doubles>{}, 0, lowBits[0].value, 0), 1, lowBits[1].value, 0);
    subsets[1] = add(subsets[0], 2, all, 0);
    subsets[2] = add(subsets[0], 3, all, 0);
    subsets[3] = add(subsets[1], 3, all, getEntry(3, 2));
    for (std::size_t high = 0; high < subsets.size(); ++high)
    {
        StoreDoubles(merit(subsets[high]), &merits[high * DOUBLES_WIDTH]);
    }
}

template <typename Merit>
CELL_FREE_INLINE Sums
Enumerate(const AntennaProblem& problem,
          const Merit& merit,
          const uint32_t* allowed,
          std::size_t count,
          AntennaChoice& best)
{
    SubsetSums subsets;
    SubsetMerits merits;
    Rate(problem, merit, allowed, count, subsets, merits);
    const std::size_t code =
        std::max_element(merits.begin(), merits.begin() + (1 << count)) - merits.begin();
    best.merit = merits[code];
    for (std::size_t i = 0; i < count; ++i)
    {
        best.antennas[allowed[i]] = ((code >> i) & 1) != 0;
    }
    const auto& chosen = subsets[code / DOUBLES_WIDTH];
    const std::size_t low = code % DOUBLES_WIDTH;
    return {chosen.mean[low],
            chosen.disturbance[low],
            chosen.crossReal[low],
            chosen.crossImaginary[low]};
}

template <typename Merit>
Sums
Sweep(const AntennaProblem& problem,
      const Merit& merit,
      AntennaSet set,
      const AntennaSet& allowed,
      AntennaChoice& best)
{
    const std::size_t size = problem.antennas;
    std::array<double, MAX_ANTENNAS> rows;
    std::copy_n(problem.rows, size, rows.begin());
    Sums sums{};
    for (std::size_t n = 0; n < size; ++n)
    {
        // Each pair is met from both its antennas.
        sums = set[n] ? Add(problem, sums, n, (rows[n] - problem.form[n * size + n]) / 2) : sums;
    }
    std::size_t count = set.count();
    const auto getFlipped = [&](std::size_t n) {
        return set[n] && count == 1 ? Sums{} : Add(problem, sums, n, rows[n], set[n] ? -1 : 1);
    };
    const auto flip = [&](std::size_t n) {
        const double sign = set[n] ? -1 : 1;
        sums = getFlipped(n);
        count = set[n] ? count - 1 : count + 1;
        set.flip(n);
        for (std::size_t q = 0; q < size; ++q)
        {
            rows[q] += sign * problem.form[n * size + q];
        }
    };
    for (std::size_t n = 0; n < size; ++n)
    {
        if (set[n] && !allowed[n])
        {
            flip(n);
        }
    }
    double value = merit(sums);
    double before = -1;
    for (int sweep = 0; sweep < MAX_SWEEPS && value > before; ++sweep)
    {
        before = value;
        for (std::size_t n = 0; n < size; ++n)
        {
            if (allowed[n] && merit(getFlipped(n)) > value)
            {
                flip(n);
                value = merit(sums);
            }
        }
    }
    best = value > best.merit ? AntennaChoice{set, 1, value} : best;
    return sums;
}

template <typename Merit>
AntennaChoice
Choose(const AntennaProblem& problem,
       const Merit& merit,
       const AntennaSet& present,
       const AntennaSet& allowed)
{
    std::array<uint32_t, MAX_ANTENNAS> listed;
    std::size_t count = 0;
    for (uint32_t n = 0; n < problem.antennas; ++n)
    {
        listed[count] = n;
        count += allowed[n] ? 1 : 0;
    }
    AntennaChoice best;
    Sums sums;
    if (count <= MOST_ENUMERATED)
    {
        CallVectorized([&] { sums = Enumerate(problem, merit, listed.data(), count, best); });
    }
    else
    {
        best.merit = merit(Sums{});
        sums = Sweep(problem, merit, present, allowed, best);
    }
    if (problem.isWeighted && best.antennas.any())
    {
        best.weight = FindWeight(problem, sums);
    }
    return best;
}

} // namespace

void
RateSubsets(const AntennaProblem& problem, SubsetMerits& merits)
{
    WithAntennaCount(problem.antennas, [&](auto count) {
        CallVectorized([&] {
            static constexpr std::array<uint32_t, MOST_ENUMERATED> all{0, 1, 2, 3};
            SubsetSums subsets;
            Rate(problem, EqualMerit{problem}, all.data(), count, subsets, merits);
        });
    });
}

AntennaChoice
ChooseAntennas(const AntennaProblem& problem, const AntennaSet& present, const AntennaSet& allowed)
{
    return problem.isWeighted ? Choose(problem, WeightedMerit(problem), present, allowed)
                              : Choose(problem, EqualMerit{problem}, present, allowed);
}

} // namespace ns3::cellfree

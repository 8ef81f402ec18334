// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-antenna-choice.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// All subsets of so many antennas are tried.
constexpr std::size_t MOST_ENUMERATED = 4;

/// Sweeps over more antennas end at this number, since the next round goes on.
constexpr int MAX_SWEEPS = 3;

/// A difference of two sums is at least this share of the larger, whatever the rounding.
constexpr double LEAST_REST_SHARE = 1e-13;

/// Sums over a set of antennas.
struct Sums
{
    double mean;
    double disturbance;
    double crossReal;
    double crossImaginary;
};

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

    double operator()(const Sums& sums) const
    {
        const double mean = problem.restMean.real() + sums.mean;
        const double apart = problem.restDisturbance + sums.disturbance;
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

    double operator()(const Sums& sums) const
    {
        const Complex cross{sums.crossReal, sums.crossImaginary};
        const double unexplained = std::max(sums.disturbance - inverse * std::norm(cross),
                                            LEAST_REST_SHARE * sums.disturbance);
        return rest + std::norm(sums.mean - Multiply(cross, ratio)) / (unexplained + TINY);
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

template <typename Merit>
Sums
Enumerate(const AntennaProblem& problem,
          const Merit& merit,
          const uint32_t* allowed,
          std::size_t count,
          AntennaChoice& best)
{
    // Each antenna doubles the subsets.
    std::array<Sums, 1 << MOST_ENUMERATED> subsets;
    std::array<double, 1 << MOST_ENUMERATED> rows;
    subsets[0] = {};
    rows[0] = 0;
    std::size_t bestCode = 0;
    double bestMerit = best.merit;
    for (std::size_t i = 0; i < count; ++i)
    {
        const double* entries = problem.form + allowed[i] * problem.antennas;
        for (std::size_t j = 0; j < i; ++j)
        {
            for (std::size_t code = 0; code < 1U << j; ++code)
            {
                rows[code + (1U << j)] = rows[code] + entries[allowed[j]];
            }
        }
        for (std::size_t code = 0; code < 1U << i; ++code)
        {
            const std::size_t larger = code + (1U << i);
            subsets[larger] = Add(problem, subsets[code], allowed[i], rows[code]);
            const double value = merit(subsets[larger]);
            bestCode = value > bestMerit ? larger : bestCode;
            bestMerit = std::max(bestMerit, value);
        }
    }
    best.merit = bestMerit;
    for (std::size_t i = 0; i < count; ++i)
    {
        best.antennas[allowed[i]] = ((bestCode >> i) & 1) != 0;
    }
    return subsets[bestCode];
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
    AntennaChoice best{{}, 1, merit({})};
    const Sums sums = count <= MOST_ENUMERATED
                          ? Enumerate(problem, merit, listed.data(), count, best)
                          : Sweep(problem, merit, present, allowed, best);
    if (problem.isWeighted && best.antennas.any())
    {
        best.weight = FindWeight(problem, sums);
    }
    return best;
}

} // namespace

AntennaChoice
ChooseAntennas(const AntennaProblem& problem, const AntennaSet& present, const AntennaSet& allowed)
{
    return problem.isWeighted ? Choose(problem, WeightedMerit(problem), present, allowed)
                              : Choose(problem, EqualMerit{problem}, present, allowed);
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-local-scattering.h"

#include <cmath>

namespace ns3::cellfree
{

namespace
{

/// Terms below this are left out.
constexpr double NEGLIGIBLE = 1e-10;

/// The series' terms of one parity: harmonics of the azimuth by those of the elevation.
Eigen::MatrixXd
Expand(const AngularSpread& spread, double x, int parity)
{
    // A Bessel function dies away once its order passes the argument by a few cube roots of it.
    const int orders = static_cast<int>(x + 9 * std::cbrt(x)) + 4;
    std::vector<double> bessels;
    for (int order = 0; order <= 2 * orders + 1; ++order)
    {
        bessels.push_back(jn(order, x));
    }
    const auto damp = [parity, orders](double deviation) {
        std::vector<double> factors;
        for (int harmonic = parity; harmonic <= 2 * orders + 1; harmonic += 2)
        {
            const double factor = std::exp(-std::pow(harmonic * deviation, 2) / 2);
            if (factor > NEGLIGIBLE)
            {
                factors.push_back(harmonic == 0 ? factor : 2 * factor);
            }
        }
        return factors;
    };
    const std::vector<double> ofAzimuth = damp(spread.azimuth);
    const std::vector<double> ofElevation = damp(spread.elevation);

    Eigen::MatrixXd terms(ofAzimuth.size(), ofElevation.size());
    Eigen::Index rows = 0;
    Eigen::Index columns = 0;
    for (Eigen::Index j = 0; j < terms.cols(); ++j)
    {
        for (Eigen::Index i = 0; i < terms.rows(); ++i)
        {
            const double sign = i < j && (j - i) % 2 == 1 ? -1 : 1;
            terms(i, j) = sign * bessels[i + j + parity] * bessels[std::abs(i - j)] * ofAzimuth[i] *
                          ofElevation[j];
            if (std::abs(terms(i, j)) > NEGLIGIBLE)
            {
                rows = std::max(rows, i + 1);
                columns = j + 1;
            }
        }
    }
    return terms.topLeftCorner(rows, columns);
}

/// Continues the sines or cosines of angles that are one step apart, by Chebyshev's recurrence.
CELL_FREE_INLINE void
FillHarmonics(const Doubles& before,
              const Doubles& first,
              const Doubles& cosineOfStep,
              std::vector<RealsOf<Doubles>>& values)
{
    const Doubles factor = 2 * cosineOfStep;
    Doubles last = before;
    Doubles present = first;
    for (auto& entry : values)
    {
        entry.value = present;
        present = factor * present - last;
        last = entry.value;
    }
}

} // namespace

LocalScattering::LocalScattering(const AngularSpread& spread, std::size_t antennas)
{
    for (int parity = 0; parity < 2; ++parity)
    {
        Series& series = m_series[parity];
        Eigen::Index rows = 0;
        Eigen::Index columns = 0;
        for (std::size_t d = 1; d < antennas; ++d)
        {
            const Eigen::MatrixXd terms = Expand(spread, M_PI_2 * d, parity);
            const Eigen::Index strips =
                (terms.rows() + Strip::RowsAtCompileTime - 1) / Strip::RowsAtCompileTime;
            Eigen::MatrixXd padded =
                Eigen::MatrixXd::Zero(strips * Strip::RowsAtCompileTime, terms.cols());
            padded.topRows(terms.rows()) = terms;
            rows = std::max(rows, padded.rows());
            columns = std::max(columns, padded.cols());
            auto& cut = series.strips.emplace_back();
            for (Eigen::Index first = 0; first < padded.rows(); first += Strip::RowsAtCompileTime)
            {
                Strip strip = padded.middleRows<Strip::RowsAtCompileTime>(first);
                Eigen::Index used = strip.cols();
                while (used > 0 && strip.col(used - 1).cwiseAbs().maxCoeff() <= NEGLIGIBLE)
                {
                    --used;
                }
                cut.emplace_back(strip.leftCols(used));
            }
        }
        series.ofAzimuth.resize(rows);
        series.ofElevation.resize(columns);
    }
}

CELL_FREE_INLINE Doubles
LocalScattering::Series::Sum(std::size_t d) const
{
    constexpr Eigen::Index rows = Strip::RowsAtCompileTime;
    Doubles total{};
    const RealsOf<Doubles>* factor = ofAzimuth.data();
    for (const Strip& strip : strips[d - 1])
    {
        std::array<RealsOf<Doubles>, rows> sums{};
        for (Eigen::Index j = 0; j < strip.cols(); ++j)
        {
            for (Eigen::Index i = 0; i < rows; ++i)
            {
                sums[i].value += strip(i, j) * ofElevation[j].value;
            }
        }
        for (const auto& sum : sums)
        {
            total += sum.value * (factor++)->value;
        }
    }
    return total;
}

void
LocalScattering::Correlate(const Doubles& azimuthSines,
                           const Doubles& elevationCosines,
                           std::size_t antennas,
                           ComplexDoubles* column)
{
    CallVectorized([&] {
        const Doubles azimuthStep = 1 - 2 * azimuthSines * azimuthSines;
        const Doubles elevationStep = 2 * elevationCosines * elevationCosines - 1;
        FillHarmonics(azimuthStep, Broadcast(1.0), azimuthStep, m_series[0].ofAzimuth);
        FillHarmonics(-azimuthSines, azimuthSines, azimuthStep, m_series[1].ofAzimuth);
        FillHarmonics(elevationStep, Broadcast(1.0), elevationStep, m_series[0].ofElevation);
        FillHarmonics(elevationCosines, elevationCosines, elevationStep, m_series[1].ofElevation);
        for (std::size_t d = 1; d < antennas; ++d)
        {
            column[d] = {m_series[0].Sum(d), m_series[1].Sum(d)};
        }
    });
}

} // namespace ns3::cellfree

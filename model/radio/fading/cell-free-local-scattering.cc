// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-local-scattering.h"

#include <cmath>
#include <utility>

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
void
FillHarmonics(double before, double first, double cosineOfStep, Eigen::VectorXd& values)
{
    for (double& value : values)
    {
        value = first;
        first = 2 * cosineOfStep * first - std::exchange(before, first);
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

double
LocalScattering::Series::Sum(std::size_t d) const
{
    using Rows = Eigen::Matrix<double, Strip::RowsAtCompileTime, 1>;
    Rows total = Rows::Zero();
    const double* factors = ofAzimuth.data();
    for (const Strip& strip : strips[d - 1])
    {
        Rows sum = Rows::Zero();
        for (Eigen::Index j = 0; j < strip.cols(); ++j)
        {
            sum += ofElevation[j] * strip.col(j);
        }
        total += sum.cwiseProduct(Rows::Map(factors));
        factors += Strip::RowsAtCompileTime;
    }
    return total.sum();
}

void
LocalScattering::Correlate(double azimuth,
                           double elevation,
                           std::size_t antennas,
                           std::complex<double>* column)
{
    const double sine = std::sin(azimuth);
    const double cosine = std::cos(elevation);
    const double azimuthStep = 1 - 2 * sine * sine;
    const double elevationStep = 2 * cosine * cosine - 1;
    FillHarmonics(azimuthStep, 1, azimuthStep, m_series[0].ofAzimuth);
    FillHarmonics(-sine, sine, azimuthStep, m_series[1].ofAzimuth);
    FillHarmonics(elevationStep, 1, elevationStep, m_series[0].ofElevation);
    FillHarmonics(cosine, cosine, elevationStep, m_series[1].ofElevation);

    column[0] = 1;
    for (std::size_t d = 1; d < antennas; ++d)
    {
        column[d] = {m_series[0].Sum(d), m_series[1].Sum(d)};
    }
}

} // namespace ns3::cellfree

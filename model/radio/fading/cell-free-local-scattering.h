// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LOCAL_SCATTERING_H
#define CELL_FREE_LOCAL_SCATTERING_H

#include "ns3/cell-free-fading.h"

#include <array>
#include <complex>
#include <vector>

namespace ns3::cellfree
{

/**
 * The correlation between antennas d places apart, E exp(j pi d sin(phi + delta) cos(theta +
 * epsilon)) for Gaussian delta and epsilon.
 *
 * The product in the exponent is a sum of two sines. The Jacobi-Anger expansion of each makes it a
 * Fourier series in phi and theta, in which the mean over a Gaussian only damps each term.
 */
class LocalScattering
{
  public:
    /// @param antennas the most that an AP has
    LocalScattering(const AngularSpread& spread, std::size_t antennas);

    /// Writes the correlations for d from 0 to antennas - 1.
    void Correlate(double azimuth,
                   double elevation,
                   std::size_t antennas,
                   std::complex<double>* column);

  private:
    /// By d - 1: the coefficients of the even harmonics, which give the real part, and of the odd
    /// ones.
    std::vector<std::array<Eigen::MatrixXd, 2>> m_series;
    std::array<Eigen::VectorXd, 2> m_ofAzimuth;   //!< cos(2 i phi), and sin((2 i + 1) phi)
    std::array<Eigen::VectorXd, 2> m_ofElevation; //!< cos(2 i theta), and cos((2 i + 1) theta)
};

} // namespace ns3::cellfree

#endif // CELL_FREE_LOCAL_SCATTERING_H

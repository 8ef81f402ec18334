// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LOCAL_SCATTERING_H
#define CELL_FREE_LOCAL_SCATTERING_H

#include "../../base/cell-free-simd-doubles.h"

#include "ns3/cell-free-fading.h"

#include <array>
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

    /// Writes the correlations of a few links, for d from 1 to antennas - 1.
    void Correlate(const Doubles& azimuthSines,
                   const Doubles& elevationCosines,
                   std::size_t antennas,
                   ComplexDoubles* column);

  private:
    /// The coefficients of a few harmonics of the azimuth, by those of the elevation.
    using Strip = Eigen::Matrix<double, 4, Eigen::Dynamic, Eigen::DontAlign>;

    /// The even harmonics give the real part, and the odd ones the imaginary part.
    struct Series
    {
        Doubles Sum(std::size_t d) const;

        std::vector<std::vector<Strip>> strips;    //!< By d - 1
        std::vector<RealsOf<Doubles>> ofAzimuth;   //!< cos(2 i phi), or sin((2 i + 1) phi)
        std::vector<RealsOf<Doubles>> ofElevation; //!< cos(2 i theta), or cos((2 i + 1) theta)
    };

    std::array<Series, 2> m_series;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_LOCAL_SCATTERING_H

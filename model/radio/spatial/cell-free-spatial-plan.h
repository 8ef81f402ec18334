// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SPATIAL_PLAN_H
#define CELL_FREE_SPATIAL_PLAN_H

#include "../../base/cell-free-simd.h"
#include "../combining/cell-free-combining-plan.h"

namespace ns3::cellfree
{

using FloatComplex = std::complex<float>;

/// sum += a b
CELL_FREE_INLINE void
AddProduct(Complexes& sum, const FloatComplex& a, const Complexes& b)
{
    sum = {sum.re + a.real() * b.re - a.imag() * b.im, sum.im + a.real() * b.im + a.imag() * b.re};
}

/// Rounds to single precision, and to 0 where a power would leave its range.
inline FloatComplex
ToFloat(const Complex& value)
{
    constexpr double smallestPower = 1e-18;
    return std::norm(value) < smallestPower ? FloatComplex() : FloatComplex(value);
}

/**
 * A scene with shapes laid out for a combiner or precoder. Units are those of CombiningPlan, and
 * all that concerns a sender has its power taken in.
 *
 * A table of matrices has an N by N one, row by row, for each AP and then each of its entries. A
 * Hermitian matrix is packed into reals: the real parts on and under the diagonal, and the
 * imaginary part of entry (p, q) under it at (q, p).
 */
struct SpatialPlan
{
    /// The linear MMSE estimators for some covariances R.
    struct Estimators
    {
        std::vector<FloatComplex>
            factors; //!< By pilot: Cholesky's L of the despread pilot's covariance
        std::vector<FloatComplex> fromWhite; //!< By sender: the estimate over L^-1 y
        std::vector<float> errors;           //!< By sender, packed: R - G
        std::vector<float> floors;           //!< By age, packed: E for all who send
    };

    /// @param source must have shapes, and outlive the plan
    SpatialPlan(const Scene& source, bool isUplink);

    /// The estimators that the APs and the CPU use.
    Estimators Believe() const;
    /// Those of the true scattered parts, which give the channels' means if the direct parts are
    /// known.
    Estimators EstimateScatter() const;

    /// The first column of a sender's true scattered covariance, over its gain.
    void GetScatter(uint32_t ap, uint32_t sender, std::vector<Complex>& column) const;
    /// The true direct parts at a phase of 0 and full power, by antenna and then sender; empty
    /// without K-factors.
    std::vector<FloatComplex> ListDirectParts() const;

    std::size_t CountAntennas(uint32_t ap) const
    {
        return firstAntenna[ap + 1] - firstAntenna[ap];
    }

    /// Where a matrix starts, in a table with so many entries for each AP.
    std::size_t Locate(uint32_t ap, std::size_t entry, std::size_t entries) const
    {
        return firstSquare[ap] * entries + entry * CountAntennas(ap) * CountAntennas(ap);
    }

    const Scene& scene;
    bool uplink;
    CombiningPlan layout; //!< With whole APs, and no statistics
    const BlockAges& ages;
    float pilotAmplitude;                  //!< Of a despread pilot, over a full-power symbol
    std::vector<float> kept;               //!< By age, then sender: r^2
    std::vector<std::size_t> firstAntenna; //!< By AP, and then the end
    std::vector<std::size_t> firstSquare;  //!< The same for sums of N^2
};

/// Adds a multiple of a Hermitian Toeplitz matrix to a packed one.
void AddPackedToeplitz(double factor, const Complex* column, std::size_t size, double* packed);

} // namespace ns3::cellfree

#endif // CELL_FREE_SPATIAL_PLAN_H

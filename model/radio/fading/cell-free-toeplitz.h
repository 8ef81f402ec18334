// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TOEPLITZ_H
#define CELL_FREE_TOEPLITZ_H

#include "cell-free-channel-shapes.h"

namespace ns3::cellfree
{

/// a b, without the standard product's slow care for infinities.
inline Complex
Multiply(const Complex& a, const Complex& b)
{
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// conj(a) b
inline Complex
MultiplyConjugate(const Complex& a, const Complex& b)
{
    return Multiply(std::conj(a), b);
}

/// Calls work(antennas), with a constant for the default count, so that its short loops are
/// unrolled.
template <typename Work>
auto
WithAntennaCount(std::size_t antennas, Work work)
{
    constexpr std::size_t usual = 4;
    return antennas == usual ? work(std::integral_constant<std::size_t, usual>()) : work(antennas);
}

/// The room that work of WithAntennaCount() needs, by the type of the count that it gets.
template <typename Count>
constexpr std::size_t MOST_ANTENNAS_OF = Count{} > 0 ? Count{} : MAX_ANTENNAS;

/// An entry of the Hermitian Toeplitz matrix with this first column.
inline Complex
GetToeplitzEntry(const Complex* column, std::size_t p, std::size_t q)
{
    return p >= q ? column[p - q] : std::conj(column[q - p]);
}

/**
 * A sum of Hermitian Toeplitz matrices, such as the covariance of a despread pilot, and its
 * Cholesky factor L. It serves where Eigen's overhead on a 4 by 4 matrix of dynamic size would
 * dominate. Matrices are square, and stored row by row.
 */
class ToeplitzSystem
{
  public:
    /// Starts as this multiple of the identity.
    void Reset(std::size_t size, double diagonal = 1);
    void Add(double factor, const Complex* column);
    /// Call it after the last Add(). The matrix may be singular only if it started from 0.
    void Factor();

    /// An entry of L on or under its diagonal.
    const Complex& GetFactor(std::size_t p, std::size_t q) const
    {
        return m_factor[p * m_size + q];
    }

    /// Sets result to L^-1 times a multiple of the Toeplitz matrix with this first column.
    void Whiten(double factor, const Complex* column, Complex* result) const;
    /// Sets result to the same with the inverse of the whole matrix.
    void Solve(double factor, const Complex* column, Complex* result) const;

  private:
    /// Substitutes forward through L, and then perhaps back through its adjoint.
    template <bool GOES_BACK>
    void Substitute(double factor, const Complex* column, Complex* result) const;

    std::size_t m_size{0};
    double m_diagonal{1};
    std::vector<Complex> m_column;
    std::vector<Complex> m_factor;
    std::vector<double> m_inverses; //!< Of L's diagonal
};

} // namespace ns3::cellfree

#endif // CELL_FREE_TOEPLITZ_H

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-toeplitz.h"

#include "../../base/cell-free-simd-doubles.h"

namespace ns3::cellfree
{

void
ToeplitzSystem::Reset(std::size_t size, double diagonal)
{
    m_size = size;
    m_diagonal = diagonal;
    m_column.assign(size, 0);
    m_column[0] = diagonal;
    m_factor.resize(size * size);
    m_inverses.resize(size);
}

void
ToeplitzSystem::Add(double factor, const Complex* column)
{
    WithAntennaCount(m_size, [&](auto size) {
        Complex* __restrict sums = m_column.data();
        for (std::size_t d = 0; d < size; ++d)
        {
            sums[d] += factor * column[d];
        }
    });
}

void
ToeplitzSystem::Factor()
{
    // A narrow spread leaves directions with no power, whose pivots would be rounding alone.
    constexpr double loading = 1e-10;
    const double added = m_diagonal > 0 ? 0 : loading * m_column[0].real();
    WithAntennaCount(m_size, [&](auto size) {
        for (std::size_t p = 0; p < size; ++p)
        {
            Complex* row = &m_factor[p * size];
            double pivot = m_column[0].real() + added;
            for (std::size_t q = 0; q < p; ++q)
            {
                Complex sum = m_column[p - q];
                for (std::size_t j = 0; j < q; ++j)
                {
                    sum -= MultiplyConjugate(m_factor[q * size + j], row[j]);
                }
                row[q] = sum * m_inverses[q];
                pivot -= std::norm(row[q]);
            }
            const double root = std::sqrt(std::max(pivot, m_diagonal + added));
            row[p] = root;
            m_inverses[p] = root > 0 ? 1 / root : 0;
        }
    });
}

template <bool GOES_BACK>
void
ToeplitzSystem::Substitute(double factor, const Complex* column, Complex* result) const
{
    // Each element of a vector takes one column of the result.
    const auto solve = [&](auto size, std::size_t first, ComplexDoubles* __restrict rows) {
        for (std::size_t p = 0; p < size; ++p)
        {
            ComplexDoubles sum =
                Broadcast(factor) * GatherComplexes([&](std::size_t i) {
                    return GetToeplitzEntry(column, p, std::min(first + i, size - 1));
                });
            for (std::size_t j = 0; j < p; ++j)
            {
                AddProduct(sum, Broadcast(-m_factor[p * size + j]), rows[j]);
            }
            rows[p] = Broadcast(m_inverses[p]) * sum;
        }
        for (std::size_t p = size; GOES_BACK && p-- > 0;)
        {
            ComplexDoubles sum = rows[p];
            for (std::size_t j = p + 1; j < size; ++j)
            {
                AddProduct(sum, Broadcast(-std::conj(m_factor[j * size + p])), rows[j]);
            }
            rows[p] = Broadcast(m_inverses[p]) * sum;
        }
        for (std::size_t p = 0; p < size; ++p)
        {
            for (std::size_t i = 0; i < DOUBLES_WIDTH && first + i < size; ++i)
            {
                result[p * size + first + i] = GetElement(rows[p], i);
            }
        }
    };
    WithAntennaCount(m_size, [&](auto size) {
        CallVectorized([&] {
            std::array<ComplexDoubles, MOST_ANTENNAS_OF<decltype(size)>> rows;
            for (std::size_t first = 0; first < size; first += DOUBLES_WIDTH)
            {
                solve(size, first, rows.data());
            }
        });
    });
}

void
ToeplitzSystem::Whiten(double factor, const Complex* column, Complex* result) const
{
    Substitute<false>(factor, column, result);
}

void
ToeplitzSystem::Solve(double factor, const Complex* column, Complex* result) const
{
    Substitute<true>(factor, column, result);
}

} // namespace ns3::cellfree

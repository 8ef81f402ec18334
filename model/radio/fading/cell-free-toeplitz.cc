// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-toeplitz.h"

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
    for (std::size_t d = 0; d < m_size; ++d)
    {
        m_column[d] += factor * column[d];
    }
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

void
ToeplitzSystem::Whiten(double factor, const Complex* column, Complex* result) const
{
    WithAntennaCount(m_size, [&](auto size) {
        for (std::size_t p = 0; p < size; ++p)
        {
            for (std::size_t q = 0; q < size; ++q)
            {
                Complex sum = factor * GetToeplitzEntry(column, p, q);
                for (std::size_t j = 0; j < p; ++j)
                {
                    sum -= Multiply(m_factor[p * size + j], result[j * size + q]);
                }
                result[p * size + q] = sum * m_inverses[p];
            }
        }
    });
}

void
ToeplitzSystem::Solve(double factor, const Complex* column, Complex* result) const
{
    Whiten(factor, column, result);
    WithAntennaCount(m_size, [&](auto size) {
        for (std::size_t p = size; p-- > 0;)
        {
            for (std::size_t q = 0; q < size; ++q)
            {
                Complex sum = result[p * size + q];
                for (std::size_t j = p + 1; j < size; ++j)
                {
                    sum -= MultiplyConjugate(m_factor[j * size + p], result[j * size + q]);
                }
                result[p * size + q] = sum * m_inverses[p];
            }
        }
    });
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-code-model.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

CodeModel::CodeModel(double gapDb)
    : m_gapFactor(std::pow(10, -gapDb / 10))
{
}

Information
CodeModel::Gather(uint32_t order, double symbols, double sinr) const
{
    const Information each = GetQamInformation(order, sinr * m_gapFactor);
    return {symbols * each.mean, symbols * each.variance};
}

double
CodeModel::GetFailure(double bits, const Information& gathered)
{
    if (gathered.variance <= 0)
    {
        return gathered.mean >= bits ? 0 : 1;
    }
    const double codeBlocks = std::max(std::ceil(bits / MOST_CODE_BLOCK_BITS), 1.0);
    const double each =
        std::erfc((gathered.mean - bits) / std::sqrt(2 * codeBlocks * gathered.variance)) / 2;
    return -std::expm1(codeBlocks * std::log1p(-each));
}

double
CodeModel::GetFailure(const Mcs& mcs, double bits, double sinr) const
{
    return GetFailure(bits, Gather(mcs.order, bits / mcs.GetSe(), sinr));
}

double
CodeModel::FindSinr(const Mcs& mcs, double bits, double failure) const
{
    // Starting near Shannon's limit spares most of the grid its quadrature.
    constexpr double stride = 1.5;
    constexpr int mostStrides = 100;
    constexpr int halvings = 20;
    double low = (std::exp2(mcs.GetSe()) - 1) / m_gapFactor;
    for (int i = 0; i < mostStrides && GetFailure(mcs, bits, low) <= failure; ++i)
    {
        low /= stride;
    }
    for (int i = 0; i < mostStrides && GetFailure(mcs, bits, low * stride) > failure; ++i)
    {
        low *= stride;
    }
    double high = low * stride;
    for (int i = 0; i < halvings; ++i)
    {
        const double middle = std::sqrt(low * high);
        (GetFailure(mcs, bits, middle) > failure ? low : high) = middle;
    }
    return high;
}

} // namespace ns3::cellfree

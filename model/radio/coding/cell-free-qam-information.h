// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_QAM_INFORMATION_H
#define CELL_FREE_QAM_INFORMATION_H

#include <cstdint>

namespace ns3::cellfree
{

/// The information density of one symbol under bit-wise decoding.
struct Information
{
    double mean;     //!< C, in bits
    double variance; //!< V, in bits squared
};

/**
 * For Gray-mapped square QAM in Gaussian noise. It interpolates values that are found by quadrature
 * at first use.
 * @param order 2, 4, 6 or 8 bits a symbol
 * @param sinr linear
 */
Information GetQamInformation(uint32_t order, double sinr);

} // namespace ns3::cellfree

#endif // CELL_FREE_QAM_INFORMATION_H

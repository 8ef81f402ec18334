// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CODE_MODEL_H
#define CELL_FREE_CODE_MODEL_H

#include "cell-free-mcs.h"
#include "cell-free-qam-information.h"

namespace ns3::cellfree
{

/**
 * When a transport block of 5G NR fails, by the normal approximation: a code block of b information
 * bits and n symbols fails with the probability Q((n C - b) / sqrt(n V)), at the SINR less a gap.
 */
class CodeModel
{
  public:
    /// The gap that fits simulations of NR's LDPC codes best.
    static constexpr double FITTED_GAP_DB = 0.95;
    /// A longer transport block is cut into equal code blocks, and fails if one of them does.
    static constexpr double MOST_CODE_BLOCK_BITS = 8448;

    explicit CodeModel(double gapDb);

    /// n C and n V of so many symbols. Those of a block's transmissions add up under incremental
    /// redundancy.
    Information Gather(uint32_t order, double symbols, double sinr) const;
    /// The probability that a transport block of so many bits fails.
    static double GetFailure(double bits, const Information& gathered);
    /// The same for a first transmission.
    double GetFailure(const Mcs& mcs, double bits, double sinr) const;
    /// The linear SINR at which a first transmission fails with this probability.
    double FindSinr(const Mcs& mcs, double bits, double failure) const;

  private:
    double m_gapFactor;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_CODE_MODEL_H

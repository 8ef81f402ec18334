// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_BLOCK_AGES_H
#define CELL_FREE_BLOCK_AGES_H

#include "ns3/cell-free-radio-parameters.h"

namespace ns3::cellfree
{

/// The cycles of the Doppler shift in a block, for Fading::dopplerCycles. @param speed in m/s
double CountDopplerCycles(double speed, double carrierHz, double blockSeconds);

/**
 * The few data samples that stand for a whole block in the mean of se, and each user's correlation
 * r between its channel there and at the pilot. Without ageing there is one age, with r = 1.
 */
class BlockAges
{
  public:
    BlockAges() = default;
    /// @param dopplerCycles see Fading
    BlockAges(const RealVector& dopplerCycles, const RadioParameters& radio);

    bool IsAgeing() const
    {
        return m_correlations.size() > 0;
    }

    std::size_t GetCount() const
    {
        return m_shares.size();
    }

    /// The share of the block's data samples that an age stands for.
    double GetShare(std::size_t age) const
    {
        return m_shares[age];
    }

    /// r, which is negative after the first zero of the Bessel function.
    double GetCorrelation(uint32_t user, std::size_t age) const
    {
        return IsAgeing() ? m_correlations(age, user) : 1;
    }

    /// r^2, the share of the channel's power that the pilot still tells of.
    double GetKept(uint32_t user, std::size_t age) const
    {
        return GetCorrelation(user, age) * GetCorrelation(user, age);
    }

    /// The SINR that counts, 2^se - 1. @param getSinr gives the SINR at an age
    template <typename Function>
    double Average(Function getSinr) const
    {
        if (!IsAgeing())
        {
            return getSinr(0);
        }
        double nats = 0;
        for (std::size_t age = 0; age < m_shares.size(); ++age)
        {
            nats += m_shares[age] * std::log1p(getSinr(age));
        }
        return std::expm1(nats);
    }

  private:
    std::vector<double> m_shares{1};
    RealMatrix m_correlations; //!< Ages by users
};

} // namespace ns3::cellfree

#endif // CELL_FREE_BLOCK_AGES_H

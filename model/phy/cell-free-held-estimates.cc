// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-held-estimates.h"

#include "ns3/simulator.h"

#include <cmath>

namespace ns3::cellfree
{

namespace
{

// Both shares lie just above what the default sounding's noise does.
constexpr double PAIR_SHARE = 0.25; //!< Of one gain and its noise
constexpr double USER_SHARE = 0.1;  //!< Of the sum of a user's gains, and the noise
constexpr int64_t LIFETIME_MS = 100;

} // namespace

bool
HeldEstimates::HaveMoved(const RealMatrix& present, double noiseGain) const
{
    for (Eigen::Index k = 0; k < present.cols(); ++k)
    {
        const auto now = present.col(k).array();
        const auto held = m_held.col(k).array();
        if (((now - held).abs() - PAIR_SHARE * held).maxCoeff() > PAIR_SHARE * noiseGain ||
            std::abs(now.sum() - m_sums[k]) > USER_SHARE * (m_sums[k] + noiseGain))
        {
            return true;
        }
    }
    return false;
}

const RealMatrix&
HeldEstimates::Get(const RealMatrix& present, double noiseGain, uint64_t revision)
{
    if (revision != m_revision || Simulator::Now() >= m_expiry || HaveMoved(present, noiseGain))
    {
        m_held = present;
        m_sums = present.colwise().sum();
        m_revision = revision;
        m_expiry = Simulator::Now() + MilliSeconds(LIFETIME_MS);
    }
    return m_held;
}

} // namespace ns3::cellfree

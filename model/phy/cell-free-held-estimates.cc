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
    const Eigen::Index aps = present.rows();
    for (Eigen::Index k = 0; k < present.cols(); ++k)
    {
        const double* now = present.col(k).data();
        const double* held = m_held.col(k).data();
        double sum = noiseGain;
        double change = 0;
        for (Eigen::Index m = 0; m < aps; ++m)
        {
            if (std::abs(now[m] - held[m]) > PAIR_SHARE * (held[m] + noiseGain))
            {
                return true;
            }
            sum += held[m];
            change += now[m] - held[m];
        }
        if (std::abs(change) > USER_SHARE * sum)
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
        m_revision = revision;
        m_expiry = Simulator::Now() + MilliSeconds(LIFETIME_MS);
    }
    return m_held;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PILOT_ESTIMATOR_H
#define CELL_FREE_PILOT_ESTIMATOR_H

#include "cell-free-toeplitz.h"

namespace ns3::cellfree
{

/**
 * The linear MMSE estimators of one AP and one pilot, for given gains. The despread pilot y has
 * noise of power 1 and the covariance Psi = I + pilotSnr (sum of R), and h is sqrt(pilotSnr) R
 * Psi^-1 y.
 */
class PilotEstimator
{
  public:
    /// The arguments must outlive this object. @param pilotSnr see GetPilotSnr()
    PilotEstimator(const ChannelShapes& shapes, const RealMatrix& gains, double pilotSnr);

    /// @param users those on the pilot
    void Observe(uint32_t ap, std::size_t antennas, const std::vector<uint32_t>& users);
    /// The matrix F = sqrt(pilotSnr) Psi^-1 R, row by row and until the next call. h is F^H y.
    const Complex* GetFilter(uint32_t user);
    /// gamma, the trace of the estimate's covariance over the number of antennas.
    double GetVariance(uint32_t user);

  private:
    const ChannelShapes& m_shapes;
    const RealMatrix& m_gains;
    double m_pilotSnr;
    uint32_t m_ap{0};
    std::size_t m_antennas{0};
    ToeplitzSystem m_covariance;
    std::vector<Complex> m_result;
};

/// For each pilot, the users that have it.
std::vector<std::vector<uint32_t>> GroupByPilot(const std::vector<uint32_t>& pilots,
                                                uint32_t pilotLength);

} // namespace ns3::cellfree

#endif // CELL_FREE_PILOT_ESTIMATOR_H

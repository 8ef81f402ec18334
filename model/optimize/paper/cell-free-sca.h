// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SCA_H
#define CELL_FREE_SCA_H

#include "../cell-free-link-model.h"

#include <Eigen/Cholesky>

namespace ns3::cellfree
{

/**
 * The paper's Algorithm 2: weighted sum se over the powers, by successive convex approximation
 * with single condensation. It keeps its work space between calls.
 */
class Sca
{
  public:
    /**
     * @param tolerance stop when an iteration adds less than this share to the sum
     * @param power the start, and then the result
     * @return the sum at the start and after each iteration, valid until the next call
     */
    const std::vector<double>& Run(const Coupling& coupling,
                                   const RealVector& weights,
                                   double tolerance,
                                   RealVector& power);

    /**
     * The geometric program of one iteration, in x = log(power): minimises
     * sum_k weights_k log(1 + leakage_k . power) - exponents . x by projected Newton steps.
     */
    void SolveGp(const Coupling& coupling,
                 const RealVector& weights,
                 const RealVector& exponents,
                 RealVector& power);

  private:
    /// Sets m_step, and returns the decrease that it promises.
    double FindNewtonStep(const Coupling& coupling,
                          const RealVector& weights,
                          const RealVector& exponents,
                          const RealVector& power);

    std::vector<double> m_history;
    std::vector<uint32_t> m_free;
    RealVector m_exponents;
    RealVector m_disturbance;
    RealVector m_gradient;
    RealVector m_step;
    RealVector m_trial;
    RealVector m_trialDisturbance;
    RealMatrix m_shares;
    RealMatrix m_hessian;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SCA_H

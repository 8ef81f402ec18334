// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_POWER_CONTROL_H
#define CELL_FREE_POWER_CONTROL_H

#include "cell-free-link-model.h"
#include "cell-free-objective-function.h"

namespace ns3::cellfree
{

/// The powers for a fixed selection under any objective, by fixed-point iterations.
class PowerControl
{
  public:
    /// @param objective must outlive this object
    explicit PowerControl(const ObjectiveFunction& objective);

    /**
     * Improves the powers, and never worsens them. If the targets cannot all be met, it raises the
     * user that is furthest from its own.
     * @param tolerance the relative gain at which to stop
     */
    void Improve(const Coupling& coupling, double tolerance, RealVector& power);

    /// Takes all power from users with a trace of it, where that is no worse.
    void SilenceWeakUsers(const Coupling& coupling, RealVector& power) const;

    /// After Improve(): what each user's log SINR is worth beyond its own utility.
    const RealVector& GetMultipliers() const;

  private:
    /// Maximises the sum of the utilities.
    void Climb(const Coupling& coupling, double tolerance, RealVector& power);

    /// The same under the targets, given powers that meet them.
    void ClimbAboveTargets(const Coupling& coupling, const RealVector& feasible, RealVector& power);

    /// Maximises the smallest ratio of SINR to level.
    void Equalize(const Coupling& coupling,
                  const RealVector& levels,
                  double tolerance,
                  RealVector& power);

    /// After Equalize(): how much the common ratio depends on each user.
    void FindBottlenecks(const Coupling& coupling,
                         const RealVector& levels,
                         const RealVector& power);

    /// Sets m_disturbance and m_sinr, and rates them.
    Score Observe(const Coupling& coupling, const RealVector& power);

    /// After Observe(): sets m_wanted, the powers at which each user's gain meets the others' loss.
    void FindWantedPowers(const Coupling& coupling);

    const ObjectiveFunction& m_objective;
    RealVector m_multipliers;
    RealVector m_disturbance;
    RealVector m_sinr;
    RealVector m_slopes;
    RealVector m_wanted;
    RealVector m_trial;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_POWER_CONTROL_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_BEAM_MOMENTS_H
#define CELL_FREE_BEAM_MOMENTS_H

#include "cell-free-combining-plan.h"

namespace ns3::cellfree
{

/// What one beam brings to each receiver, which is a sender of the plan, over the noise at a user's
/// power.
struct BeamReach
{
    ComplexVector means;  //!< Of the channel through the beam
    RealVector variances; //!< About those
    RealVector stale;     //!< Its mean power through a channel that is independent of the pilots
};

/// The moments of a plan's precoding vectors, before they get their powers.
class BeamMoments
{
  public:
    virtual ~BeamMoments() = default;

    virtual const CombiningPlan& GetPlan() const = 0;
    /// The mean squared norm of a feed's part of its vector.
    virtual double GetNorm(uint32_t feed) const = 0;
    /**
     * Adds a multiple of one vector to its beam. A local vector has one feed, and a central one all
     * of its sender's.
     * @param feed its first
     */
    virtual void AddReach(uint32_t feed, double scale, BeamReach& reach) const = 0;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_BEAM_MOMENTS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_AWAKE_MODEL_H
#define CELL_FREE_AWAKE_MODEL_H

#include "cell-free-rough-uplink.h"

namespace ns3::cellfree
{

/// Rates the points of the search for the least draw by the rough SINRs, which real ones correct.
class AwakeModel
{
  public:
    /// @param demands must outlive the model
    explicit AwakeModel(const Demands& demands);

    /**
     * Finds a point's links, powers, reach and draw.
     * @param wanted it may stop early at a reach that is certain to stay below this
     */
    void Rate(AwakeSet& point, double wanted = 0);

    /// The allocation of a point that has been rated, with weights of 1.
    Allocation Export(const AwakeSet& point) const;

    /// Corrects the rough SINRs by the real ones of a point, which go by the problem's users.
    void Calibrate(AwakeSet& point, const RealVector& uplink, const RealVector& downlink);

  private:
    /// Brings the shape to equal ratios of SINR to target. @return the least of them
    double Equalize(AwakeSet& point, double wanted);
    /// Lowers each power to what its target needs.
    void Economize(AwakeSet& point);
    void AddDraws(AwakeSet& point) const;

    const Demands& m_demands;
    const PowerModel& m_powerModel;
    RoughUplink m_uplink;
    RealVector m_downlinkCorrections;
    RealVector m_trial;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_AWAKE_MODEL_H

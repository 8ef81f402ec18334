// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MCS_GATE_H
#define CELL_FREE_MCS_GATE_H

#include "../phy/cell-free-slot-phy.h"

namespace ns3::cellfree
{

/// Keeps users that are below the lowest MCS out of a slot, where they would only disturb the
/// others.
class McsGate
{
  public:
    /// @param phy must outlive the gate
    explicit McsGate(SlotPhy& phy);

    /**
     * Takes users out, the weakest first, until the CPU expects each that is left to reach the
     * SINR.
     * @param active by user
     */
    void Admit(LinkDirection direction, double leastSinr, std::vector<bool>& active);

    /// Whether a user was lately found to be too weak even alone.
    bool IsHopeless(LinkDirection direction, uint32_t user) const;
    /// Whether a user was taken out of the last slot for which it was picked.
    bool WasKeptOut(LinkDirection direction, uint32_t user) const;
    /// Call it when an allocation takes effect.
    void Forget();

  private:
    struct Verdict
    {
        bool keptOut{false};
        bool hopeless{false};
        Time expiry; //!< Of hopeless, whether it is true or not
    };

    void KeepOut(LinkDirection direction, uint32_t user, double leastSinr);

    SlotPhy& m_phy;
    PerDirection<std::vector<Verdict>> m_verdicts;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_MCS_GATE_H

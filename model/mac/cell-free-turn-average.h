// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TURN_AVERAGE_H
#define CELL_FREE_TURN_AVERAGE_H

#include "../phy/cell-free-radio-state.h"
#include "../radio/cell-free-turns.h"

namespace ns3::cellfree
{

/// The users' bit rates without samples, if they take equal turns. It keeps the last of each
/// direction.
class TurnAverage
{
  public:
    /// @param state must outlive this object
    explicit TurnAverage(const RadioState& state);

    /// The turns of the users that are on and served. There must be an allocation.
    Turns GetTurns(LinkDirection direction, uint32_t usersPerSlot) const;

    /// @return by user, in bit/s over all slots
    RealVector Get(LinkDirection direction,
                   const Turns& turns,
                   const RealMatrix& gains,
                   const ChannelShapes* shapes);

  private:
    struct Result
    {
        uint64_t revision{0};
        uint64_t shapes{0};
        RealVector shares;
        RealMatrix gains;
        RealVector rates;
    };

    const RadioState& m_state;
    PerDirection<Result> m_results;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_TURN_AVERAGE_H

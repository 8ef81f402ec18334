// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_AMPLIFIERS_H
#define CELL_FREE_AMPLIFIERS_H

#include "cell-free-draw-meter.h"
#include "cell-free-radio-state.h"

namespace ns3::cellfree
{

/// Turns what the users and the APs send into draws, averaged over each slot or turn of sounding.
class Amplifiers
{
  public:
    /// Both must outlive this object.
    Amplifiers(const RadioState& state, DrawMeter& meter);

    /// Whether there is an efficiency. Without one, nothing here draws.
    bool Count() const;

    /**
     * A slot begins, and the last one ends.
     * @param users by user, whether it has a transport block
     * @param dataShare of the slot's data samples, those that sounding has left
     * @param radiatedShares by AP, of its power; empty in the uplink
     */
    void BeginSlot(LinkDirection direction,
                   const std::vector<bool>& users,
                   double dataShare,
                   const RealVector& radiatedShares);

    /// No slot follows the last.
    void Rest();

    /// The users from first up to end send so many pilot samples, over a time that begins now.
    void Sound(uint32_t first, uint32_t end, double samples, Time duration);

    /// Ends the draw of a user that has been switched off.
    void Silence(uint32_t user);

  private:
    /// Adds a turn with this draw, or with a count of -1 takes it away.
    void CountTurn(uint32_t first, uint32_t end, double watts, int count);

    const RadioState& m_state;
    DrawMeter& m_meter;
    std::vector<int> m_turns; //!< By user, those on the air
};

} // namespace ns3::cellfree

#endif // CELL_FREE_AMPLIFIERS_H

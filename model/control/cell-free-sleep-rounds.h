// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SLEEP_ROUNDS_H
#define CELL_FREE_SLEEP_ROUNDS_H

#include "cell-free-control-port.h"

namespace ns3::cellfree
{

/**
 * Wakes sleeping APs now and then, a group at a time, for a round: all turns of sounding, back to
 * back. An AP wakes on its cheapest antenna, and listens on all.
 */
class SleepRounds
{
  public:
    /// Starts with a round for all APs. @param sound runs the turn with this number
    SleepRounds(ControlPort& port,
                uint32_t turns,
                Time turnDuration,
                std::function<void(uint32_t)> sound);

    /// The longest time between the rounds of an AP that sleeps.
    Time GetLongestGap() const;

    /// Gives the APs that are awake a round.
    void Refresh();

    /// Calls a round for each AP that has come on since the last look, and for all if a user has.
    void LookForNewcomers();

    /// Ends the rounds, and lets the APs sleep.
    void Stop();

  private:
    void CallGroup(uint32_t group);

    /// Wakes those that are due, unless a round is under way.
    void Wake();
    void Listen();
    void TakeTurn(uint32_t turn, bool releases);
    void Release();

    ControlPort& m_port;
    uint32_t m_turns;
    Time m_turnDuration;
    std::function<void(uint32_t)> m_sound;
    uint32_t m_groups;
    Time m_groupInterval;
    std::vector<bool> m_due;       //!< By AP
    std::vector<uint32_t> m_woken; //!< For the round under way
    std::vector<bool> m_apsOn;
    std::vector<bool> m_usersOn;
    EventId m_nextGroup;
    bool m_stopped{false};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SLEEP_ROUNDS_H

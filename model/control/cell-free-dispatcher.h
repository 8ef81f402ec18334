// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_DISPATCHER_H
#define CELL_FREE_DISPATCHER_H

#include "cell-free-fronthaul.h"

#include <map>

namespace ns3::cellfree
{

/**
 * Takes decisions to the APs. An AP follows the latest command that reached it. The users, and the
 * CPU's choice of rates, follow a decision from the moment that the first AP has it. If it needs
 * APs that sleep, their commands wake them, and everyone keeps to the old one until they are awake.
 */
class Dispatcher
{
  public:
    /// @param enacted called when a decision takes effect
    Dispatcher(ControlPort& port,
               Fronthaul& fronthaul,
               std::function<void(const Allocation&)> enacted);

    /// Sends the commands for an allocation, after a delay.
    void Dispatch(const Snapshot& believed, const Allocation& allocation, Time delay);

  private:
    /// A decision that has reached an AP, and waits for others to wake.
    struct Wait
    {
        Time giveUp; //!< On the APs that have no command by then
        std::vector<uint32_t> needed;
        EventId check;
    };

    void Send(uint32_t sequence);
    void Receive(uint32_t ap, Command command);

    /// Lets an AP run a command. @return false if it is off
    bool Follow(uint32_t ap, Command command);
    void Enact(uint32_t sequence);

    /// Keeps a command at its AP until the decision takes effect.
    void Keep(uint32_t ap, Command command);

    /// Wakes an AP, or keeps it awake, as long as a command that it keeps needs it.
    void HoldAwake(uint32_t ap);

    /// Lets a decision take effect if its APs are awake, and otherwise looks again when they are.
    void Check(uint32_t sequence);

    ControlPort& m_port;
    Fronthaul& m_fronthaul;
    std::function<void(const Allocation&)> m_enacted;
    uint32_t m_sequence{0};
    std::map<uint32_t, std::pair<RunningAllocation, Allocation>> m_underWay; //!< By sequence
    std::vector<uint32_t> m_apSequences;
    std::map<uint32_t, Wait> m_waits;                //!< By sequence
    std::vector<std::map<uint32_t, Command>> m_kept; //!< By AP, then sequence
};

} // namespace ns3::cellfree

#endif // CELL_FREE_DISPATCHER_H

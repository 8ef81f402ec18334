// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_DISPATCHER_H
#define CELL_FREE_DISPATCHER_H

#include "cell-free-fronthaul.h"

#include <map>

namespace ns3::cellfree
{

/**
 * Takes decisions to the APs. An AP follows the latest command that reached it. The users, and the
 * CPU's choice of rates, follow a decision from the moment that the first AP has it.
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
    void Send(uint32_t sequence);
    void Receive(uint32_t ap, Command command);

    ControlPort& m_port;
    Fronthaul& m_fronthaul;
    std::function<void(const Allocation&)> m_enacted;
    uint32_t m_sequence{0};
    std::map<uint32_t, std::pair<RunningAllocation, Allocation>> m_underWay; //!< By sequence
    std::vector<uint32_t> m_apSequences;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_DISPATCHER_H

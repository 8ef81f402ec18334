// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_DROP_REASON_H
#define CELL_FREE_DROP_REASON_H

#include <ostream>

namespace ns3::cellfree
{

/// Why a device gave up a packet.
enum class DropReason
{
    QUEUE_FULL,     //!< No room in the transmit queue
    RETRY_LIMIT,    //!< A block with part of it failed too often
    SWITCHED_OFF,   //!< The user is switched off
    NO_DESTINATION, //!< No device of the network has its address
    TOO_LARGE       //!< Larger than the MTU
};

/// Prints a name such as "queue-full".
std::ostream& operator<<(std::ostream& stream, DropReason reason);

} // namespace ns3::cellfree

#endif // CELL_FREE_DROP_REASON_H

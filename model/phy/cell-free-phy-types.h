// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PHY_TYPES_H
#define CELL_FREE_PHY_TYPES_H

#include <ostream>

namespace ns3::cellfree
{

/// Which way a slot's data goes.
enum class LinkDirection
{
    UPLINK,  //!< From the users to the CPU
    DOWNLINK //!< From the CPU to the users
};

/// Prints "uplink" or "downlink".
inline std::ostream&
operator<<(std::ostream& stream, LinkDirection direction)
{
    return stream << (direction == LinkDirection::UPLINK ? "uplink" : "downlink");
}

/// Where a slot's SINR comes from.
enum class Phy
{
    ANALYTIC, //!< The rate without samples
    SIGNAL    //!< The sample-level receivers or precoders, run over the slot's coherence blocks
};

/**
 * @ingroup cell-free
 * A transport block: one user's share of one slot. SINRs are linear.
 */
struct BlockReport
{
    double bits{0};          //!< Of frames, headers included
    double sinr{0};          //!< What the channel gave
    double predictedSinr{0}; //!< What the CPU expected, before its margin
    bool decoded{false};     //!< If not, the bits are sent again
};

} // namespace ns3::cellfree

#endif // CELL_FREE_PHY_TYPES_H

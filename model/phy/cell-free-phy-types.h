// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PHY_TYPES_H
#define CELL_FREE_PHY_TYPES_H

#include <cstdint>
#include <optional>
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

/// What decides a transport block's rate and fate.
enum class Decoder
{
    SHANNON, //!< Any rate, which is decoded if it is at most log2(1 + SINR)
    NR       //!< The modulations and code rates of 5G NR, with their block errors
};

/// What the receiver makes of a transport block's failed transmissions.
enum class Harq
{
    NONE,       //!< Nothing; the bits are sent again at a new rate
    CHASE,      //!< The same symbols are sent again, and their SINRs add up
    INCREMENTAL //!< Other symbols of the same code word are sent, and their information adds up
};

/**
 * @ingroup cell-free
 * A transport block: one user's share of one slot. SINRs are linear.
 */
struct BlockReport
{
    double bits{0};                //!< Of frames, headers included
    double sinr{0};                //!< What the channel gave
    double predictedSinr{0};       //!< What the CPU expected, before its margin
    bool decoded{false};           //!< If not, the bits are sent again
    std::optional<uint32_t> mcs{}; //!< Its index in the table, under Decoder::NR
    uint32_t earlierTries{0};      //!< Above 0 for a retransmission
    bool combined{false};          //!< Whether HARQ added those, or it began a code word
};

} // namespace ns3::cellfree

#endif // CELL_FREE_PHY_TYPES_H

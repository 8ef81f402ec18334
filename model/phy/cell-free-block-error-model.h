// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_BLOCK_ERROR_MODEL_H
#define CELL_FREE_BLOCK_ERROR_MODEL_H

#include "cell-free-phy-types.h"

#include "ns3/cell-free-plug-in.h"

#include <vector>

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * One transmission of a transport block.
 */
struct TransportBlockAttempt
{
    double sinr{0};                                 //!< What the channel gave, linear
    double se{0};                                   //!< The rate at which it was sent, in bit/s/Hz
    double bits{0};                                 //!< What it carried
    uint32_t user{0};                               //!< Whose it is
    LinkDirection direction{LinkDirection::UPLINK}; //!< Which way it went
    uint32_t modulationOrder{0}; //!< The bits of a symbol under Decoder::NR, and otherwise 0
    Harq harq{Harq::NONE};       //!< How it is combined with earlier tries
};

/**
 * @ingroup cell-free
 * Decides whether a transport block is decoded. Name a subclass in CellFreeHelper::SetErrorModel().
 * The default follows the channel's Decoder.
 */
class TransportBlockErrorModel : public PlugIn
{
  public:
    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

    /**
     * Called when the block's slot ends. A block with an SINR of 0 fails without asking.
     * @param attempt the transmission that has just ended
     * @param earlier the failed tries that began with the same bits, oldest first. Under HARQ all
     * have the same bits, and bits over se is the number of their symbols. Without it each had its
     * own rate and size.
     */
    virtual bool IsDecoded(const TransportBlockAttempt& attempt,
                           const std::vector<TransportBlockAttempt>& earlier) = 0;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_BLOCK_ERROR_MODEL_H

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
};

/**
 * @ingroup cell-free
 * Decides whether a transport block is decoded. Name a subclass in CellFreeHelper::SetErrorModel().
 * The default, ShannonErrorModel, decodes a block if its rate is at most log2(1 + SINR).
 */
class TransportBlockErrorModel : public PlugIn
{
  public:
    static TypeId GetTypeId();

    /**
     * Called when the block's slot ends. A block with an SINR of 0 fails without asking.
     * @param earlier the failed tries that began with the same bits, oldest first; each had its own
     *        rate and size
     */
    virtual bool IsDecoded(const TransportBlockAttempt& attempt,
                           const std::vector<TransportBlockAttempt>& earlier) = 0;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_BLOCK_ERROR_MODEL_H

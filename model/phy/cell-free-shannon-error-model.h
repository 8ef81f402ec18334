// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SHANNON_ERROR_MODEL_H
#define CELL_FREE_SHANNON_ERROR_MODEL_H

#include "cell-free-block-error-model.h"

namespace ns3::cellfree
{

/// Decodes a transport block if its rate is at most log2(1 + SINR). Earlier tries help under HARQ.
class ShannonErrorModel : public TransportBlockErrorModel
{
  public:
    static TypeId GetTypeId();

    bool IsDecoded(const TransportBlockAttempt& attempt,
                   const std::vector<TransportBlockAttempt>& earlier) override;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SHANNON_ERROR_MODEL_H

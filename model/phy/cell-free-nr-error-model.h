// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_NR_ERROR_MODEL_H
#define CELL_FREE_NR_ERROR_MODEL_H

#include "../radio/coding/cell-free-code-model.h"
#include "cell-free-block-error-model.h"

#include "ns3/random-variable-stream.h"

namespace ns3::cellfree
{

/// Draws each transport block's fate from a CodeModel.
class NrErrorModel : public TransportBlockErrorModel
{
  public:
    static TypeId GetTypeId();
    NrErrorModel();

    /// The MAC passes the channel's attribute on.
    void SetGap(double gapDb);

    bool IsDecoded(const TransportBlockAttempt& attempt,
                   const std::vector<TransportBlockAttempt>& earlier) override;
    int64_t AssignStreams(int64_t stream) override;

  private:
    /// The probability that HARQ fails on these tries together. @param last one more, or null
    double GetFailure(const std::vector<TransportBlockAttempt>& earlier,
                      const TransportBlockAttempt* last) const;
    Information Gather(const TransportBlockAttempt& attempt, double sinr) const;

    CodeModel m_model{CodeModel::FITTED_GAP_DB};
    Ptr<UniformRandomVariable> m_stream;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_NR_ERROR_MODEL_H

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-nr-error-model.h"

#include "cell-free-chase.h"

#include "ns3/abort.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(NrErrorModel);

TypeId
NrErrorModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::NrErrorModel")
                            .SetParent<TransportBlockErrorModel>()
                            .SetGroupName("CellFree")
                            .AddConstructor<NrErrorModel>();
    return tid;
}

NrErrorModel::NrErrorModel()
    : m_stream(CreateObject<UniformRandomVariable>())
{
}

void
NrErrorModel::SetGap(double gapDb)
{
    m_model = CodeModel(gapDb);
}

Information
NrErrorModel::Gather(const TransportBlockAttempt& attempt, double sinr) const
{
    return m_model.Gather(attempt.modulationOrder, attempt.bits / attempt.se, sinr);
}

double
NrErrorModel::GetFailure(const std::vector<TransportBlockAttempt>& earlier,
                         const TransportBlockAttempt* last) const
{
    const TransportBlockAttempt& first = earlier.front();
    if (first.harq == Harq::CHASE)
    {
        return CodeModel::GetFailure(first.bits, Gather(first, AddChaseSinrs(earlier, last)));
    }
    Information sum = last ? Gather(*last, last->sinr) : Information{0, 0};
    for (const auto& attempt : earlier)
    {
        const Information part = Gather(attempt, attempt.sinr);
        sum = {sum.mean + part.mean, sum.variance + part.variance};
    }
    return CodeModel::GetFailure(first.bits, sum);
}

bool
NrErrorModel::IsDecoded(const TransportBlockAttempt& attempt,
                        const std::vector<TransportBlockAttempt>& earlier)
{
    NS_ABORT_MSG_IF(attempt.modulationOrder == 0,
                    "cell-free: NrErrorModel needs the channel's Decoder to be nr");
    const double draw = m_stream->GetValue();
    if (attempt.harq == Harq::NONE || earlier.empty())
    {
        return draw >= CodeModel::GetFailure(attempt.bits, Gather(attempt, attempt.sinr));
    }
    // The earlier noise is still there, so this is the probability given that those tries failed.
    return draw * GetFailure(earlier, nullptr) >= GetFailure(earlier, &attempt);
}

int64_t
NrErrorModel::AssignStreams(int64_t stream)
{
    m_stream->SetStream(stream);
    return 1;
}

} // namespace ns3::cellfree

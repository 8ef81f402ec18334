// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CENTRAL_SINR_H
#define CELL_FREE_CENTRAL_SINR_H

#include "cell-free-combiner-bank.h"

namespace ns3::cellfree
{

/// What the CPU's model says of one central vector in each block.
struct CentralModel
{
    Complexes gain;     //!< sqrt(eta_k) v^H h_k
    Floats disturbance; //!< The sum over i != k of eta_i |v^H h_i|^2, plus v^H Z v

    /// A power over the disturbance; 0 for a vector of 0.
    CELL_FREE_INLINE Floats Relate(const Floats& power) const
    {
        return disturbance > 0 ? power / disturbance : Floats{};
    }
};

/**
 * @param responses from CombinerBank::Respond()
 * @param unexplained from CombinerBank::FindUnexplained()
 */
CELL_FREE_INLINE CentralModel
ModelCentralOutput(const CombiningPlan& plan,
                   const CombinerBank& bank,
                   std::size_t sender,
                   const Complexes* responses,
                   const Reals* unexplained)
{
    CentralModel model{responses[sender], {}};
    for (std::size_t i = 0; i < plan.senders.size(); ++i)
    {
        model.disturbance += i == sender ? Floats{} : Correlate(responses[i], responses[i]);
    }
    for (uint32_t f = plan.senders[sender].firstFeed; f < plan.senders[sender].endFeed; ++f)
    {
        model.disturbance += bank.Weigh(plan.feeds[f], unexplained);
    }
    return model;
}

} // namespace ns3::cellfree

#endif // CELL_FREE_CENTRAL_SINR_H

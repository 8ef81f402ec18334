// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CENTRAL_AGES_H
#define CELL_FREE_CENTRAL_AGES_H

#include "cell-free-combining-plan.h"

namespace ns3::cellfree
{

/// What a central combiner's SINR needs of one age of the block.
struct CentralAge
{
    std::vector<float> kept; //!< By sender: r^2

    /// Only the loads and the floors, which make up Z. The second is empty if the truth is
    /// believed.
    CombiningPlan::Statistics believed;
    CombiningPlan::Statistics truth;
};

/// One for each of the scene's ages.
std::vector<CentralAge> ListCentralAges(const CombiningPlan& plan, const Scene& scene);

} // namespace ns3::cellfree

#endif // CELL_FREE_CENTRAL_AGES_H

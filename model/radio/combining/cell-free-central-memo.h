// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CENTRAL_MEMO_H
#define CELL_FREE_CENTRAL_MEMO_H

#include "cell-free-combining-plan.h"

#include <array>
#include <string>

namespace ns3::cellfree
{

/**
 * The last results of the rate without samples under mmse or p-mmse. At each decision of a packet
 * run, the optimiser, the recorder and the PHY ask for the same ones, each from its own copy of the
 * scene.
 */
class CentralMemo
{
  public:
    /// The bytes of all that the rate reads. Equal keys give equal rates.
    static std::string MakeKey(const CombiningPlan& plan, const Scene& scene);

    /// @return null if the key is not among the last
    const RealVector* Find(const std::string& key) const;

    void Add(std::string key, RealVector sinr);

  private:
    std::array<std::pair<std::string, RealVector>, 2> m_entries; //!< The newest first
};

} // namespace ns3::cellfree

#endif // CELL_FREE_CENTRAL_MEMO_H

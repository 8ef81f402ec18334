// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MATCHED_FILTERS_H
#define CELL_FREE_MATCHED_FILTERS_H

#include "../combining/cell-free-combining-plan.h"
#include "../fading/cell-free-pilot-estimator.h"

namespace ns3::cellfree
{

/**
 * The matrix B with which maximum ratio makes a link's vector of a despread pilot, v = B y, before
 * the link's scale. Like that scale, it is fixed by a decision, for all users and the believed
 * gains.
 */
class MatchedFilters
{
  public:
    /// @param scene must have shapes, and outlive this object
    explicit MatchedFilters(const Scene& scene);

    /**
     * @param antennas the others get rows of 0
     * @param uplink whether each row takes its ADC's alpha
     * @return row by row, until the next call
     */
    const std::vector<Complex>& Get(const RunningLink& link,
                                    const AntennaSet& antennas,
                                    bool uplink);

  private:
    const Scene& m_scene;
    std::vector<std::vector<uint32_t>> m_usersOnPilot;
    PilotEstimator m_estimator;
    std::vector<Complex> m_matrix;
};

/// The antennas of a feed.
AntennaSet GetAntennas(const CombiningPlan& plan, const CombiningPlan::Feed& feed);

} // namespace ns3::cellfree

#endif // CELL_FREE_MATCHED_FILTERS_H

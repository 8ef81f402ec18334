// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MATCHED_BEAMS_H
#define CELL_FREE_MATCHED_BEAMS_H

#include "../combining/cell-free-beam-moments.h"
#include "cell-free-matched-links.h"

namespace ns3::cellfree
{

/// The exact moments of maximum ratio as a precoder, under any fading.
class MatchedBeams : public BeamMoments
{
  public:
    /// @param scene must have shapes, and outlive this object
    /// @param links the downlink's
    MatchedBeams(const Scene& scene, MatchedLinks& links);

    const CombiningPlan& GetPlan() const override;
    double GetNorm(uint32_t feed) const override;
    /// Only until the links are attached to another scene.
    void AddReach(uint32_t feed, double scale, BeamReach& reach) const override;

  private:
    const Scene& m_scene;
    CombiningPlan m_plan;
    std::vector<uint32_t> m_senders;               //!< By user
    std::vector<const MatchedLink*> m_links;       //!< By feed
    std::vector<std::vector<Complex>> m_diagonals; //!< By feed, of the mean of v v^H
};

} // namespace ns3::cellfree

#endif // CELL_FREE_MATCHED_BEAMS_H

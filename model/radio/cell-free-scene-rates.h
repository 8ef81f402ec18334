// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SCENE_RATES_H
#define CELL_FREE_SCENE_RATES_H

#include "cell-free-closed-form.h"

#include <memory>

namespace ns3::cellfree
{

struct Beams;

/**
 * A scene's SINRs without samples, under any combiner, precoder and fading. Each is the SINR that
 * counts, 2^se - 1, and 0 for a user that is not active. Equal scenes give equal results.
 */
class SceneRates
{
  public:
    SceneRates();
    ~SceneRates();

    /// @param terms if given, it gets each user's under maximum ratio, and none otherwise
    RealVector Uplink(const Scene& scene, std::vector<SinrTerms>* terms = nullptr);
    RealVector Downlink(const Scene& scene);
    /// The beams behind Downlink(). @param blocks to average over, from this seed; 0 for the usual
    Beams FormBeams(const Scene& scene, uint32_t blocks = 0, uint64_t seed = 0);

  private:
    /// What maximum ratio keeps between scenes that have shapes.
    struct Matched;

    Matched& GetMatched();

    ClosedForm m_closedForm;
    std::unique_ptr<Matched> m_matched;
};

/// Whether the downlink has maximum ratio with its released power rule.
bool UsesPaperDownlink(const RadioParameters& radio);

/**
 * For a local combiner: the best weight of each of scene.links, which must have weights of 1. If
 * the scene has shapes, it is the size of the best weight at the block's start. Without any, the
 * combiner must not be maximum ratio.
 */
std::vector<double> FindLocalWeights(const Scene& scene);

/// For a local combiner and a scene with shapes: each link's RunningLink::turns under the best
/// weights.
std::vector<std::shared_ptr<const ComplexVector>> FindBestTurns(const Scene& scene);

} // namespace ns3::cellfree

#endif // CELL_FREE_SCENE_RATES_H

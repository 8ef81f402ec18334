// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SCENE_RATES_H
#define CELL_FREE_SCENE_RATES_H

#include "cell-free-closed-form.h"

namespace ns3::cellfree
{

/**
 * A scene's SINRs without samples, under any combiner and precoder. Each is the SINR that counts,
 * 2^se - 1, and 0 for a user that is not active. Equal scenes give equal results.
 */
class SceneRates
{
  public:
    RealVector Uplink(const Scene& scene);
    RealVector Downlink(const Scene& scene);

  private:
    ClosedForm m_closedForm;
};

/// For l-mmse, lp-mmse or a local combiner of a user's own: the best weight of each of scene.links.
std::vector<double> FindLocalWeights(const Scene& scene);

RealVector ToSinr(const std::vector<SinrTerms>& terms);

} // namespace ns3::cellfree

#endif // CELL_FREE_SCENE_RATES_H

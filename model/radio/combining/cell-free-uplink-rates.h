// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_UPLINK_RATES_H
#define CELL_FREE_UPLINK_RATES_H

#include "../fading/cell-free-local-terms.h"

namespace ns3::cellfree
{

/**
 * The terms of each active user under a local combiner other than maximum ratio, on antennas that
 * fade apart. Given the despread pilots, symbols, noise and estimation errors average out in closed
 * form; that is averaged over PilotDraws.
 */
void VisitRayleighTerms(const Scene& scene, const LocalTermsVisitor& visit);

} // namespace ns3::cellfree

#endif // CELL_FREE_UPLINK_RATES_H

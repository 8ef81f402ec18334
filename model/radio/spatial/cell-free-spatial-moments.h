// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SPATIAL_MOMENTS_H
#define CELL_FREE_SPATIAL_MOMENTS_H

#include "../combining/cell-free-beam-moments.h"
#include "../combining/cell-free-pilot-draws.h"

namespace ns3::cellfree
{

/// VisitRayleighTerms() for a scene with shapes.
void VisitSpatialTerms(const Scene& scene, const LocalTermsVisitor& visit);

/// FindRayleighBeamMoments() for a scene with shapes, which must outlive the result; not for
/// maximum ratio.
std::unique_ptr<BeamMoments> FindSpatialBeamMoments(const Scene& scene,
                                                    const PilotDraws::Effort& effort);

} // namespace ns3::cellfree

#endif // CELL_FREE_SPATIAL_MOMENTS_H

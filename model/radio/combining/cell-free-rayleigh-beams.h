// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_RAYLEIGH_BEAMS_H
#define CELL_FREE_RAYLEIGH_BEAMS_H

#include "cell-free-beam-moments.h"
#include "cell-free-pilot-draws.h"

namespace ns3::cellfree
{

/// For antennas that fade apart. @param effort no blocks for the usual
std::unique_ptr<BeamMoments> FindRayleighBeamMoments(const Scene& scene, PilotDraws::Effort effort);

} // namespace ns3::cellfree

#endif // CELL_FREE_RAYLEIGH_BEAMS_H

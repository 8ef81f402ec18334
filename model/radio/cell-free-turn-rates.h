// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TURN_RATES_H
#define CELL_FREE_TURN_RATES_H

#include "cell-free-scene.h"
#include "cell-free-sinr-terms.h"
#include "cell-free-turns.h"

namespace ns3::cellfree
{

/// The snapshot as a user finds it in its slots: with a pilot for each user, if the turns keep
/// co-pilot users apart.
Snapshot AsSeenInSlots(const Snapshot& snapshot, const Turns& turns);

/// The links of APs that believe in this snapshot, and scale their estimates for these turns.
std::vector<RunningLink> MakeRunningLinks(const Snapshot& believed,
                                          const Allocation& allocation,
                                          const Turns& turns);

/// How a mean over slots is taken.
struct SlotSampling
{
    double effort{1}; //!< A factor on the number of slots, which is lower for the dearer rates
    uint64_t seed{1};
    /// The se at an SINR. Users to whom it gives none leave their slot, the weakest first.
    std::function<double(double)> toSe{&ToSpectralEfficiency};
    bool downlink{false};
};

/// By user, the mean se over the slots in which it takes part. The scene's active users are
/// ignored.
RealVector AverageOverSlots(const Scene& scene,
                            const Turns& turns,
                            const SlotSampling& sampling = {});

/// The same for an allocation whose combiners are built from the believed snapshot.
RealVector ComputeSlotSe(const Snapshot& truth,
                         const Snapshot& believed,
                         const Allocation& allocation,
                         const Turns& turns,
                         const SlotSampling& sampling = {});

/// By user, the uplink SINR that gives its mean se in its slots. @param usersPerSlot 0 for all at
/// once
RealVector ComputeSlotSinr(const Snapshot& snapshot,
                           const Allocation& allocation,
                           uint32_t usersPerSlot);

/// The same for the downlink.
RealVector ComputeDownlinkSlotSinr(const Snapshot& snapshot,
                                   const Allocation& allocation,
                                   const PowerModel& powerModel,
                                   uint32_t usersPerSlot);

/// By user, the uplink se over all slots under round robin. @param usersPerSlot 0 for all at once
RealVector ComputeMeanSe(const Snapshot& truth,
                         const Snapshot& believed,
                         const Allocation& allocation,
                         uint32_t usersPerSlot);

/// ComputeMeanSe() on the believed gains, and then on these. The two share much of their work.
std::pair<RealVector, RealVector> CompareMeanSe(const RealMatrix& trueGains,
                                                const Snapshot& believed,
                                                const Allocation& allocation,
                                                uint32_t usersPerSlot);

/// The same network with other gains.
Snapshot WithGains(const Snapshot& snapshot, RealMatrix gains);

} // namespace ns3::cellfree

#endif // CELL_FREE_TURN_RATES_H

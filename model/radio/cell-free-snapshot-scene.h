// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SNAPSHOT_SCENE_H
#define CELL_FREE_SNAPSHOT_SCENE_H

#include "cell-free-scene.h"

namespace ns3::cellfree
{

/// The links of APs that believe in this snapshot, sorted by user.
std::vector<RunningLink> MakeRunningLinks(const Snapshot& believed, const Allocation& allocation);

/// A snapshot's scene with every user active. The arguments must outlive it.
class SnapshotScene
{
  public:
    /// @param believed the snapshot from which the APs scale their estimates
    SnapshotScene(const Snapshot& truth,
                  const Snapshot& believed,
                  const Allocation& allocation,
                  const PowerModel& powerModel = {});
    SnapshotScene(const SnapshotScene&) = delete;

    const Scene& Get() const;

  private:
    std::vector<RunningLink> m_links;
    std::vector<bool> m_active;
    Scene m_scene;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SNAPSHOT_SCENE_H

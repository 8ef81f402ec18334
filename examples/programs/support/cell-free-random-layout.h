// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_RANDOM_LAYOUT_H
#define CELL_FREE_RANDOM_LAYOUT_H

#include "ns3/cell-free-types.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/rectangle.h"

#include <vector>

namespace ns3::cellfree
{

/**
 * One random placement of APs and users with its shadowing. It depends on RngRun and on its index
 * alone, so every program and every shard sees the same drop.
 */
class RandomLayout
{
  public:
    explicit RandomLayout(uint32_t index);

    std::vector<Vector> PlaceAps(uint32_t count, const Rectangle& area) const;
    std::vector<Vector> PlaceUsers(uint32_t count, const Rectangle& area) const;

    /// A fresh model, as LossChoice says. @param wrapSide 0 for no wrap-around
    Ptr<PropagationLossModel> MakeLossModel(double wrapSide) const;

    /// The gains of a drop in a square, which wraps around under this module's loss models.
    RealMatrix DrawGains(uint32_t aps, uint32_t users, double side) const;

    /// The gains between nodes that stand at these positions, with this drop's shadowing.
    RealMatrix ComputeGains(const std::vector<Vector>& aps,
                            const std::vector<Vector>& users,
                            double wrapSide) const;

    /// What a seed is for.
    enum class Purpose
    {
        PILOTS,
        SCHEME,
        SAMPLES,
        AZIMUTHS
    };

    uint64_t GetSeed(Purpose purpose) const;

  private:
    int64_t m_firstStream;
    int64_t m_foreignStream; //!< The first for a foreign loss model, which may need many
};

} // namespace ns3::cellfree

#endif // CELL_FREE_RANDOM_LAYOUT_H

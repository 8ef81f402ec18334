// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_GAIN_HISTORY_H
#define CELL_FREE_GAIN_HISTORY_H

#include "ns3/cell-free-types.h"

#include <deque>

namespace ns3::cellfree
{

/// Linear gains that hold from time 0, and what changes later.
struct GainHistory
{
    struct Change
    {
        double timeS;
        double gain;
        uint32_t ap;
        uint32_t user;
    };

    /// The latest time of a change, which ns-3's clock can still hold in nanoseconds.
    static constexpr double MAX_TIME_S = 1e9;

    RealMatrix initial;
    std::deque<Change> changes; //!< In order of time
};

} // namespace ns3::cellfree

#endif // CELL_FREE_GAIN_HISTORY_H

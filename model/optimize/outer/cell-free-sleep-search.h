// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SLEEP_SEARCH_H
#define CELL_FREE_SLEEP_SEARCH_H

#include "cell-free-outer-search.h"

#include <optional>

namespace ns3::cellfree
{

/**
 * Where most APs sleep, it anneals the set of those awake: it swaps, wakes or drops one, and solves
 * the small network that is left afresh, with maximum ratio on the paper's fading.
 * @param found the result to start from
 * @return the best point seen, with the links of the awake APs; nothing if few APs sleep
 */
std::optional<Allocation> SearchAwakeAps(const Problem& problem,
                                         const SolverOptions& options,
                                         const Allocation& found);

} // namespace ns3::cellfree

#endif // CELL_FREE_SLEEP_SEARCH_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_ANGLES_H
#define CELL_FREE_ANGLES_H

#include <cstddef>

namespace ns3::cellfree
{

/// Sets angles[i] to atan2(y[i], x[i]) within 1e-15, several times faster than std::atan2().
void FindAngles(const double* y, const double* x, std::size_t count, double* angles);

} // namespace ns3::cellfree

#endif // CELL_FREE_ANGLES_H

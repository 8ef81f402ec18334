// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SHADOW_FIELD_H
#define CELL_FREE_SHADOW_FIELD_H

#include <cstdint>

namespace ns3::cellfree
{

/**
 * A Gaussian field over the plane with mean 0, variance 1 and a correlation within 0.03 of
 * exp(-distance). It is a pure function, so it needs no memory of what was asked before.
 * @param key picks the field; different keys give independent fields
 */
double SampleShadowField(uint64_t key, double x, double y);

} // namespace ns3::cellfree

#endif // CELL_FREE_SHADOW_FIELD_H

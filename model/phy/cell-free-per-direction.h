// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_PER_DIRECTION_H
#define CELL_FREE_PER_DIRECTION_H

#include "cell-free-phy-types.h"

#include <array>

namespace ns3::cellfree
{

constexpr std::array<LinkDirection, 2> DIRECTIONS{LinkDirection::UPLINK, LinkDirection::DOWNLINK};

/// One value for the uplink, and one for the downlink.
template <typename Value>
class PerDirection
{
  public:
    Value& operator[](LinkDirection direction)
    {
        return m_values[static_cast<std::size_t>(direction)];
    }

    const Value& operator[](LinkDirection direction) const
    {
        return m_values[static_cast<std::size_t>(direction)];
    }

  private:
    std::array<Value, 2> m_values{};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_PER_DIRECTION_H

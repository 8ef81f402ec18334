// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_FRAME_H
#define CELL_FREE_FRAME_H

#include <cstdint>

namespace ns3::cellfree
{

constexpr uint32_t FRAME_HEADER_BYTES = 14; //!< Ethernet's, with no checksum
constexpr uint32_t IPV4_HEADER_BYTES = 20;
constexpr uint32_t IPV6_HEADER_BYTES = 40;
constexpr uint32_t UDP_HEADER_BYTES = 8;
constexpr uint16_t IPV4_TYPE = 0x0800; //!< In a frame's header
constexpr uint16_t IPV6_TYPE = 0x86dd;

} // namespace ns3::cellfree

#endif // CELL_FREE_FRAME_H

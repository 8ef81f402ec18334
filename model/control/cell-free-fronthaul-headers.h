// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_FRONTHAUL_HEADERS_H
#define CELL_FREE_FRONTHAUL_HEADERS_H

#include "cell-free-control-port.h"

#include "ns3/header.h"

namespace ns3::cellfree
{

/// What the CPU tells one AP.
struct Command
{
    uint32_t sequence{0};           //!< Counts the decisions from 1
    std::vector<RunningLink> links; //!< Without their AP and alpha sums, which the AP knows
};

/**
 * A Report on the wire, in network byte order: type 1 (1 byte), AP (4), sequence (4), first user
 * (4), count (2), and each gain as an IEEE single (4). A report from only some of the antennas has
 * type 3, and their number (2) at its end. Deserialize() returns 0 for anything else.
 */
class ReportHeader : public Header
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& stream) const override;

    Report report;
};

/**
 * A Command on the wire, in network byte order: type 2 (1 byte), sequence (4), count (2), bytes in
 * an antenna mask (1), and for each link the user (2), the pilot (2), the scale and the estimate
 * variance as IEEE doubles (8 each) and the mask, antenna 0 in the lowest bit of the first byte.
 * Deserialize() returns 0 for anything else.
 */
class CommandHeader : public Header
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& stream) const override;

    Command command;
    uint8_t maskBytes{0};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_FRONTHAUL_HEADERS_H

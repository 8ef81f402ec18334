// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_RELAY_H
#define CELL_FREE_RELAY_H

#include "ns3/mac48-address.h"
#include "ns3/queue-item.h"
#include "ns3/tag.h"

namespace ns3::cellfree
{

/// Rides on a packet that the CPU's device passes through its own traffic control, to one user.
class RelayTag : public Tag
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& stream) const override;

    uint32_t user{0};
    Mac48Address source; //!< Of the frame
};

/// A frame as traffic control takes packets from IP, so that it can tell flows apart and mark them.
Ptr<QueueDiscItem> MakeRelayItem(const Packet& frame, uint32_t user);

} // namespace ns3::cellfree

#endif // CELL_FREE_RELAY_H

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-relay.h"

#include "../mac/cell-free-frame.h"

#include "ns3/ethernet-header.h"
#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/ipv6-queue-disc-item.h"
#include "ns3/node.h"

#include <array>

namespace ns3::cellfree
{

namespace
{

/// A packet that is not IP.
class PlainItem : public QueueDiscItem
{
  public:
    using QueueDiscItem::QueueDiscItem;

    void AddHeader() override
    {
    }

    bool Mark() override
    {
        return false;
    }
};

} // namespace

NS_OBJECT_ENSURE_REGISTERED(RelayTag);

TypeId
RelayTag::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::RelayTag")
                            .SetParent<Tag>()
                            .SetGroupName("CellFree")
                            .AddConstructor<RelayTag>();
    return tid;
}

TypeId
RelayTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
RelayTag::GetSerializedSize() const
{
    return 4 + 6;
}

void
RelayTag::Serialize(TagBuffer buffer) const
{
    std::array<uint8_t, 6> bytes{};
    source.CopyTo(bytes.data());
    buffer.WriteU32(user);
    buffer.Write(bytes.data(), bytes.size());
}

void
RelayTag::Deserialize(TagBuffer buffer)
{
    std::array<uint8_t, 6> bytes{};
    user = buffer.ReadU32();
    buffer.Read(bytes.data(), bytes.size());
    source.CopyFrom(bytes.data());
}

void
RelayTag::Print(std::ostream& stream) const
{
    stream << "user=" << user << " source=" << source;
}

Ptr<QueueDiscItem>
MakeRelayItem(const Packet& frame, uint32_t user)
{
    const Ptr<Packet> packet = frame.Copy();
    EthernetHeader ethernet(false);
    packet->RemoveHeader(ethernet);
    RelayTag tag;
    tag.user = user;
    tag.source = ethernet.GetSource();
    packet->AddPacketTag(tag);

    const Address to = ethernet.GetDestination();
    const uint16_t protocol = ethernet.GetLengthType();
    uint8_t first = 0;
    packet->CopyData(&first, 1);
    if (protocol == IPV4_TYPE && first == 0x45 && packet->GetSize() >= IPV4_HEADER_BYTES)
    {
        Ipv4Header header;
        packet->RemoveHeader(header);
        if (Node::ChecksumEnabled())
        {
            header.EnableChecksum();
        }
        return Create<Ipv4QueueDiscItem>(packet, to, protocol, header);
    }
    if (protocol == IPV6_TYPE && first >> 4 == 6 && packet->GetSize() >= IPV6_HEADER_BYTES)
    {
        Ipv6Header header;
        packet->RemoveHeader(header);
        return Create<Ipv6QueueDiscItem>(packet, to, protocol, header);
    }
    return Create<PlainItem>(packet, to, protocol);
}

} // namespace ns3::cellfree

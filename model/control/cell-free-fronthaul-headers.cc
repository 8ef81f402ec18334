// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-fronthaul-headers.h"

#include <cmath>
#include <cstring>

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(ReportHeader);
NS_OBJECT_ENSURE_REGISTERED(CommandHeader);

namespace
{

constexpr uint8_t REPORT_TYPE = 1;
constexpr uint8_t COMMAND_TYPE = 2;
constexpr uint8_t PARTIAL_REPORT_TYPE = 3;
constexpr uint32_t REPORT_START_BYTES = 15;
constexpr uint32_t COMMAND_START_BYTES = 8;
constexpr uint32_t LINK_START_BYTES = 20;

template <typename To, typename From>
To
BitCast(From from)
{
    static_assert(sizeof(To) == sizeof(From));
    To to{};
    std::memcpy(&to, &from, sizeof(to));
    return to;
}

} // namespace

TypeId
ReportHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::ReportHeader")
                            .SetParent<Header>()
                            .SetGroupName("CellFree")
                            .AddConstructor<ReportHeader>();
    return tid;
}

TypeId
ReportHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
ReportHeader::GetSerializedSize() const
{
    return REPORT_START_BYTES + 4 * report.gains.size() + (report.antennas > 0 ? 2 : 0);
}

void
ReportHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(report.antennas > 0 ? PARTIAL_REPORT_TYPE : REPORT_TYPE);
    start.WriteHtonU32(report.ap);
    start.WriteHtonU32(report.sequence);
    start.WriteHtonU32(report.firstUser);
    start.WriteHtonU16(report.gains.size());
    for (float gain : report.gains)
    {
        start.WriteHtonU32(BitCast<uint32_t>(gain));
    }
    if (report.antennas > 0)
    {
        start.WriteHtonU16(report.antennas);
    }
}

uint32_t
ReportHeader::Deserialize(Buffer::Iterator start)
{
    const uint8_t type = start.GetRemainingSize() < REPORT_START_BYTES ? 0 : start.ReadU8();
    const bool partial = type == PARTIAL_REPORT_TYPE;
    if (type != REPORT_TYPE && !partial)
    {
        return 0;
    }
    report.ap = start.ReadNtohU32();
    report.sequence = start.ReadNtohU32();
    report.firstUser = start.ReadNtohU32();
    const uint32_t count = start.ReadNtohU16();
    if (start.GetRemainingSize() < 4 * count + (partial ? 2 : 0))
    {
        return 0;
    }
    report.gains.resize(count);
    for (float& gain : report.gains)
    {
        gain = BitCast<float>(start.ReadNtohU32());
        if (!std::isfinite(gain))
        {
            return 0;
        }
    }
    report.antennas = partial ? start.ReadNtohU16() : 0;
    return partial && report.antennas == 0 ? 0 : GetSerializedSize();
}

void
ReportHeader::Print(std::ostream& stream) const
{
    stream << "ap=" << report.ap << " sequence=" << report.sequence
           << " firstUser=" << report.firstUser << " gains=" << report.gains.size();
}

TypeId
CommandHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::CommandHeader")
                            .SetParent<Header>()
                            .SetGroupName("CellFree")
                            .AddConstructor<CommandHeader>();
    return tid;
}

TypeId
CommandHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
CommandHeader::GetSerializedSize() const
{
    return COMMAND_START_BYTES + (LINK_START_BYTES + maskBytes) * command.links.size();
}

void
CommandHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(COMMAND_TYPE);
    start.WriteHtonU32(command.sequence);
    start.WriteHtonU16(command.links.size());
    start.WriteU8(maskBytes);
    for (const auto& link : command.links)
    {
        start.WriteHtonU16(link.user);
        start.WriteHtonU16(link.pilot);
        start.WriteHtonU64(BitCast<uint64_t>(link.scale));
        start.WriteHtonU64(BitCast<uint64_t>(link.estimateVariance));
        for (std::size_t byte = 0; byte < maskBytes; ++byte)
        {
            start.WriteU8(((link.antennas >> (8 * byte)) & AntennaSet(0xff)).to_ulong());
        }
    }
}

uint32_t
CommandHeader::Deserialize(Buffer::Iterator start)
{
    if (start.GetRemainingSize() < COMMAND_START_BYTES || start.ReadU8() != COMMAND_TYPE)
    {
        return 0;
    }
    command.sequence = start.ReadNtohU32();
    const uint32_t count = start.ReadNtohU16();
    maskBytes = start.ReadU8();
    if (maskBytes > MAX_ANTENNAS / 8 ||
        start.GetRemainingSize() < (LINK_START_BYTES + maskBytes) * count)
    {
        return 0;
    }
    command.links.assign(count, {});
    for (auto& link : command.links)
    {
        link.user = start.ReadNtohU16();
        link.pilot = start.ReadNtohU16();
        link.scale = BitCast<double>(start.ReadNtohU64());
        link.estimateVariance = BitCast<double>(start.ReadNtohU64());
        for (std::size_t byte = 0; byte < maskBytes; ++byte)
        {
            link.antennas |= AntennaSet(start.ReadU8()) << (8 * byte);
        }
        if (!std::isfinite(link.scale) || !std::isfinite(link.estimateVariance) ||
            link.estimateVariance < 0)
        {
            return 0;
        }
    }
    return GetSerializedSize();
}

void
CommandHeader::Print(std::ostream& stream) const
{
    stream << "sequence=" << command.sequence << " links=" << command.links.size();
}

} // namespace ns3::cellfree

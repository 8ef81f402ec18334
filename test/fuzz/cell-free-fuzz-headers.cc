// SPDX-License-Identifier: GPL-2.0-only

// libFuzzer target: a fronthaul header refuses any bytes, or writes the same bytes back.

#include "../../model/control/cell-free-fronthaul-headers.h"

#include <algorithm>
#include <cstdlib>

using namespace ns3::cellfree;

template <typename FronthaulHeader>
static void
RoundTrip(const uint8_t* data, uint32_t size)
{
    FronthaulHeader header;
    const uint32_t read = ns3::Create<ns3::Packet>(data, size)->PeekHeader(header);
    if (read == 0)
    {
        return;
    }
    ns3::Packet packet;
    packet.AddHeader(header);
    std::vector<uint8_t> written(packet.GetSize());
    packet.CopyData(written.data(), written.size());
    if (read > size || !std::equal(written.begin(), written.end(), data, data + read))
    {
        std::abort();
    }
}

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size)
{
    RoundTrip<ReportHeader>(data, size);
    RoundTrip<CommandHeader>(data, size);
    return 0;
}

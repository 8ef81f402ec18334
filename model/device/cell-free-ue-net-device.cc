// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-ue-net-device.h"

#include "../phy/cell-free-air.h"

#include "ns3/boolean.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(UeNetDevice);

TypeId
UeNetDevice::GetTypeId()
{
    using Self = UeNetDevice;
    static TypeId tid =
        TypeId("ns3::cellfree::UeNetDevice")
            .SetParent<PacketNetDevice>()
            .SetGroupName("CellFree")
            .AddConstructor<Self>()
            .AddAttribute("Enabled",
                          "Whether the user is switched on.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::SetEnabled, &Self::IsEnabled),
                          MakeBooleanChecker())
            .AddTraceSource("UplinkBlock",
                            "The bits, SINR and fate of an uplink block, when its slot ends.",
                            MakeTraceSourceAccessor(&Self::m_uplinkTrace),
                            "ns3::cellfree::UeNetDevice::BlockCallback")
            .AddTraceSource("DownlinkBlock",
                            "The same for the downlink.",
                            MakeTraceSourceAccessor(&Self::m_downlinkTrace),
                            "ns3::cellfree::UeNetDevice::BlockCallback")
            .AddTraceSource(
                "UplinkTerms",
                "The closed-form terms of the user's SINR, when a slot with its data starts.",
                MakeTraceSourceAccessor(&Self::m_termsTrace),
                "ns3::cellfree::UeNetDevice::TermsCallback")
            .AddTraceSource(
                "Starved",
                "Whether the user has data, but the allocation gives it no power or no antenna.",
                MakeTraceSourceAccessor(&Self::m_starvedTrace),
                "ns3::TracedValueCallback::Bool");
    return tid;
}

void
UeNetDevice::SetEnabled(bool enabled)
{
    if (SetLinkUp(enabled) && !enabled && GetAir())
    {
        Flush(0, DropReason::SWITCHED_OFF);
        GetAir()->cpu->Flush(GetIndex(), DropReason::SWITCHED_OFF);
        SetStarved(false);
    }
}

void
UeNetDevice::SetStarved(bool starved)
{
    if (starved != m_starved)
    {
        m_starved = starved;
        m_starvedTrace.Fire(*this, !starved, starved);
    }
}

bool
UeNetDevice::IsEnabled() const
{
    return IsLinkUp();
}

bool
UeNetDevice::Dispatch(Ptr<Packet> frame, uint32_t /* receiver */)
{
    if (!IsEnabled())
    {
        Drop(frame, DropReason::SWITCHED_OFF, false);
        return false;
    }
    return Enqueue(frame, 0);
}

uint32_t
UeNetDevice::FindLane(const QueueItem& /* item */) const
{
    return 0;
}

} // namespace ns3::cellfree

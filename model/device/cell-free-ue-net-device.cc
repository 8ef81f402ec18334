// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-ue-net-device.h"

#include "cell-free-layers.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/ethernet-header.h"

#include <utility>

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
            .AddAttribute("Speed",
                          "For ageing, in m/s, if the node has no MobilityModel.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::SetSpeed, &Self::GetSpeed),
                          MakeDoubleChecker<double>(0, 1e4))
            .AddTraceSource("UplinkBlock",
                            "The bits, SINR and fate of an uplink block, when its slot ends.",
                            MakeTraceSourceAccessor(&Self::m_uplinkTrace),
                            "ns3::cellfree::UeNetDevice::BlockCallback")
            .AddTraceSource("DownlinkBlock",
                            "The same for the downlink.",
                            MakeTraceSourceAccessor(&Self::m_downlinkTrace),
                            "ns3::cellfree::UeNetDevice::BlockCallback")
            .AddTraceSource("UplinkTerms",
                            "The closed-form terms of the user's SINR, when a slot with its data "
                            "starts; only under the combiner mr.",
                            MakeTraceSourceAccessor(&Self::m_termsTrace),
                            "ns3::cellfree::UeNetDevice::TermsCallback")
            .AddTraceSource("PowerDraw",
                            "What the amplifier draws, in W.",
                            MakeTraceSourceAccessor(&Self::m_drawTrace),
                            "ns3::TracedValueCallback::Double")
            .AddTraceSource("Starved",
                            "Whether the user has data, but no power, no antenna or no MCS.",
                            MakeTraceSourceAccessor(&Self::m_starvedTrace),
                            "ns3::TracedValueCallback::Bool");
    return tid;
}

void
UeNetDevice::DoAttach(NetworkLayers& layers)
{
    layers.GetTrueFading().SetSpeed(GetIndex(), m_speed);
    CellFreeMac::UserPort port;
    port.buffer = &CreateBuffer(GetIndex(), 1);
    port.nodeId = GetNode()->GetId();
    port.receive = [this](Ptr<Packet> frame) {
        EthernetHeader header(false);
        frame->PeekHeader(header);
        Receive(frame, header, true);
    };
    port.blockEnded = [this](LinkDirection direction, const BlockReport& report) {
        (direction == LinkDirection::UPLINK ? m_uplinkTrace : m_downlinkTrace).Fire(*this, report);
    };
    port.wantsTerms = [this] { return !m_termsTrace.IsEmpty(); };
    port.uplinkBegan = [this](const SinrTerms& terms) { m_termsTrace.Fire(*this, terms); };
    port.starvedChanged = [this](bool starved) { m_starvedTrace.Fire(*this, !starved, starved); };
    layers.GetMac().SetUser(GetIndex(), std::move(port));
    layers.GetState().SetUserOn(GetIndex(), IsEnabled());
    layers.GetDrawMeter().SetUserListener(GetIndex(), [this](double watts) {
        m_drawTrace.Fire(*this, std::exchange(m_drawW, watts), watts);
    });
}

double
UeNetDevice::GetDrawW() const
{
    return m_drawW;
}

void
UeNetDevice::SetSpeed(double speed)
{
    m_speed = speed;
    if (GetLayers())
    {
        GetLayers()->GetTrueFading().SetSpeed(GetIndex(), speed);
    }
}

double
UeNetDevice::GetSpeed() const
{
    return m_speed;
}

void
UeNetDevice::SetEnabled(bool enabled)
{
    NetworkLayers* layers = GetLayers();
    if (layers)
    {
        layers->GetState().SetUserOn(GetIndex(), enabled); // Before a listener of the link reacts
    }
    if (SetLinkUp(enabled) && !enabled && layers)
    {
        layers->GetMac().DropUser(GetIndex());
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
        GetBuffer().Refuse(frame, DropReason::SWITCHED_OFF);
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

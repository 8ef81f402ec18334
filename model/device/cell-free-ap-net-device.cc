// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-ap-net-device.h"

#include "../base/cell-free-attributes.h"
#include "cell-free-layers.h"

#include "ns3/boolean.h"
#include "ns3/string.h"

#include <utility>

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(ApNetDevice);

TypeId
ApNetDevice::GetTypeId()
{
    using Self = ApNetDevice;
    static TypeId tid =
        TypeId("ns3::cellfree::ApNetDevice")
            .SetParent<CellFreeNetDevice>()
            .SetGroupName("CellFree")
            .AddConstructor<Self>()
            .AddAttribute("AdcBits",
                          "The resolution behind each antenna: 1 to 16, or high.",
                          StringValue("1,2,3,high"),
                          MakeStringAccessor(&Self::SetAdcBits, &Self::GetAdcBits),
                          MakeTextChecker([](const std::string& text) { ParseAdcList(text); },
                                          "a list such as 1,2,3,high"))
            .AddAttribute("Enabled",
                          "Whether the AP is switched on.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::SetEnabled, &Self::IsEnabled),
                          MakeBooleanChecker())
            .AddAttribute("Heading",
                          "Of the array's broadside, in degrees anticlockwise from the x axis.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::SetHeading, &Self::GetHeading),
                          MakeDoubleChecker<double>(-360, 360))
            .AddTraceSource("PowerDraw",
                            "What the AP draws, in W.",
                            MakeTraceSourceAccessor(&Self::m_drawTrace),
                            "ns3::TracedValueCallback::Double")
            .AddTraceSource("FronthaulLoad",
                            "The data on the AP's fronthaul in the present slot, in bit/s.",
                            MakeTraceSourceAccessor(&Self::m_loadTrace),
                            "ns3::TracedValueCallback::Double");
    return tid;
}

void
ApNetDevice::DoDispose()
{
    m_drawChanged.Nullify();
    CellFreeNetDevice::DoDispose();
}

void
ApNetDevice::SetAdcBits(std::string list)
{
    const AdcList adcs = AbortIfRefused([&list] { return ParseAdcList(list); });
    NS_ABORT_MSG_IF(GetLayers() && GetLayers()->GetState().HasStarted() &&
                        ToString(adcs) != GetAdcBits(),
                    "cell-free: AdcBits cannot change once the simulation runs");
    m_adcs = adcs;
    if (GetLayers())
    {
        GetLayers()->GetState().SetAdcs(GetIndex(), adcs);
    }
}

std::string
ApNetDevice::GetAdcBits() const
{
    return ToString(m_adcs);
}

const AdcList&
ApNetDevice::GetAdcs() const
{
    return m_adcs;
}

void
ApNetDevice::SetHeading(double degrees)
{
    m_heading = degrees;
    if (GetLayers())
    {
        GetLayers()->GetTrueFading().SetHeading(GetIndex(), degrees);
    }
}

double
ApNetDevice::GetHeading() const
{
    return m_heading;
}

void
ApNetDevice::SetEnabled(bool enabled)
{
    m_enabled = enabled;
    UpdateLinkState();
}

bool
ApNetDevice::IsEnabled() const
{
    return m_enabled;
}

void
ApNetDevice::SetHasEnergy(bool hasEnergy)
{
    m_hasEnergy = hasEnergy;
    UpdateLinkState();
}

void
ApNetDevice::UpdateLinkState()
{
    if (SetLinkUp(m_enabled && m_hasEnergy) && GetLayers())
    {
        GetLayers()->GetState().SetApOn(GetIndex(), IsLinkUp());
    }
}

void
ApNetDevice::SetDrawW(double watts)
{
    if (watts == m_drawW)
    {
        return;
    }
    m_drawW = watts;
    if (!m_drawChanged.IsNull())
    {
        m_drawChanged(); // May find the source empty, and set the draw again
    }
    if (m_tracedDrawW != m_drawW)
    {
        m_drawTrace.Fire(*this, std::exchange(m_tracedDrawW, m_drawW), m_drawW);
    }
}

void
ApNetDevice::DoAttach(NetworkLayers& layers)
{
    layers.GetTrueFading().SetHeading(GetIndex(), m_heading);
    RadioState& state = layers.GetState();
    state.SetAdcs(GetIndex(), m_adcs);
    state.SetApOn(GetIndex(), IsLinkUp());
    layers.GetDrawMeter().SetApListener(GetIndex(), [this](double watts) { SetDrawW(watts); });
    layers.GetFronthaulMeter().SetListener(GetIndex(), [this](double before, double now) {
        m_loadTrace.Fire(*this, before, now);
    });
    m_loadTrace.OnDemand([this] {
        if (GetLayers())
        {
            GetLayers()->GetFronthaulMeter().Watch();
        }
    });
}

Callback<void, bool>
ApNetDevice::ConnectSupply(Callback<void> drawChanged)
{
    NS_ABORT_MSG_UNLESS(m_drawChanged.IsNull(),
                        "cell-free: AP " << GetIndex() << " has an energy model already");
    m_drawChanged = drawChanged;
    return MakeCallback(&ApNetDevice::SetHasEnergy, this);
}

double
ApNetDevice::GetDrawW() const
{
    return m_drawW;
}

bool
ApNetDevice::Send(Ptr<Packet> /* packet */,
                  const Address& /* destination */,
                  uint16_t /* protocol */)
{
    NS_FATAL_ERROR(
        "cell-free: an AP's device carries no packets; give addresses to GetIpDevices() only");
}

} // namespace ns3::cellfree

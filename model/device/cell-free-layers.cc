// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-layers.h"

#include "../base/cell-free-attributes.h"
#include "../mac/cell-free-all-users-scheduler.h"
#include "../mac/cell-free-margin-link-adaptation.h"
#include "../mac/cell-free-mcs-link-adaptation.h"
#include "../phy/cell-free-nr-error-model.h"
#include "../phy/cell-free-shannon-error-model.h"

#include "ns3/simulator.h"

namespace ns3::cellfree
{

NetworkLayers::NetworkLayers(const Settings& settings)
    : m_settings(settings),
      m_gains(settings.gains),
      m_fading(settings.fading, [this] { return m_sounder.GetSpareSeed(); }),
      m_sounder(m_state),
      m_phy(
          m_state,
          [this]() -> const RealMatrix& { return GetGains(); },
          [this] { return GetShapes().get(); },
          settings.phy),
      m_fronthaul(m_state),
      m_plugIns{PlugInHolder<SlotScheduler>(CreateObject<AllUsersScheduler>()),
                PlugInHolder<LinkAdaptation>(CreateObject<MarginLinkAdaptation>()),
                PlugInHolder<TransportBlockErrorModel>(CreateObject<ShannonErrorModel>())},
      m_mac(m_state, m_phy, m_fronthaul, m_amplifiers, m_plugIns, settings.mac)
{
}

void
NetworkLayers::UseDecoder(Decoder decoder)
{
    if (decoder == Decoder::NR)
    {
        m_plugIns.linkAdaptation.SetBuiltIn(CreateObject<McsLinkAdaptation>());
        m_plugIns.errorModel.SetBuiltIn(CreateObject<NrErrorModel>());
        return;
    }
    m_plugIns.linkAdaptation.SetBuiltIn(CreateObject<MarginLinkAdaptation>());
    m_plugIns.errorModel.SetBuiltIn(CreateObject<ShannonErrorModel>());
}

void
NetworkLayers::SetNodes(const NodeContainer& aps, const NodeContainer& users)
{
    m_aps = aps;
    m_state.Resize(aps.GetN(), users.GetN());
    m_draws.Resize(aps.GetN(), users.GetN());
    for (uint32_t m = 0; m < aps.GetN(); ++m)
    {
        m_state.SetDrawListener(m, [this, m](double watts) {
            if (!m_state.IsApOn(m))
            {
                m_draws.SetApDraw(m, DrawMeter::SLOT, 0);
            }
            m_draws.SetApDraw(m, DrawMeter::RECEIVER, watts);
        });
    }
    m_gains.SetNodes(aps, users);
    m_fading.SetNodes(aps, users);
}

void
NetworkLayers::Start()
{
    const auto fixed = m_settings.radio();
    AbortIfRefused([&fixed] { fixed.first.Check(); });
    NS_ABORT_MSG_IF(m_mac.GetSlotDuration().IsZero(),
                    "cell-free: SlotDuration is below the time resolution");
    m_sounder.Start();
    m_state.Start(fixed.first, fixed.second, m_settings.sleep());
    m_gains.Start();
    m_fading.Start();
    if (m_fading.IsActive())
    {
        m_gains.Accompany([this] { m_fading.Observe(); });
    }
}

void
NetworkLayers::Release()
{
    m_aps = {};
    m_addresses = {};
    m_gains.Release();
    m_fading.Release();
    m_plugIns.scheduler.Release();
    m_plugIns.linkAdaptation.Release();
    m_plugIns.errorModel.Release();
}

int64_t
NetworkLayers::AssignStreams(int64_t stream)
{
    m_sounder.SetStream(stream);
    m_phy.SetStream(stream + 1);
    m_gains.Reset();
    const Ptr<PropagationLossModel> loss = m_settings.gains().loss;
    return 2 + (loss ? loss->AssignStreams(stream + 2) : 0);
}

const RealMatrix&
NetworkLayers::GetGains()
{
    if (Simulator::Now() >= m_nextCheck)
    {
        const auto [radio, powerModel] = m_settings.radio();
        m_state.CheckUnchanged(radio, powerModel, m_settings.sleep());
        m_fading.CheckUnchanged();
        m_nextCheck = Simulator::Now() + m_settings.gains().interval;
    }
    return m_gains.Get();
}

Fading
NetworkLayers::GetFading()
{
    m_fading.CheckUnchanged();
    if (m_fading.IsActive() && IsAlive())
    {
        GetGains(); // Refreshes both, if that is due
    }
    return m_fading.Get();
}

const std::shared_ptr<const ChannelShapes>&
NetworkLayers::GetShapes()
{
    if (m_fading.IsActive())
    {
        GetGains();
    }
    return m_fading.GetShapes(m_state.GetAdcs(), m_state.GetRadio());
}

RealVector
NetworkLayers::GetAnalyticalRates(LinkDirection direction)
{
    if (m_state.HasAllocation() && m_mac.GetMostUsers() > 0)
    {
        if (const Turns turns = m_turnAverage.GetTurns(direction, m_mac.GetMostUsers());
            turns.IsLimited())
        {
            return m_turnAverage.Get(direction, turns, GetGains(), GetShapes().get());
        }
    }
    return m_phy.GetAnalyticalRates(direction);
}

bool
NetworkLayers::IsAlive() const
{
    return m_aps.GetN() > 0;
}

Ptr<Node>
NetworkLayers::GetApNode(uint32_t ap) const
{
    return m_aps.Get(ap);
}

TrueGains&
NetworkLayers::GetTrueGains()
{
    return m_gains;
}

TrueFading&
NetworkLayers::GetTrueFading()
{
    return m_fading;
}

RadioState&
NetworkLayers::GetState()
{
    return m_state;
}

Sounder&
NetworkLayers::GetSounder()
{
    return m_sounder;
}

SlotPhy&
NetworkLayers::GetPhy()
{
    return m_phy;
}

FronthaulMeter&
NetworkLayers::GetFronthaulMeter()
{
    return m_fronthaul;
}

DrawMeter&
NetworkLayers::GetDrawMeter()
{
    return m_draws;
}

Amplifiers&
NetworkLayers::GetAmplifiers()
{
    return m_amplifiers;
}

CellFreeMac::PlugIns&
NetworkLayers::GetPlugIns()
{
    return m_plugIns;
}

CellFreeMac&
NetworkLayers::GetMac()
{
    return m_mac;
}

AddressBook&
NetworkLayers::GetAddressBook()
{
    return m_addresses;
}

} // namespace ns3::cellfree

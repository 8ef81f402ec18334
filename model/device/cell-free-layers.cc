// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-layers.h"

#include "../base/cell-free-attributes.h"
#include "../mac/cell-free-all-users-scheduler.h"
#include "../mac/cell-free-margin-link-adaptation.h"
#include "../phy/cell-free-shannon-error-model.h"

#include "ns3/simulator.h"

namespace ns3::cellfree
{

NetworkLayers::NetworkLayers(const Settings& settings)
    : m_settings(settings),
      m_gains(settings.gains),
      m_sounder(m_state),
      m_phy(
          m_state,
          [this]() -> const RealMatrix& { return GetGains(); },
          []() -> const ChannelShapes* { return nullptr; },
          settings.phy),
      m_fronthaul(m_state),
      m_plugIns{PlugInHolder<SlotScheduler>(CreateObject<AllUsersScheduler>()),
                PlugInHolder<LinkAdaptation>(CreateObject<MarginLinkAdaptation>()),
                PlugInHolder<TransportBlockErrorModel>(CreateObject<ShannonErrorModel>())},
      m_mac(m_state, m_phy, m_fronthaul, m_plugIns, settings.mac)
{
}

void
NetworkLayers::SetNodes(const NodeContainer& aps, const NodeContainer& users)
{
    m_aps = aps;
    m_state.Resize(aps.GetN(), users.GetN());
    m_gains.SetNodes(aps, users);
}

void
NetworkLayers::Start()
{
    const auto fixed = m_settings.radio();
    AbortIfRefused([&fixed] { fixed.first.Check(); });
    NS_ABORT_MSG_IF(m_mac.GetSlotDuration().IsZero(),
                    "cell-free: SlotDuration is below the time resolution");
    m_sounder.Start();
    m_state.Start(fixed.first, fixed.second);
    m_gains.Start();
}

void
NetworkLayers::Release()
{
    m_aps = {};
    m_addresses = {};
    m_gains.Release();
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
        m_state.CheckUnchanged(radio, powerModel);
        m_nextCheck = Simulator::Now() + m_settings.gains().interval;
    }
    return m_gains.Get();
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

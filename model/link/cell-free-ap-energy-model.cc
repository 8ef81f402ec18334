// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-ap-energy-model.h"

#include "ns3/abort.h"
#include "ns3/double.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(ApEnergyModel);

TypeId
ApEnergyModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cellfree::ApEnergyModel")
                            .SetParent<compat::EnergyModelBase>()
                            .SetGroupName("CellFree")
                            .AddConstructor<ApEnergyModel>()
                            .AddTraceSource("TotalEnergyConsumption",
                                            "In J, booked whenever the draw changes.",
                                            MakeTraceSourceAccessor(&ApEnergyModel::m_consumedJ),
                                            "ns3::TracedValueCallback::Double");
    return tid;
}

void
ApEnergyModel::DoDispose()
{
    m_emptyCheck.Cancel();
    m_device = nullptr;
    m_source = nullptr;
    compat::EnergyModelBase::DoDispose();
}

void
ApEnergyModel::SetEnergySource(Ptr<compat::EnergySourceBase> source)
{
    m_source = source;
}

void
ApEnergyModel::SetDevice(Ptr<ApNetDevice> device)
{
    NS_ABORT_MSG_UNLESS(device, "cell-free: an ApEnergyModel goes on an AP's device");
    NS_ABORT_MSG_UNLESS(m_source, "cell-free: call SetEnergySource() before SetDevice()");
    NS_ABORT_MSG_UNLESS(device->m_drawChanged.IsNull(),
                        "cell-free: AP " << device->GetIndex() << " has an energy model already");
    m_device = device;
    device->m_drawChanged = MakeCallback(&ApEnergyModel::Update, Ptr<ApEnergyModel>(this));
    Update();
}

double
ApEnergyModel::GetThresholdJ(const std::string& attribute, double fallbackShare) const
{
    DoubleValue share(fallbackShare);
    m_source->GetAttributeFailSafe(attribute, share);
    return share.Get() * m_source->GetInitialEnergy();
}

void
ApEnergyModel::Update()
{
    const double remainingJ = m_source->GetRemainingEnergy(); // Makes the source book the old draw
    m_consumedJ = GetTotalEnergyConsumption();
    m_bookedUntil = Simulator::Now();
    m_drawW = m_device->GetDrawW();
    Simulator::Remove(m_emptyCheck);
    if (m_drawW == 0)
    {
        return;
    }

    // A source notices that it is empty only when asked, by default once a second. So ask just as
    // it crosses its threshold, or just before it would go below zero.
    const double marginJ = 1e-8 * std::max(m_drawW, 1.0);
    const double floorJ =
        std::max(GetThresholdJ("BasicEnergyLowBatteryThreshold", 0) - 3 * marginJ, marginJ);
    if (remainingJ <= floorJ + marginJ)
    {
        m_ranDry = true;
        m_device->SetHasEnergy(false);
        return;
    }
    constexpr double longestWaitS = 1e6;
    m_emptyCheck =
        Simulator::Schedule(Seconds(std::min((remainingJ - floorJ) / m_drawW, longestWaitS)),
                            &ApEnergyModel::Update,
                            this);
}

double
ApEnergyModel::GetTotalEnergyConsumption() const
{
    return m_consumedJ.Get() + m_drawW * (Simulator::Now() - m_bookedUntil).GetSeconds();
}

double
ApEnergyModel::DoGetCurrentA() const
{
    return m_drawW > 0 ? m_drawW / m_source->GetSupplyVoltage() : 0;
}

void
ApEnergyModel::ChangeState(int /* state */)
{
    NS_FATAL_ERROR("cell-free: an AP's draw follows the allocation; use ApNetDevice::SetEnabled()");
}

void
ApEnergyModel::HandleEnergyDepletion()
{
    m_ranDry = false;
    m_device->SetHasEnergy(false);
}

void
ApEnergyModel::HandleEnergyRecharged()
{
    m_ranDry = false;
    m_device->SetHasEnergy(true);
}

void
ApEnergyModel::HandleEnergyChanged()
{
    if (m_ranDry &&
        m_source->GetRemainingEnergy() > GetThresholdJ("BasicEnergyHighBatteryThreshold", 0.15))
    {
        HandleEnergyRecharged();
    }
}

} // namespace ns3::cellfree

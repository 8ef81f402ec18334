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
    m_nextCheck.Cancel();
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
    Simulator::Remove(m_nextCheck);
    if (m_darkAtJ)
    {
        // Not every source says when it is recharged, or when it is empty.
        m_darkAtJ = std::min(*m_darkAtJ, remainingJ);
        m_nextCheck = Simulator::Schedule(MilliSeconds(100), &ApEnergyModel::Update, this);
        if (remainingJ > std::max(GetThresholdJ("BasicEnergyHighBatteryThreshold", 0),
                                  *m_darkAtJ + 0.05 * m_source->GetInitialEnergy()))
        {
            HandleEnergyRecharged();
        }
        return;
    }
    if (m_drawW == 0)
    {
        return;
    }

    // A source notices that it is empty only when asked, by default once a second. So ask just as
    // it crosses its threshold, or just before it would go below zero.
    const double marginJ = 1e-8 * std::max(m_drawW, 1.0);
    const double lowJ = std::max(GetThresholdJ("BasicEnergyLowBatteryThreshold", 0),
                                 GetThresholdJ("LiIonEnergyLowBatteryThreshold", 0));
    const double floorJ = std::max(lowJ - 3 * marginJ, marginJ);
    if (remainingJ <= floorJ + marginJ)
    {
        HandleEnergyDepletion();
        return;
    }
    constexpr double longestWaitS = 1e6;
    m_nextCheck =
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
    if (!m_darkAtJ)
    {
        m_darkAtJ = m_source->GetInitialEnergy(); // Update() lowers it to what is left
        Simulator::ScheduleNow(&ApEnergyModel::Update, this);
        m_device->SetHasEnergy(false);
    }
}

void
ApEnergyModel::HandleEnergyRecharged()
{
    m_darkAtJ.reset();
    m_device->SetHasEnergy(true);
}

void
ApEnergyModel::HandleEnergyChanged()
{
    // The draw does not depend on the charge.
}

} // namespace ns3::cellfree

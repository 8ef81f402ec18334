// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-ap-energy-model.h"

#include "ns3/abort.h"
#include "ns3/double.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(ApEnergyModel);

namespace
{

/// Reaches the sum over all of a source's loads and harvesters, which ns-3 keeps protected.
struct SourceAccess : compat::EnergySourceBase
{
    static double GetNetDrawW(compat::EnergySourceBase& source)
    {
        return (source.*&SourceAccess::CalculateTotalCurrent)() * source.GetSupplyVoltage();
    }
};

/// Not every source says when it is recharged or empty, or when another load changes.
Time
GetLongestWait()
{
    return std::max(MilliSeconds(100), TimeStep(1));
}

} // namespace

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
    m_device = device;
    m_setHasEnergy =
        device->ConnectSupply(MakeCallback(&ApEnergyModel::Update, Ptr<ApEnergyModel>(this)));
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
        m_darkAtJ = std::min(*m_darkAtJ, remainingJ);
        m_nextCheck = Simulator::Schedule(GetLongestWait(), &ApEnergyModel::Update, this);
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
    const double netW = SourceAccess::GetNetDrawW(*m_source);
    const double marginJ = 1e-8 * std::max(netW, 1.0);
    const double lowJ = std::max(GetThresholdJ("BasicEnergyLowBatteryThreshold", 0),
                                 GetThresholdJ("LiIonEnergyLowBatteryThreshold", 0));
    const double floorJ = std::max(lowJ - 3 * marginJ, marginJ);
    const double stepS = TimeStep(1).GetSeconds();
    const double stepsLeft = netW > 0 ? (remainingJ - floorJ) / netW / stepS : INFINITY;
    if (remainingJ <= floorJ + marginJ || stepsLeft < 1)
    {
        HandleEnergyDepletion();
        return;
    }

    // A source rounds the joules of each look to the time resolution, so looks must be far apart.
    constexpr int64_t leastSteps = 1000000;
    const Time wait = std::max(GetLongestWait(), TimeStep(leastSteps));
    m_nextCheck = stepsLeft > static_cast<double>(wait.GetTimeStep())
                      ? Simulator::Schedule(wait, &ApEnergyModel::Update, this)
                      : Simulator::Schedule(TimeStep(static_cast<uint64_t>(stepsLeft)),
                                            &ApEnergyModel::RunOut,
                                            this);
}

void
ApEnergyModel::RunOut()
{
    Update();
    HandleEnergyDepletion();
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
        m_setHasEnergy(false);
    }
}

void
ApEnergyModel::HandleEnergyRecharged()
{
    m_darkAtJ.reset();
    m_setHasEnergy(true);
}

void
ApEnergyModel::HandleEnergyChanged()
{
    // Another load may be about to change. Update() itself cancels this look when it is the cause.
    if (m_device)
    {
        Simulator::Remove(m_nextCheck);
        m_nextCheck = Simulator::ScheduleNow(&ApEnergyModel::Update, this);
    }
}

} // namespace ns3::cellfree

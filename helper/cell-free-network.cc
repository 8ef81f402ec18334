// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-network.h"

#include "ns3/abort.h"

namespace ns3::cellfree
{

CellFreeNetwork::CellFreeNetwork(Ptr<Controller> controller,
                                 Ptr<CpuNetDevice> cpu,
                                 NetDeviceContainer aps,
                                 NetDeviceContainer ues)
    : m_channel(DynamicCast<CellFreeChannel>(cpu->GetChannel())),
      m_controller(controller),
      m_cpu(cpu),
      m_aps(std::move(aps)),
      m_ues(std::move(ues))
{
}

NetDeviceContainer
CellFreeNetwork::GetIpDevices() const
{
    return {NetDeviceContainer(m_cpu), m_ues};
}

NetDeviceContainer
CellFreeNetwork::GetApDevices() const
{
    return m_aps;
}

NetDeviceContainer
CellFreeNetwork::GetUeDevices() const
{
    return m_ues;
}

Ptr<CpuNetDevice>
CellFreeNetwork::GetCpuDevice() const
{
    return m_cpu;
}

Ptr<ApNetDevice>
CellFreeNetwork::GetApDevice(uint32_t ap) const
{
    NS_ABORT_MSG_UNLESS(ap < m_aps.GetN(), "cell-free: no AP " << ap << " among " << m_aps.GetN());
    return StaticCast<ApNetDevice>(m_aps.Get(ap));
}

Ptr<UeNetDevice>
CellFreeNetwork::GetUeDevice(uint32_t user) const
{
    NS_ABORT_MSG_UNLESS(user < m_ues.GetN(),
                        "cell-free: no user " << user << " among " << m_ues.GetN());
    return StaticCast<UeNetDevice>(m_ues.Get(user));
}

Ptr<CellFreeChannel>
CellFreeNetwork::GetChannel() const
{
    return m_channel;
}

Ptr<Controller>
CellFreeNetwork::GetController() const
{
    return m_controller;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_NETWORK_H
#define CELL_FREE_NETWORK_H

#include "ns3/cell-free-ap-net-device.h"
#include "ns3/cell-free-channel.h"
#include "ns3/cell-free-controller.h"
#include "ns3/cell-free-cpu-net-device.h"
#include "ns3/cell-free-ue-net-device.h"
#include "ns3/net-device-container.h"

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * The parts that CellFreeHelper::Install() made. APs and users keep the order of their nodes.
 */
class CellFreeNetwork
{
  public:
    CellFreeNetwork() = default;

    /// @internal For CellFreeHelper.
    CellFreeNetwork(Ptr<Controller> controller,
                    Ptr<CpuNetDevice> cpu,
                    NetDeviceContainer aps,
                    NetDeviceContainer ues);

    /// @return the CPU's device and then the users': the ones that take addresses
    NetDeviceContainer GetIpDevices() const;

    /// @return the APs, by row of the gain matrix
    NetDeviceContainer GetApDevices() const;

    /// @return the users, by column of the gain matrix
    NetDeviceContainer GetUeDevices() const;

    /// @return the CPU's end of every user's link
    Ptr<CpuNetDevice> GetCpuDevice() const;

    /// @return one AP, counted from 0
    Ptr<ApNetDevice> GetApDevice(uint32_t ap) const;

    /// @return one user, counted from 0
    Ptr<UeNetDevice> GetUeDevice(uint32_t user) const;

    /// @return what holds the gains and the radio parameters
    Ptr<CellFreeChannel> GetChannel() const;

    /// @return the application on the CPU node
    Ptr<Controller> GetController() const;

  private:
    Ptr<CellFreeChannel> m_channel;
    Ptr<Controller> m_controller;
    Ptr<CpuNetDevice> m_cpu;
    NetDeviceContainer m_aps;
    NetDeviceContainer m_ues;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_NETWORK_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_UPLINK_RUN_H
#define CELL_FREE_UPLINK_RUN_H

#include "cell-free-directions.h"
#include "cell-free-placement.h"
#include "cell-free-program.h"
#include "cell-free-run-recorder.h"
#include "cell-free-traffic.h"

#include "ns3/ipv4-interface-container.h"

#include <deque>

namespace ns3::cellfree
{

/// The packet simulation of cell-free-uplink: its flags, its network and its files.
class UplinkRun
{
  public:
    /// Parses and checks the flags. @param log told what was read
    UplinkRun(const Arguments& arguments, std::ostream& log);

    /// Runs the simulation, writes the files, and destroys the simulator.
    UplinkResults Run();

    Flags flags;
    SystemFlags system;
    Directions directions{Directions::UPLINK};

  private:
    void AddFlags();

    /// Builds the network up to its IP addresses.
    CellFreeNetwork Build();

    /// Puts sinks and a meter on each direction.
    std::vector<FlowMeter*> InstallMeters();

    /// Traffic starts when the first allocation takes effect.
    void StartTraffic(const Allocation& allocation);

    /// Switches off the users that are not there yet, and schedules all comings and goings.
    void SchedulePresence();

    /// Switches a user's device and its IP interface, so that not even TCP's timers send anything.
    void SetPresent(uint32_t user, bool present);

    void Enter(uint32_t user);

    /// Starts a user's source for the rest of its visit, if it is there.
    void StartSource(uint32_t user);

    Placement m_placement;
    Traffic m_traffic;
    Time m_simTime{Seconds(10)};
    bool m_pcap{false};
    CellFreeNetwork m_network;
    Ipv4InterfaceContainer m_addresses; //!< The CPU's first
    std::deque<FlowMeter> m_meters;     //!< One for each direction
    std::optional<RunRecorder> m_recorder;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_UPLINK_RUN_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_AIR_H
#define CELL_FREE_AIR_H

#include "../base/cell-free-text.h"
#include "../device/cell-free-address-book.h"
#include "../mac/cell-free-slot-scheduler.h"
#include "../propagation/cell-free-true-gains.h"
#include "../radio/cell-free-closed-form.h"

#include "ns3/cell-free-ap-net-device.h"
#include "ns3/cell-free-channel.h"
#include "ns3/cell-free-cpu-net-device.h"
#include "ns3/cell-free-ue-net-device.h"

#include <memory>
#include <optional>

namespace ns3::cellfree
{

constexpr Choices<Phy, 2> PHYS{{{Phy::ANALYTIC, "analytic"}, {Phy::SIGNAL, "signal"}}};

/// One decision of the controller: what the users are told, and what the CPU takes the APs to do.
struct RunningAllocation
{
    std::vector<uint32_t> pilots;
    RealVector power;
    std::vector<RunningLink> links; //!< Sorted by user
};

/// The state behind a channel: its devices, the true gains, and what everyone does at present.
class Air
{
  public:
    explicit Air(CellFreeChannel& channel);

    static Air& Of(const CellFreeChannel& channel);

    /// Joins the devices, which must be on their nodes, to the channel.
    void Connect(Ptr<CpuNetDevice> cpuDevice,
                 std::vector<Ptr<ApNetDevice>> apDevices,
                 std::vector<Ptr<UeNetDevice>> ueDevices);

    /// Lets go of the devices.
    void Release();

    /// @return the number of streams used
    int64_t AssignStreams(int64_t stream);

    /// Fixes the radio parameters, the power model and the ADCs for the run.
    void Start();

    bool HasStarted() const;

    const RealMatrix& GetGains();
    RealVector GetAnalyticalRates();

    /// The users and the CPU follow this plan from now on.
    void SetPlan(RunningAllocation plan);

    bool HasPlan() const;

    /// An AP runs these links from now on.
    void SetApRunningLinks(uint32_t ap, std::vector<RunningLink> links);

    /// Tells the air that an AP went on or off.
    void UpdateAp(uint32_t ap);

    /// Whether the plan lets a user send, or receive, anything at all.
    bool IsServed(uint32_t user, bool uplink) const;

    /// What really happens if these users are active.
    Scene GetTrueScene(const std::vector<bool>& active);

    /// What the CPU expects to happen. It needs estimates.
    Scene GetBelievedScene(const std::vector<bool>& active) const;

    Ptr<CpuNetDevice> cpu;
    std::vector<Ptr<ApNetDevice>> aps;
    std::vector<Ptr<UeNetDevice>> ues;
    RadioParameters radio;
    PowerModel powerModel;
    std::vector<AdcList> adcs;
    std::shared_ptr<const RealMatrix> estimates; //!< The CPU's gains; null with perfect knowledge
    Ptr<UniformRandomVariable> soundingStream;
    TrueGains trueGains;
    AddressBook addresses;
    SlotScheduler scheduler;

  private:
    /// Aborts if an attribute that Start() has read has changed since.
    void CheckUnchanged() const;

    CellFreeChannel& m_channel;
    Time m_nextCheck;
    RunningAllocation m_plan;
    std::vector<bool> m_uplinkServed;
    std::vector<bool> m_downlinkServed;
    std::vector<std::vector<RunningLink>> m_apRunningLinks;
    std::vector<RunningLink> m_liveRunningLinks; //!< Of the APs that are on
    bool m_liveRunningLinksAreStale{false};
    ClosedForm m_closedForm;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_AIR_H

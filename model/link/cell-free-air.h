// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_AIR_H
#define CELL_FREE_AIR_H

#include "../radio/cell-free-closed-form.h"
#include "../radio/cell-free-text.h"
#include "cell-free-address-book.h"
#include "cell-free-ap-net-device.h"
#include "cell-free-channel.h"
#include "cell-free-cpu-net-device.h"
#include "cell-free-slot-scheduler.h"
#include "cell-free-true-gains.h"
#include "cell-free-ue-net-device.h"

#include <memory>
#include <optional>

namespace ns3::cellfree
{

constexpr Choices<Phy, 2> PHYS{{{Phy::ANALYTIC, "analytic"}, {Phy::SIGNAL, "signal"}}};

/// One decision of the controller: what the users are told, and what the CPU takes the APs to do.
struct Plan
{
    std::vector<uint32_t> pilots;
    RealVector power;
    std::vector<Branch> branches; //!< Sorted by user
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
    void SetPlan(Plan plan);

    bool HasPlan() const;

    /// An AP runs these branches from now on.
    void SetApBranches(uint32_t ap, std::vector<Branch> branches);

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
    Plan m_plan;
    std::vector<bool> m_uplinkServed;
    std::vector<bool> m_downlinkServed;
    std::vector<std::vector<Branch>> m_apBranches;
    std::vector<Branch> m_liveBranches; //!< Of the APs that are on
    bool m_liveBranchesAreStale{false};
    ClosedForm m_closedForm;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_AIR_H

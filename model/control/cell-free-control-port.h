// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CONTROL_PORT_H
#define CELL_FREE_CONTROL_PORT_H

#include "../mac/cell-free-flow-totals.h"
#include "../phy/cell-free-sounder.h"

#include "ns3/cell-free-channel.h"
#include "ns3/node.h"

namespace ns3::cellfree
{

class McsMenu;

/// All that the controller and its fronthaul can see of the network, and do to it.
class ControlPort
{
  public:
    /// Starts the network's layers.
    explicit ControlPort(Ptr<CellFreeChannel> channel);

    uint32_t GetNAps() const;
    uint32_t GetNUsers() const;
    const RadioParameters& GetRadio() const;
    const PowerModel& GetPowerModel() const;
    const std::vector<AdcList>& GetAdcs() const;
    Time GetSlotDuration() const;
    Ptr<NetDevice> GetCpuDevice() const;
    Ptr<Node> GetApNode(uint32_t ap) const;

    /// The most users that the scheduler lets take part in a slot; 0 for all.
    uint32_t GetUsersPerSlot() const;

    /// The MCS that a slot can use; null under Shannon's decoder.
    const McsMenu* GetMenu() const;

    /// Whether the scheduler gives a user more than an equal share of the slots, to keep a promise.
    bool FavoursNeedyUsers() const;

    /// Tells a built-in scheduler the mean uplink se that each user is to get; empty for none.
    void Promise(RealVector meanSe);

    /// What the users report on their control channel.
    bool IsUserOn(uint32_t user) const;

    /// The bytes that wait at a user, in its device and in the queue disc above it.
    double GetBacklogBytes(uint32_t user) const;
    FlowTotals GetTotals(LinkDirection direction, uint32_t user) const;
    /// The downlink's share of the slots while both directions have data.
    double GetDownlinkShare() const;
    /// Replaces the channel's attribute for that, or with none returns to it.
    void PlanDownlinkShare(std::optional<double> share);
    uint32_t GetFronthaulSampleBits() const;
    /// The time that a sleeping AP takes to wake.
    Time GetWakeTime() const;
    const SleepSettings& GetSleep() const;

    /// What an AP knows of itself. @see RadioState
    bool IsApOn(uint32_t ap) const;
    const AntennaSet& GetAntennasOn(uint32_t ap) const;
    std::optional<Time> GetAwakeTime(uint32_t ap) const;
    void Hold(uint32_t ap, RadioState::Errand errand, const AntennaSet& antennas);

    /// By AP, whether the allocation in force has an antenna of it on.
    std::vector<bool> ListServingAps() const;

    /// How long a turn of sounding lasts, if it asks for so many blocks.
    Time GetTurnDuration(uint32_t blocks) const;

    /// The coherence blocks that a turn of sounding averages over, if it asks for so many.
    uint32_t CountSoundingBlocks(uint32_t wanted) const;

    /**
     * Lets as many users as there are pilots send one each, which costs samples.
     * @param blocks the blocks to average over; see CountSoundingBlocks()
     * @return the report of each AP that listens
     */
    std::vector<Report> Sound(uint32_t firstUser, uint32_t blocks, uint32_t sequence);

    /// The CPU picks rates from these gains, which the caller keeps up to date.
    void ShareEstimates(std::shared_ptr<const RealMatrix> estimates);

    /// For perfect knowledge alone: the true gains, with 0 for whatever is switched off.
    RealMatrix RevealGains() const;

    /// The angles, K-factors and speeds, which the controller knows exactly. They tell no gain.
    std::shared_ptr<const ChannelShapes> GetShapes() const;

    /// Gives an AP its links. @return false if it is off, and so missed them
    bool Command(uint32_t ap, std::vector<RunningLink> links);

    /// Gives the users their pilots and powers, and the CPU its view of the APs.
    void Enact(RunningAllocation allocation);

    /// @param listener called after each Enact(); may be null
    void SetEnactListener(std::function<void()> listener);

  private:
    Ptr<CellFreeChannel> m_channel;
    NetworkLayers& m_layers;
    RadioState& m_state;
    std::function<void()> m_enacted;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_CONTROL_PORT_H

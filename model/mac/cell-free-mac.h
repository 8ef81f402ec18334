// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MAC_H
#define CELL_FREE_MAC_H

#include "../base/cell-free-plug-in-holder.h"
#include "../phy/cell-free-amplifiers.h"
#include "../phy/cell-free-fronthaul-meter.h"
#include "../phy/cell-free-slot-phy.h"
#include "cell-free-flow.h"
#include "cell-free-mcs-gate.h"
#include "cell-free-rate-picker.h"
#include "cell-free-slot-clock.h"
#include "cell-free-slot-scheduler.h"

#include "ns3/cell-free-block-error-model.h"

namespace ns3::cellfree
{

class RankingScheduler;

/**
 * Carries frames across slots: it asks the scheduler who takes part, the PHY for their SINR, link
 * adaptation for their rates, and the error model for each transport block's fate.
 */
class CellFreeMac : private SlotView
{
  public:
    struct Settings
    {
        Time slot;
        double downlinkShare;
        uint32_t usersPerSlot; //!< 0 for the pilot length
        uint32_t fronthaulSampleBits;
        CodingSettings coding;
    };

    /// The parts that a script can replace.
    struct PlugIns
    {
        PlugInHolder<SlotScheduler> scheduler;
        PlugInHolder<LinkAdaptation> linkAdaptation;
        PlugInHolder<TransportBlockErrorModel> errorModel;
    };

    /// The CPU's end: its buffer has a lane for each user.
    struct CpuPort
    {
        SendBuffer* buffer{nullptr};
        uint32_t nodeId{0};
        std::function<void(Ptr<Packet>, uint32_t user)> receive;
    };

    /// A user's end: its buffer has one lane.
    struct UserPort
    {
        SendBuffer* buffer{nullptr};
        uint32_t nodeId{0};
        std::function<void(Ptr<Packet>)> receive;
        std::function<void(LinkDirection, const BlockReport&)> blockEnded;
        std::function<bool()> wantsTerms;
        std::function<void(const SinrTerms&)> uplinkBegan;
        std::function<void(bool)> starvedChanged;
    };

    /// All that is passed by reference must outlive the MAC.
    CellFreeMac(const RadioState& state,
                SlotPhy& phy,
                FronthaulMeter& fronthaul,
                Amplifiers& amplifiers,
                const PlugIns& plugIns,
                std::function<Settings()> getSettings);

    void SetCpu(CpuPort port);
    void SetUser(uint32_t user, UserPort port);

    /// Gets a user's index and its block, when the slot ends.
    using BlockListener = std::function<void(uint32_t, const BlockReport&)>;

    /// The listener is called at once, in the CPU's event context.
    void AddBlockListener(LinkDirection direction, BlockListener listener);

    /// Makes sure that a slot is looked at. Call it when data arrives.
    void Wake();

    /// Call it when an allocation takes effect.
    void NotifyAllocation();

    /// Drops a user's frames in both directions, since it has been switched off.
    void DropUser(uint32_t user);

    /// Takes samples from the data of the coming slots, for sounding.
    void ChargeSamples(double samples);

    Time GetSlotDuration() const;

    /// The frames of one user and direction that are queued in a device, or partly sent.
    uint32_t CountFrames(LinkDirection direction, uint32_t user) const;

    /// The bytes that wait at a user, in its device and in the queue disc above it.
    double GetUplinkBacklogBytes(uint32_t user) const;
    FlowTotals GetTotals(LinkDirection direction, uint32_t user) const;
    /// A share that takes the place of the setting downlinkShare, or none.
    void PlanDownlinkShare(std::optional<double> share);
    double GetDownlinkShare() const override;
    /// Whether a user has data, but no rate or no MCS.
    bool IsStarved(LinkDirection direction, uint32_t user) const;
    /// The MCS that a slot can use; null under Shannon's decoder.
    const McsMenu* GetMenu() const;

    /// The most users that the scheduler in use lets take part in a slot; 0 for all.
    uint32_t GetMostUsers() const;

  private:
    struct User
    {
        UserPort port;
        PerDirection<Flow> flows;
        bool starved{false};
    };

    /// One user's share of the slot on the air.
    struct TransportBlock
    {
        uint32_t user;
        double capacityBits;
        double backlogBits; //!< When the slot began
        double expectedSinr;
        TransportBlockAttempt attempt;
        std::optional<uint32_t> mcs;
        bool isRepeat; //!< Under HARQ
    };

    const std::vector<uint32_t>& GetWaitingUsers(LinkDirection direction) const override;
    bool IsServed(LinkDirection direction, uint32_t user) const override;
    double GetQueuedBits(LinkDirection direction, uint32_t user) const override;
    uint32_t GetPilot(uint32_t user) const override;
    RealVector GetExpectedSe(LinkDirection direction,
                             const std::vector<uint32_t>& users) const override;
    double GetDataSamples() const override;
    uint32_t GetUsersPerSlot() const override;
    uint32_t GetPilotLength() const override;

    /// Ends one slot. @return whether it has begun another
    bool Tick();

    /// Notes who has data, and who starves. @return whether the allocation serves any of them
    bool FindWaitingUsers();

    void SetStarved(uint32_t user, bool starved);

    /// Aborts on a user that the network does not have.
    void CheckUser(uint32_t user) const;

    /// Asks the scheduler for the slot's direction and users. @return by user
    std::vector<bool> PickUsers();
    /// Plans a user's block: one that is due again, or else a new one.
    void PlanBlock(uint32_t user, const SlotSinr& sinr, double samples);
    /// Picks the slot's users and rates. @return its data samples
    double PlanBlocks();

    /// Fills the planned blocks, each in the event context of its sender.
    void LoadBlocks();
    void LoadBlock(std::size_t index);

    void MeterAmplifiers(const SlotSinr& sinr, double samples);
    void MeterFronthaul(double samples);

    /// @param ranking the scheduler, if it is of that kind
    void EndBlock(const TransportBlock& block, RankingScheduler* ranking);

    bool Decode(const TransportBlock& block, const BlockWindow::Block& held);
    void HandOver(uint32_t user, const BlockWindow::Released& released);
    void DeliverToUser(uint32_t user, Ptr<Packet> frame);

    const RadioState& m_state;
    SlotPhy& m_phy;
    FronthaulMeter& m_fronthaul;
    Amplifiers& m_amplifiers;
    const PlugIns& m_plugIns;
    std::function<Settings()> m_getSettings;
    SlotClock m_clock;
    CpuPort m_cpu;
    std::vector<User> m_users;
    PerDirection<std::vector<uint32_t>> m_waiting;
    PerDirection<std::vector<BlockListener>> m_blockListeners;
    LinkDirection m_direction{LinkDirection::UPLINK};
    std::vector<TransportBlock> m_blocks;
    BlockWindow::Released m_released; //!< Work space
    CodingSettings m_coding{};        //!< Of that slot
    RatePicker m_rates;
    McsGate m_gate;
    std::optional<double> m_plannedShare;
    bool m_awaitsFeedback{false};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_MAC_H

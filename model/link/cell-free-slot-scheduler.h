// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SLOT_SCHEDULER_H
#define CELL_FREE_SLOT_SCHEDULER_H

#include "../radio/cell-free-closed-form.h"
#include "cell-free-margin.h"
#include "cell-free-ue-net-device.h"

#include "ns3/nstime.h"
#include "ns3/random-variable-stream.h"

namespace ns3::cellfree
{

/// Runs the slots of one network, for as long as someone has data that can be sent.
class SlotScheduler
{
  public:
    SlotScheduler(Air& air, const CellFreeChannel& channel);

    void SetStream(int64_t stream);

    /// Makes sure that a slot is looked at. Call it when data arrives.
    void Wake();

    /// Call it when a plan takes effect.
    void NotifyPlan();

    /// Takes samples from the data of the coming slots, for sounding.
    void ChargeSamples(double samples);

    Time GetSlotDuration() const;

    /// The coherence blocks in a slot, at least 1.
    uint32_t GetBlocksPerSlot() const;

  private:
    /// What is kept for the uplink, and again for the downlink.
    struct Direction
    {
        std::vector<bool> active;
        std::vector<Margin> margins;
        std::vector<double>
            hiddenBits; //!< What a source that sends on demand is taken to hold back
    };

    /// The end of one slot and the start of the next.
    void Tick();

    /// Notes who has data. @return whether the plan serves any of them
    bool FindActive(bool uplink);

    /// The downlink's share of the slots while both directions have data.
    double FindDownlinkShare();

    /// Whether a user at a useful rate has enough data for its whole block.
    bool CanFillSlot(bool uplink);

    /// Puts the data of the block with this index on the air, up to the capacity that it has.
    void LoadBlock(std::size_t index);

    void BeginSlot();
    void EndSlot();

    /// Sets m_sinr and m_predicted.
    void FindUplinkSinr();
    void FindDownlinkSinr();

    /// The samples of the slot that starts now that are left for data.
    double TakeDataSamples();

    void TraceFronthaulLoad(double samples);

    Direction& GetDirection(bool uplink);

    /// The device and lane from which a user's data leaves.
    std::pair<PacketNetDevice*, uint32_t> GetSender(uint32_t user, bool uplink) const;

    Air& m_air;
    const CellFreeChannel& m_channel;
    Ptr<UniformRandomVariable> m_fadingStream;
    bool m_running{false};
    bool m_isUplink{true};
    double m_downlinkCredit{1};
    double m_owedSamples{0};
    Time m_owedSince;
    Direction m_uplink;
    Direction m_downlink;
    ClosedForm m_closedForm;
    RealVector m_sinr;
    RealVector m_predicted;
    std::vector<double> m_loads;
    std::vector<double> m_backlogBits;                      //!< By block, when the slot began
    std::vector<std::pair<uint32_t, BlockReport>> m_blocks; //!< On the air, with their users
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SLOT_SCHEDULER_H

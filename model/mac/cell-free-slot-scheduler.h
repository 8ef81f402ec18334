// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SLOT_SCHEDULER_H
#define CELL_FREE_SLOT_SCHEDULER_H

#include "ns3/cell-free-phy-types.h"
#include "ns3/cell-free-plug-in.h"
#include "ns3/cell-free-types.h"

#include <vector>

namespace ns3::cellfree
{

/// The built-in schedulers. All but the first pick at most the channel's UsersPerSlot.
enum class Scheduling
{
    ALL,               //!< Everyone who has data
    ROUND_ROBIN,       //!< In equal turns
    PROPORTIONAL_FAIR, //!< By the rate over the mean rate
    MAX_WEIGHT         //!< By the queue times the rate
};

/**
 * @ingroup cell-free
 * What the CPU knows when a slot begins. It is valid during the call to which it is passed.
 */
class SlotView
{
  public:
    virtual ~SlotView() = default;

    /// @return the users that have bits to send in this direction, ascending
    virtual const std::vector<uint32_t>& GetWaitingUsers(LinkDirection direction) const = 0;

    /// @return whether the allocation gives the user any rate in this direction, which under
    /// Decoder::NR means an MCS
    virtual bool IsServed(LinkDirection direction, uint32_t user) const = 0;

    /**
     * @return the bits that wait for or at the user, in the device and in its queue disc. A source
     *         that sends only when the queue has room counts with two transport blocks more, if it
     *         has just filled one that was larger than the queue.
     */
    virtual double GetQueuedBits(LinkDirection direction, uint32_t user) const = 0;

    /// @return the user's pilot, below GetPilotLength()
    virtual uint32_t GetPilot(uint32_t user) const = 0;

    /// @return by user, the bit/s/Hz that the CPU expects to decode if just these users take part
    virtual RealVector GetExpectedSe(LinkDirection direction,
                                     const std::vector<uint32_t>& users) const = 0;

    /// @return the data samples of a slot with no sounding; times an se, the bits of a transport
    /// block
    virtual double GetDataSamples() const = 0;

    /// @return the channel's attribute DownlinkShare
    virtual double GetDownlinkShare() const = 0;
    /// @return the most users that a scheduler with a limit should pick: UsersPerSlot, or else the
    /// pilot length
    virtual uint32_t GetUsersPerSlot() const = 0;

    /// @return the number of pilots
    virtual uint32_t GetPilotLength() const = 0;
};

/**
 * @ingroup cell-free
 * Decides each slot's direction, and who takes part. Name a subclass in
 * CellFreeHelper::SetScheduler(). The default, AllUsersScheduler, picks everyone who has data.
 *
 * It is asked only while a user that is served has data.
 */
class SlotScheduler : public PlugIn
{
  public:
    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

    /// Unless overridden, it follows DownlinkShare, and gives time that one direction cannot use to
    /// the other.
    virtual LinkDirection PickDirection(const SlotView& view);

    /// @return the users that send or receive in this slot, in any order; those with no data are
    /// ignored
    virtual std::vector<uint32_t> PickUsers(const SlotView& view, LinkDirection direction) = 0;

    /**
     * Override it if the scheduler limits the senders. The controller then plans for users that
     * take equal turns, as under round robin.
     * @param usersPerSlot what SlotView::GetUsersPerSlot() gives
     * @return the most users that PickUsers() picks; 0, unless overridden, for all that have data
     */
    virtual uint32_t GetMostUsers(uint32_t usersPerSlot) const;

  protected:
    /**
     * For PickDirection(). Unless overridden, it rates the GetMostUsers() longest queues together.
     * @return by user, the se that each of the waiting users can expect if it is picked, or 0
     */
    virtual RealVector GuessSe(const SlotView& view, LinkDirection direction);

  private:
    /// Whether a user at a useful rate has enough data for its whole transport block.
    bool CanFillSlot(const SlotView& view, LinkDirection direction);

    double m_downlinkCredit{1}; //!< The downlink gets a slot whenever this reaches 1
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SLOT_SCHEDULER_H

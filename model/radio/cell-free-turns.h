// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TURNS_H
#define CELL_FREE_TURNS_H

#include "cell-free-snapshot.h"

#include <functional>
#include <vector>

namespace ns3::cellfree
{

/**
 * Takes users for one slot in the order of their rank, and one of each pilot before a second of
 * any. Users share a pilot only if the limit is above the number of pilots.
 */
std::vector<uint32_t> FillSlot(const std::vector<uint32_t>& ranked,
                               const std::function<uint32_t(uint32_t)>& getPilot,
                               uint32_t pilotLength,
                               uint32_t limit);

/// How users that always have data take turns in slots that FillSlot() fills.
class Turns
{
  public:
    /// @param limit the most users in a slot; 0 for all at once
    /// @param takesPart by user
    Turns(std::vector<uint32_t> pilots,
          uint32_t pilotLength,
          uint32_t limit,
          const std::vector<bool>& takesPart);

    /// Those of the users that some AP hears.
    Turns(const Snapshot& snapshot, uint32_t limit);

    /// Whether any user ever has to wait.
    bool IsLimited() const;

    uint32_t GetSlotSize() const;

    /// The share of a user's slots in which it meets a given other user.
    double GetOverlap() const;

    /// Whether most of the users on a user's pilot are absent from its slots.
    bool SeparatesPilots() const;

    /// By user, its share of the slots under round robin. All are equal if the pilots allow it.
    RealVector GetShares() const;

    /**
     * By user, the share that it can count on if those who need more than GetShares() get what
     * the others can spare.
     * @param needs by user, shares of the slots
     * @param keptShare the part of its equal share that even a user with no need keeps
     */
    RealVector GetShares(const RealVector& needs, double keptShare) const;

    /// The users of successive slots, in an order that is drawn anew for each round. There are
    /// about so many slots, but enough for each user to take part.
    std::vector<std::vector<uint32_t>> DrawSlots(uint32_t slots, uint64_t seed) const;

  private:
    /// The places in a slot, if each pilot has so many at most.
    uint32_t CountPlaces(uint32_t perPilot) const;

    std::vector<uint32_t> m_pilots;
    std::vector<uint32_t> m_users; //!< Those that take part
    std::vector<uint32_t> m_loads; //!< Their number, by pilot
    uint32_t m_limit;
    uint32_t m_slotSize;
    uint32_t m_perPilot{1}; //!< The most users of one pilot in a slot
};

} // namespace ns3::cellfree

#endif // CELL_FREE_TURNS_H

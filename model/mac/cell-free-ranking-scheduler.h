// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_RANKING_SCHEDULER_H
#define CELL_FREE_RANKING_SCHEDULER_H

#include "../phy/cell-free-per-direction.h"
#include "cell-free-slot-scheduler.h"

namespace ns3::cellfree
{

/**
 * Fills each slot with the served users that rank highest, and keeps co-pilot users apart. Users
 * that are long overdue come first, and then those that are behind their promised se. A subclass
 * ranks the rest.
 */
class RankingScheduler : public SlotScheduler
{
  public:
    /// A user is overdue once it has waited for so many rounds of all that wait.
    static constexpr uint32_t OVERDUE_ROUNDS = 10;

    static TypeId GetTypeId();

    std::vector<uint32_t> PickUsers(const SlotView& view, LinkDirection direction) override;
    uint32_t GetMostUsers(uint32_t usersPerSlot) const override;

    /// Whether it means to give all the same time, so that none may be promised more.
    virtual bool KeepsTurnsEqual() const;

    /// @param meanSe by user, what it is to get over the direction's slots while it has data
    void Promise(LinkDirection direction, RealVector meanSe);

    /// Counts a decoded block towards that. @param se its bits over the data samples of a slot
    void NotifyDecoded(LinkDirection direction, uint32_t user, double se);

  protected:
    /// What is known of one user in one direction. Time counts only while it waits.
    struct Record
    {
        uint64_t turns{0};    //!< The slots that it had, though never far fewer than the others
        uint64_t lastSlot{0}; //!< The number of the last of them
        uint32_t waited{0};   //!< The slots since then
        uint32_t futile{0};   //!< Its tries in a row that gave it no rate
        double slotSe{0};     //!< Smoothed over the turns that gave it one; 0 before the first
        double meanSe{0};     //!< Smoothed over all slots
        double debt{0};       //!< What it lacks of its promised se, summed over the slots
    };

    /// The higher goes first. Of equals, the one whose last turn is longest ago does.
    virtual double GetPriority(const SlotView& view,
                               LinkDirection direction,
                               uint32_t user,
                               const Record& record) const = 0;

    RealVector GuessSe(const SlotView& view, LinkDirection direction) override;

  private:
    struct Ledger
    {
        std::vector<Record> records; //!< By user
        RealVector promised;         //!< By user; may be empty
        uint64_t slots{0};
        uint64_t mostTurns{0};

        double GetPromised(uint32_t user) const;
    };

    /// The served users that wait, the most urgent first.
    std::vector<uint32_t> Rank(const SlotView& view, LinkDirection direction);

    /// Enters a slot into the records. @param se by user
    static void Book(Ledger& ledger,
                     const std::vector<uint32_t>& ranked,
                     const std::vector<uint32_t>& picked,
                     const RealVector& se);

    PerDirection<Ledger> m_ledgers;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_RANKING_SCHEDULER_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SHAPED_SELECTION_H
#define CELL_FREE_SHAPED_SELECTION_H

#include "cell-free-antenna-choice.h"
#include "cell-free-shaped-rates.h"

namespace ns3::cellfree
{

/**
 * What Selection is, for a snapshot with shapes. At fixed powers a link's mean is linear in its
 * antennas, and its disturbance is a quadratic form. Each user is rated at one age, with a factor
 * that makes its SINR exact at the last Refresh().
 *
 * Copies share their quadratic forms, so only the last to be refreshed and its copies can be asked.
 */
class ShapedSelection
{
  public:
    using Choice = AntennaChoice;

    /// Everything on. The rates must outlive the selection, and must store their moments.
    explicit ShapedSelection(ShapedRates& rates);

    /// Another selection on the same links, with all of them open.
    ShapedSelection With(IndexedAllocation allocation) const;

    /// Rebuilds the sums, and the weights if there are any. Call it after changing the powers.
    void Refresh();

    double GetMerit(uint32_t user) const;

    /// The best use that a link can make of these antennas while the other links stay.
    Choice FindBest(uint32_t link, const AntennaSet& allowed) const;

    void Apply(uint32_t link, const Choice& choice);

    /// Gives a user its best antennas among those that are available on its open links.
    void ImproveUser(uint32_t user);

    /// ShapedRates::FollowPowers(). Refresh() must follow before the sums are used.
    RealVector FollowPowers(const ObjectiveFunction& objective,
                            const ShapedRates::PowerStep& step,
                            double tolerance)
    {
        return m_rates->FollowPowers(objective, step, tolerance, m_allocation);
    }

    /// Refresh() must follow before the sums are used.
    void SetPowers(const RealVector& power)
    {
        m_allocation.power = power;
    }

    const IndexedAllocation& GetAllocation() const
    {
        return m_allocation;
    }

    /// The antennas of an AP that the budget pays for.
    const AntennaSet& GetAvailable(uint32_t ap) const
    {
        return m_available[ap];
    }

    /// The links that use other antennas must be given new ones too.
    void SetAvailable(uint32_t ap, const AntennaSet& antennas)
    {
        m_available[ap] = antennas;
    }

    /// Whether the budget pays for a link's fronthaul.
    bool IsOpen(uint32_t link) const
    {
        return m_open[link] != 0;
    }

    void SetOpen(uint32_t link, bool open)
    {
        m_open[link] = open ? 1 : 0;
    }

    uint32_t CountOpenLinks() const;

  private:
    /// A link's merits, which hold for as long as its user has this state.
    struct RatedLink
    {
        uint64_t state{0};
        SubsetMerits merits;
    };

    /// What all copies share.
    struct Forms
    {
        std::vector<std::size_t> firstEntry;   //!< By link, in entries
        std::vector<std::size_t> firstAntenna; //!< By link, in m_rows
        std::vector<std::size_t> firstSender;  //!< By user, in heard and m_coherent
        std::vector<double> entries;           //!< Of LinkMoments::FormDisturbance()
        std::vector<double> heard;
        std::vector<RatedLink> rated; //!< By link, if it has few antennas and no weight
        uint64_t lastState{0};
        std::vector<Complex> crosses;                     //!< Work space, by antenna
        std::vector<Complex> means;                       //!< Work space, by sender
        std::vector<std::pair<double, uint32_t>> ranking; //!< Work space
    };

    struct LinkState
    {
        Complex weight{1};
        double variance{0}; //!< About the senders' means, with the weight
    };

    struct UserSums
    {
        double variance{0};
        double correction{1}; //!< The factor on the SINR of the one age
        uint32_t linksInUse{0};
        uint64_t state{0}; //!< A new number after each change
    };

    ShapedSelection(ShapedRates& rates, std::shared_ptr<Forms> forms, IndexedAllocation allocation);

    /// Takes all antennas from a user.
    void ClearUser(uint32_t user);

    /// Valid until the next call.
    AntennaProblem Pose(uint32_t link) const;

    void RefreshUser(uint32_t user);

    /// Tries the prefixes of the user's links, sorted by disturbance for each unit of signal.
    void TryPrefixes(uint32_t user);

    ShapedRates* m_rates;
    const LinkModel* m_model;
    std::shared_ptr<Forms> m_forms;
    IndexedAllocation m_allocation;
    std::vector<uint8_t> m_open;
    std::vector<AntennaSet> m_available;
    std::vector<LinkState> m_links;
    std::vector<UserSums> m_users;
    std::vector<double> m_rows;      //!< Each link's quadratic form times its antennas
    std::vector<Complex> m_coherent; //!< Each user's mean output for the symbol of each sender
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SHAPED_SELECTION_H

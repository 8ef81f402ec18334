// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SELECTION_H
#define CELL_FREE_SELECTION_H

#include "../cell-free-link-model.h"
#include "cell-free-antenna-order.h"

namespace ns3::cellfree
{

/**
 * An allocation with the running sums of each user's SINR at fixed powers, so that a change to one
 * link is judged without looking at the others.
 */
class Selection
{
  public:
    using Choice = AntennaOrder::Choice;

    /// The model and the order must outlive the selection.
    Selection(const LinkModel& model, const AntennaOrder::OfAps& order, IndexedAllocation start);

    /// Another selection on the same links, with all of them open.
    Selection With(IndexedAllocation allocation) const
    {
        return {*m_model, *m_order, std::move(allocation)};
    }

    /// Rebuilds the sums. Call it after changing the powers or weights.
    void Refresh();

    double GetMerit(uint32_t user) const;
    void GetCoupling(Coupling& coupling) const;

    /// The best use that a link can make of these antennas while the other links stay.
    CELL_FREE_INLINE Choice FindBest(uint32_t link, const AntennaSet& allowed) const
    {
        const LinkStatistics& served = m_model->GetLinks()[link];
        KnownCurve& known = m_curves[served.user];
        if (known.state != m_state || known.link != link)
        {
            known = {m_state, link, GetCurve(link)};
        }
        return (*m_order)[served.ap]->FindBest(known.curve, allowed);
    }

    void Apply(uint32_t link, const Choice& choice);

    /// The antennas of an AP that the budget pays for.
    const AntennaSet& GetAvailable(uint32_t ap) const
    {
        return m_available[ap];
    }

    /// The links that use other antennas must be given new ones too.
    void SetAvailable(uint32_t ap, const AntennaSet& antennas);

    /// Gives a user its best antennas among those that are available on its open links.
    void ImproveUser(uint32_t user);

    const IndexedAllocation& GetAllocation() const
    {
        return m_allocation;
    }

    /// Refresh() must follow before the sums are used.
    void SetPowers(const RealVector& power)
    {
        m_allocation.power = power;
    }

    /// Sets the best weights for the antennas and powers. Refresh() must follow.
    void OptimizeWeights();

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
    struct UserSums
    {
        double amplitude{0};
        double denominator{0};
        uint32_t linksInUse{0};
    };

    /// The knapsack asks about a link for each of its AP's switches in turn.
    struct KnownCurve
    {
        uint64_t state{0};
        uint32_t link{0};
        MeritCurve curve{};
    };

    /// The first and second derivative of a user's contamination by one link's t, the second
    /// halved.
    std::pair<double, double> GetContaminationSlopes(uint32_t link) const;

    /// While the user's other links stay.
    MeritCurve GetCurve(uint32_t link) const;

    /// Moves the user's sums to new alpha sums on one link.
    void Shift(uint32_t link, const AlphaSums& sums);

    void ClearUser(uint32_t user);

    /// A quick proof that a link is best left empty or full. False means that FindBest() must tell.
    bool IsSettled(uint32_t link, double merit) const;

    /// Tries the prefixes of the user's links, sorted by disturbance for each unit of signal.
    void TryPrefixes(uint32_t user);

    IndexedAllocation m_allocation;
    std::vector<uint8_t> m_open;
    const LinkModel* m_model;
    const AntennaOrder::OfAps* m_order;
    std::vector<MrCoefficients> m_coefficients; //!< By link
    std::vector<AlphaSums> m_sums;              //!< By link, of its antennas
    std::vector<AlphaSums> m_availableSums;     //!< By AP
    std::vector<AntennaSet> m_available;
    std::vector<UserSums> m_users;
    std::vector<uint32_t> m_firstCoherent;    //!< Each user's place in m_coherent
    std::vector<double> m_coherent;           //!< The root of each co-pilot user's contamination
    mutable std::vector<KnownCurve> m_curves; //!< By user
    uint64_t m_state{1};                      //!< A new number after each change
    std::vector<double> m_prefixSums;         //!< Work space, like one user's part of m_coherent
    std::vector<std::pair<double, uint32_t>> m_ranking; //!< Each user's links with their last key
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SELECTION_H

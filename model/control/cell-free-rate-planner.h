// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_RATE_PLANNER_H
#define CELL_FREE_RATE_PLANNER_H

#include "../radio/cell-free-turns.h"
#include "../radio/coding/cell-free-mcs-menu.h"

#include "ns3/cell-free-problem.h"

#include <functional>

namespace ns3::cellfree
{

/// The Shannon se at which a decoder gives this one, with a margin. @param menu null for Shannon's
/// own
double ToShannonSe(const McsMenu* menu, double decodedSe);

/**
 * Translates between the mean se that users get over time, under the scheduler and the decoder, and
 * the se that an optimiser knows: Shannon's, in a user's own slots. It serves for one decision.
 */
class RatePlanner
{
  public:
    /// Covers what sounding and the outer loop take from a least se.
    static constexpr double HEADROOM = 1.02;

    /// What the link makes of an allocation.
    struct Link
    {
        const McsMenu* menu{nullptr}; //!< Null under Shannon's decoder
        bool favoursNeedy{false};     //!< Whether the scheduler gives more turns to keep a promise
    };

    struct Plan
    {
        Problem problem; //!< As it was put to the optimiser
        Allocation allocation;
        RealVector meanSe; //!< By user, what it can count on; empty if no user has a least se
    };

    /// @param wanted its leastSe are means over time; it must outlive the planner
    RatePlanner(const Problem& wanted, Link link);

    /**
     * Asks the optimiser, and asks again with corrected values while the prediction falls short.
     * @param mayRepeat whether the optimiser may be called more than once
     */
    Plan Run(const std::function<Allocation(const Problem&)>& optimize, bool mayRepeat);

    /// By user, the mean se that the scheduler is to see to.
    RealVector GetPromises(const Plan& plan) const;

  private:
    Problem Pose() const;

    /// By user, the se that is decoded in its slots.
    RealVector PredictSlotSe(const Allocation& allocation) const;

    RealVector ToMeanSe(const RealVector& slotSe) const;

    /// The users that ought to have an MCS and mostly have none, the weakest first.
    std::vector<uint32_t> FindUnserved(const RealVector& slotSe) const;

    /// Changes what is asked for the next try.
    void Correct(const RealVector& slotSe,
                 const RealVector& meanSe,
                 const std::vector<uint32_t>& unserved);

    const Problem& m_wanted;
    const RealVector& m_least;
    Link m_link;
    Turns m_turns;
    RealVector m_shares;    //!< Of the slots, under equal turns
    RealVector m_asked;     //!< For the least se
    RealVector m_floors;    //!< Asked so that no user goes without
    RealVector m_mcsFloors; //!< Asked so that users reach the lowest MCS
    RealVector m_plainSe;   //!< With everything on, under maximum ratio; it ranks the users
    bool m_servesAll;       //!< Whether each user ought to have a rate
    bool m_asksMcs{false};  //!< Whether m_mcsFloors have been set
};

} // namespace ns3::cellfree

#endif // CELL_FREE_RATE_PLANNER_H

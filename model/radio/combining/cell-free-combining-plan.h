// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_COMBINING_PLAN_H
#define CELL_FREE_COMBINING_PLAN_H

#include "../cell-free-combiner-kinds.h"
#include "../fading/cell-free-local-terms.h"

namespace ns3::cellfree
{

/**
 * A scene laid out for a combiner or precoder: only the active users, their pilots, and the
 * antennas that they use. Noise has power 1, and so has a user's full power.
 *
 * All that an antenna knows of a block is its despread pilots y, scaled to a true variance of 1.
 * Each estimate, and each channel's true conditional mean, is a real number times one of them.
 */
struct CombiningPlan
{
    /// The channels as some gains have them, with each sender's power taken in.
    struct Statistics
    {
        std::vector<float> amplitudes; //!< By AP, then sender: sqrt(eta) h over y
        std::vector<float> errors;     //!< The same: eta (R - G)
        std::vector<float> loads;      //!< By AP, then pilot: the sum of the squared amplitudes
        std::vector<float> floors;     //!< By AP: E, which is 1 plus the errors of all senders
    };

    struct Sender
    {
        uint32_t user;
        uint32_t pilot;  //!< Index into pilots
        float amplitude; //!< sqrt(eta)
        uint32_t firstFeed;
        uint32_t endFeed;
    };

    struct Antenna
    {
        uint32_t ap; //!< Index into aps
        uint32_t index;
        float alpha;
        float distortion; //!< (1 - alpha) / alpha
    };

    /// A link's share of a sender's vector. Each of its taps is one entry of that vector.
    struct Feed
    {
        uint32_t link; //!< Index into the scene's links
        uint32_t sender;
        uint32_t ap;
        uint32_t firstTap;
        uint32_t endTap;
    };

    /// @return a value for each user of the scene, 0 for those that are not active
    RealVector ToUsers(const RealVector& bySender) const;

    /// A sender, and then the others on its pilot.
    std::vector<uint32_t> ListCoPilots(uint32_t sender) const;
    /// A sender's terms, without their values. @param coPilots from ListCoPilots()
    LocalTerms SizeTerms(const std::vector<uint32_t>& coPilots, const BlockAges& ages) const;

    const Statistics& GetBelieved() const
    {
        return believed.floors.empty() ? truth : believed;
    }

    CombinerKind kind;
    const Combiner* own; //!< If set, kind only says whether it is central
    uint32_t users;
    std::vector<Sender> senders;
    std::vector<uint32_t> pilots; //!< Those in use
    std::vector<uint32_t> aps;    //!< Those in use
    std::vector<Antenna> antennas;
    std::vector<Feed> feeds;    //!< By sender
    std::vector<uint32_t> taps; //!< Each one's antenna
    Statistics truth;
    Statistics believed; //!< Empty if the truth is believed
};

/**
 * The users U that the vector over these feeds works against, ascending, without those that have no
 * power.
 * @param sendersAt by AP, the senders that have an antenna there
 */
std::vector<uint32_t> ListMembers(const CombiningPlan& plan,
                                  const std::vector<std::vector<uint32_t>>& sendersAt,
                                  uint32_t firstFeed,
                                  uint32_t endFeed);

/**
 * A plan without its statistics.
 * @param wholeAps whether the antennas are all those of each AP in use, AP by AP
 */
CombiningPlan LayOut(const Scene& scene, bool uplink, bool wholeAps);

/// For the uplink: each link's selected antennas, with their ADCs and the users' powers.
CombiningPlan PlanUplink(const Scene& scene);

/// For the downlink: each link's transmit antennas, with ideal ADCs and powers of 1.
CombiningPlan PlanDownlink(const Scene& scene);

} // namespace ns3::cellfree

#endif // CELL_FREE_COMBINING_PLAN_H

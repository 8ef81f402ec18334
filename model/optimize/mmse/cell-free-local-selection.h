// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LOCAL_SELECTION_H
#define CELL_FREE_LOCAL_SELECTION_H

#include "../joint/cell-free-sinr-worth.h"
#include "cell-free-mmse-selection.h"

#include <optional>

namespace ns3::cellfree
{

/**
 * An allocation under l-mmse or lp-mmse, rated by a deterministic equivalent. Each AP has one fixed
 * point, c = the sum over its antennas of 1 / D, where a pilot that arrives with the power P leaves
 * P / (1 + P c) in the disturbance D. That gives the mean and variance of each link's output.
 */
class LocalSelection : public MmseSelection
{
  public:
    /// The mean of a link's output for its user's symbol, and the variance about all means.
    struct Output
    {
        double mean{0};
        double variance{0};
    };

    /// One link's antennas, and what they would give its user.
    struct Choice
    {
        AntennaSet antennas;
        Output output;   //!< With the weight
        double merit{0}; //!< The user's SINR over its own power
    };

    /// @param weighted whether the CPU weights the links best, and not equally
    LocalSelection(const LinkModel& model, bool weighted);

    /// Solves the fixed points, and gives the coupling of the combiners for the present powers.
    void Linearize(Coupling& coupling);

    double GetMerit(uint32_t user) const;

    /// The best use that a link can make of these antennas while the other links stay.
    Choice FindBest(uint32_t link, const AntennaSet& allowed) const;
    void Apply(uint32_t link, const Choice& choice);

    /**
     * Decides which open links to use. Under equal weights a weak link adds more noise than signal.
     * @param afresh whether to try large changes that heed only each user's own SINR
     */
    void ChooseLinks(const SinrWorth& sinrWorth, bool afresh);

  private:
    /// An AP's fixed point.
    struct Response
    {
        double c{0};
        double norm{0};        //!< The factor on noise and on what is not suppressed
        double distortion{0};  //!< The ADCs' factor on all that is received
        double disturbance{0}; //!< The output variance for a weak estimate of variance 1
    };

    struct UserSums
    {
        double amplitude{0};
        double variance{0};
        double contamination{0};
        uint32_t linksInUse{0};
    };

    /// The user's sums without one link, and how the link's mean x adds x (2 cross + x self).
    struct Rest
    {
        double amplitude{0};
        double denominator{0};
        double cross{0};
        double self{0};
    };

    /// Stands for no link.
    static constexpr uint32_t NONE = UINT32_MAX;

    /// Whether a link's user is known to lp-mmse, if the link toggled were to join or leave.
    bool IsMember(uint32_t link, uint32_t toggled) const;

    /// The power of the estimates on a pilot that the AP's combiner knows of.
    double GetKnownPower(uint32_t ap, uint32_t pilot, uint32_t toggled) const;

    /// The pilot whose users' slots a link's Response is for, or NONE if all users send at once.
    uint32_t GetViewpoint(uint32_t link) const;

    /// The share of those slots in which the users of a pilot send.
    double GetPresence(uint32_t pilot, uint32_t viewpoint) const;

    Response Respond(uint32_t ap,
                     const AntennaSet& antennas,
                     uint32_t toggled,
                     uint32_t viewpoint) const;
    Output GetOutput(uint32_t link, const Response& response, uint32_t toggled) const;

    /// A link's output on these antennas, whether or not it is in use now.
    Output Predict(uint32_t link, const AntennaSet& antennas) const;

    Rest GetRest(uint32_t link) const;

    /// The link in use with this output, at the best weight if there are weights.
    Choice Weigh(uint32_t link, const AntennaSet& antennas, Output output) const;

    void ClearUser(uint32_t user);
    void FitWeights(uint32_t user, const std::vector<Output>& plain);

    /// Puts the weights that FitWeights() found into the allocation. The largest is 1.
    void StoreWeights(uint32_t user, const std::vector<Output>& plain);

    /// What each user leaks into a weak link of an AP, for each unit of Response::disturbance.
    void FindLeakage(uint32_t ap, const Response& response, RealVector& leakage) const;

    /// Tries the prefixes of the user's links, sorted by variance for each unit of mean.
    void TryPrefixes(uint32_t user);

    /// Under lp-mmse: lets a link join or leave, if that pays for all the AP's users together.
    void TryToggle(uint32_t link, const SinrWorth& sinrWorth);

    /// The knapsack asks about one set of antennas for each link of an AP in turn.
    struct LastResponse
    {
        uint32_t ap;
        AntennaSet antennas;
        uint32_t viewpoint;
        Response response;
    };

    struct PilotPower
    {
        double known;
        double all;
        double presence;
    };

    bool m_isWeighted;
    ApLoads m_loads;
    std::vector<uint32_t> m_pilotsInUse;
    std::vector<Output> m_outputs; //!< By link, with the weight
    std::vector<UserSums> m_users;
    std::vector<uint32_t> m_firstCoherent; //!< Each user's place in m_coherent
    std::vector<double> m_coherent;        //!< The mean output for each co-pilot user's symbol
    mutable std::optional<LastResponse> m_last;
    mutable std::vector<PilotPower> m_pilotPowers; //!< Work space
};

} // namespace ns3::cellfree

#endif // CELL_FREE_LOCAL_SELECTION_H

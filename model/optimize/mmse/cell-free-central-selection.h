// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CENTRAL_SELECTION_H
#define CELL_FREE_CENTRAL_SELECTION_H

#include "../joint/cell-free-sinr-worth.h"
#include "cell-free-mmse-selection.h"

namespace ns3::cellfree
{

/**
 * An allocation under mmse or p-mmse, rated by a deterministic equivalent. A user's SINR is a sum
 * over its antennas of rho gamma / D. In the disturbance D, each interferer that the combiner knows
 * is divided by 1 plus the SINR that it has on these antennas. Co-pilot users are projected out.
 */
class CentralSelection : public MmseSelection
{
  public:
    /// One link's antennas, and what they would give its user.
    struct Choice
    {
        AntennaSet antennas;
        double share{0}; //!< What the link adds to the user's sum
        double merit{0}; //!< The user's SINR over its own power
    };

    explicit CentralSelection(const LinkModel& model);

    /// Solves the fixed point, and gives the coupling that touches it at the present powers.
    void Linearize(Coupling& coupling);

    /// Extrapolated from the last Linearize().
    double GetMerit(uint32_t user) const;

    Choice FindBest(uint32_t link, const AntennaSet& allowed) const;
    void Apply(uint32_t link, const Choice& choice);

    /// Puts every open link to use, since a central combiner weights each as it deserves.
    void ChooseLinks(const SinrWorth& sinrWorth, bool afresh);

  private:
    struct LinkState
    {
        double residue{0};  //!< What is left of the known interferers; it starts the next solve
        double indirect{0}; //!< The part of gain that comes from suppressing them; likewise
        double gain{0};     //!< The derivative of the merit by the sum of 1 / D
        double common{1};   //!< D of an ideal ADC
        double share{0};    //!< gain times the sum of 1 / D
    };

    struct UserState
    {
        double shares{0};       //!< The sum over its links
        uint32_t linksInUse{0}; //!< Those with a share
        double anchorShares{0}; //!< The sum at the last Linearize()
        double anchorMerit{0};  //!< The merit then
        double elasticity{1};   //!< The derivative of the one logarithm by the other
    };

    struct Work;

    /// What a link's AP receives while its user sends, noise included.
    double GetReceived(const LinkStatistics& link) const;

    /// Sorts the other users by what the combiner does about them, and gathers their statistics.
    void Gather(uint32_t user, Work& work) const;

    /// The fixed point on the interferers' SINRs.
    void SuppressInterferers(uint32_t user, Work& work);

    /// What is left of the user's own estimate at each AP. @return the merit that the combiner
    /// expects
    double ProjectOutCoPilots(uint32_t user, Work& work) const;

    /// The adjoint of the fixed point, which gives each link's gain.
    void FindGains(uint32_t user, Work& work);

    void LinearizeUser(uint32_t user, Work& work, Coupling& coupling);
    double Extrapolate(uint32_t user, double shares) const;

    std::vector<LinkState> m_links;
    std::vector<UserState> m_users;
    ApLoads m_loads; //!< Only the totals, unless users take turns
};

} // namespace ns3::cellfree

#endif // CELL_FREE_CENTRAL_SELECTION_H

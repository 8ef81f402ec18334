// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LINK_MODEL_H
#define CELL_FREE_LINK_MODEL_H

#include "../radio/cell-free-scene.h"

#include "ns3/cell-free-power-model.h"

#include <vector>

namespace ns3::cellfree
{

/// An allocation in the order of a LinkModel's links.
struct Candidate
{
    RealVector power;
    std::vector<AntennaSet> antennas;
    std::vector<double> weights;
};

/// For a fixed selection, SINR_k = power_k signal_k / (1 + leakage.col(k) . power).
struct Coupling
{
    RealVector signal;
    RealMatrix leakage;

    /// The denominator of each SINR.
    void GetDisturbance(const RealVector& power, RealVector& disturbance) const;

    RealVector GetSinr(const RealVector& power) const;
};

/// What each AP receives at given powers, over the noise.
struct ApLoads
{
    RealVector total;    //!< 1 + sum of eta snr, by AP
    RealMatrix perPilot; //!< Sum of eta rho gamma over a pilot's users, pilots by APs
};

/// The closed-form SINR, arranged for a search over the antennas, weights and powers of given
/// links.
class LinkModel
{
  public:
    struct ServedLink
    {
        uint32_t ap;
        uint32_t user;
        double variance; //!< rho gamma
        double quality;  //!< gamma / beta
    };

    /// @param truth must outlive the model
    /// @param servedUsers the users of each AP
    LinkModel(const Snapshot& truth, const std::vector<std::vector<uint32_t>>& servedUsers);

    /// Full power, all antennas and weights of 1.
    Candidate GetFullCandidate() const;

    /// The allocation's part that lies on these links. The others keep what they have.
    void Import(const Allocation& allocation, Candidate& candidate) const;

    /// All links, by AP and then by user.
    Allocation Export(const Candidate& candidate) const;

    void GetCoupling(const Candidate& candidate, Coupling& coupling) const;

    /// The same, given each link's alpha sums.
    void GetCoupling(const std::vector<AlphaSums>& sums,
                     const std::vector<double>& weights,
                     Coupling& coupling) const;
    void GetLoads(const RealVector& power, ApLoads& loads) const;
    double GetApDrawW(const Candidate& candidate, const PowerModel& model, uint32_t ap) const;
    double GetDrawW(const Candidate& candidate, const PowerModel& model) const;

    const Snapshot& snapshot;
    const uint32_t aps;
    const uint32_t users;
    RealMatrix snr;                               //!< rho beta, users by APs
    RealMatrix variance;                          //!< rho gamma, users by APs
    std::vector<ServedLink> links;                //!< By user
    std::vector<uint32_t> firstLink;              //!< Of each user, and one past the last
    std::vector<std::vector<uint32_t>> linksOfAp; //!< Indices into links
    std::vector<std::vector<uint32_t>> coPilots;  //!< The other users on each user's pilot
    std::vector<AntennaSet> allAntennas;          //!< By AP
};

/// Whether a draw keeps a budget, which it may meet with equality despite rounding.
inline bool
IsWithinBudget(double drawW, double budgetW)
{
    return drawW <= budgetW * (1 + 1e-12);
}

} // namespace ns3::cellfree

#endif // CELL_FREE_LINK_MODEL_H

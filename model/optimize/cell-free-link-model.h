// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LINK_MODEL_H
#define CELL_FREE_LINK_MODEL_H

#include "../radio/cell-free-scene.h"
#include "cell-free-problem-settings.h"

#include <vector>

namespace ns3::cellfree
{

/// Keeps a divisor above 0, and is too small to change any other number.
constexpr double TINY = 1e-300;

/// An allocation whose antennas and weights are indexed by the links of a LinkModel.
struct IndexedAllocation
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
    RealMatrix perPilot; //!< Sum of eta rho gamma over a pilot's users, APs by pilots
    /// Where users take turns, the total in the slots of a pilot's users, pilots by APs.
    RealMatrix met;

    MrLoad Get(uint32_t ap, uint32_t pilot) const
    {
        return {met.size() > 0 ? met(pilot, ap) : total[ap], perPilot(ap, pilot)};
    }
};

/// The channel statistics of a pair that may be served.
struct LinkStatistics
{
    uint32_t ap;
    uint32_t user;
    double variance; //!< rho gamma, times the mean of r^2 under ageing
    double quality;  //!< variance over rho beta

    MrCombiner GetCombiner(double weight) const
    {
        return MakeMatchedCombiner(weight, variance, quality);
    }
};

/// The maximum-ratio SINR, arranged for a search over the antennas, weights and powers of given
/// links. Its coupling is for the paper's fading, and ShapedRates has that of any other.
class LinkModel
{
  public:
    /// @param truth must outlive the model
    /// @param servedUsers the users of each AP
    /// @param usersPerSlot see ProblemSettings; the users of one pilot count as always meeting
    LinkModel(const Snapshot& truth, const ServedUsers& servedUsers, uint32_t usersPerSlot = 0);

    /// The share of a user's slots in which a given user of another pilot sends.
    double GetOverlap() const
    {
        return m_overlap;
    }

    /// Scales what the users of other pilots leak to a user by GetOverlap().
    void ThinLeakage(uint32_t user, Coupling& coupling) const;

    /// Full power, all antennas and weights of 1.
    IndexedAllocation GetFullAllocation() const;

    /// Copies the source's part that lies on these links. The others keep what they have.
    void Import(const Allocation& source, IndexedAllocation& allocation) const;

    /// All links, by AP and then by user.
    Allocation Export(const IndexedAllocation& allocation) const;

    void GetCoupling(const IndexedAllocation& allocation, Coupling& coupling) const;

    /// The same, given each link's alpha sums.
    void GetCoupling(const std::vector<AlphaSums>& sums,
                     const std::vector<double>& weights,
                     Coupling& coupling) const;
    void GetLoads(const RealVector& power, ApLoads& loads) const;
    double GetApDrawW(const IndexedAllocation& allocation,
                      const PowerModel& model,
                      uint32_t ap) const;
    double GetDrawW(const IndexedAllocation& allocation, const PowerModel& model) const;

    const Snapshot& GetSnapshot() const
    {
        return m_snapshot;
    }

    uint32_t GetNAps() const
    {
        return m_aps;
    }

    uint32_t GetNUsers() const
    {
        return m_users;
    }

    /// rho beta, users by APs.
    const RealMatrix& GetSnrs() const
    {
        return m_snr;
    }

    /// The mean of r^2 over a block, which is 1 without ageing.
    double GetMeanKept(uint32_t user) const
    {
        return m_meanKept[user];
    }

    /// rho gamma times GetMeanKept(), users by APs.
    const RealMatrix& GetVariances() const
    {
        return m_variance;
    }

    /// Sorted by user.
    const std::vector<LinkStatistics>& GetLinks() const
    {
        return m_links;
    }

    /// A user's links run from this index up to that of the next user, who need not exist.
    uint32_t GetFirstLink(uint32_t user) const
    {
        return m_firstLink[user];
    }

    /// Indices into GetLinks().
    const std::vector<uint32_t>& GetLinksOfAp(uint32_t ap) const
    {
        return m_linksOfAp[ap];
    }

    /// The other users on a user's pilot.
    const std::vector<uint32_t>& GetCoPilots(uint32_t user) const
    {
        return m_coPilots[user];
    }

    const AntennaSet& GetAllAntennas(uint32_t ap) const
    {
        return m_allAntennas[ap];
    }

  private:
    struct LinkInUse
    {
        MrCoefficients factors; //!< For a unit of load, times the link's alpha sums
        const double* snr;      //!< At its AP, by user
        const double* variance; //!< Likewise
    };

    /// Sets one user's part of a coupling that is 0 there.
    void SetLeakage(uint32_t user, const std::vector<LinkInUse>& links, Coupling& coupling) const;

    const Snapshot& m_snapshot;
    const uint32_t m_aps;
    const uint32_t m_users;
    const double m_overlap;
    RealMatrix m_snr;
    RealVector m_meanKept;
    RealMatrix m_variance;
    RealMatrix m_varianceByAp; //!< Its transpose
    std::vector<LinkStatistics> m_links;
    std::vector<uint32_t> m_firstLink;
    std::vector<std::vector<uint32_t>> m_linksOfAp;
    std::vector<std::vector<uint32_t>> m_coPilots;
    std::vector<AntennaSet> m_allAntennas;
};

/// For each AP, the users to which an allocation gives it a link.
ServedUsers ListServedUsers(const Snapshot& snapshot, const Allocation& allocation);

/// Whether a draw keeps a budget, which it may meet with equality despite rounding.
inline bool
IsWithinBudget(double drawW, double budgetW)
{
    constexpr double roundingSlack = 1e-12;
    return drawW <= budgetW * (1 + roundingSlack);
}

} // namespace ns3::cellfree

#endif // CELL_FREE_LINK_MODEL_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SHAPED_RATES_H
#define CELL_FREE_SHAPED_RATES_H

#include "../cell-free-objective-function.h"
#include "cell-free-link-moments.h"

#include <functional>

namespace ns3::cellfree
{

/**
 * The exact maximum-ratio SINR on a snapshot with shapes, arranged for a search. The weights are
 * all 1, or the best of each age, and IndexedAllocation::weights is not read.
 */
class ShapedRates
{
  public:
    /// Changes the powers for the better on a fixed coupling.
    using PowerStep = std::function<void(const Coupling&, RealVector&)>;

    /// One user's rate, and the single age that stands best for the block around it.
    struct Summary
    {
        double merit{0};          //!< The SINR that counts, over the user's power
        std::vector<double> kept; //!< r^2 at that age, by sender
    };

    /// @param model must outlive this object
    /// @param mostBytes see LinkMoments
    ShapedRates(const LinkModel& model, bool weighted, std::size_t mostBytes);
    ShapedRates(const ShapedRates&) = delete;

    /// Sets the coupling that has the value and the slopes of the real SINRs at the powers.
    void Touch(const IndexedAllocation& allocation, Coupling& coupling);

    /**
     * Takes power steps, each on the coupling that touches at the last powers, until the real rate
     * keeps a step's promise. It never worsens the powers.
     * @param tolerance that of the step
     * @param history if given under ageing, gets the best objective after each step, for a draw of
     * 1 W
     * @return the real SINRs
     */
    RealVector FollowPowers(const ObjectiveFunction& objective,
                            const PowerStep& step,
                            double tolerance,
                            IndexedAllocation& allocation,
                            std::vector<double>* history = nullptr);

    /// Finds what the APs receive. What follows holds for these powers.
    void Observe(const RealVector& power);

    /// The lags of all that an AP receives, noise included.
    const double* GetLoad(uint32_t ap) const
    {
        return m_loads.data() + m_firstLag[ap];
    }

    /// Valid until the next call.
    const Summary& RateUser(uint32_t user, const IndexedAllocation& allocation);

    /**
     * After RateUser() under best weights: those of its links that have antennas.
     * @param heard see LinkMoments
     */
    const ComplexVector& FitWeights(const double* heard);

    LinkMoments& GetMoments()
    {
        return m_moments;
    }

    const LinkModel& GetModel() const
    {
        return m_model;
    }

    bool IsWeighted() const
    {
        return m_isWeighted;
    }

    /// The user that is a link's sender with this index. @see LinkMoments
    uint32_t GetSender(uint32_t user, std::size_t sender) const
    {
        return sender == 0 ? user : m_model.GetCoPilots(user)[sender - 1];
    }

  private:
    /// Adds a link's moments to the last branch.
    void AddLink(uint32_t link, const AntennaSet& antennas);

    /// Sets m_variances.
    void FindVariances(const double* heard);

    /// Rates one age, and adds it to the slopes. @return its merit
    double RateAge(uint32_t user, const RealVector& power, std::size_t age);

    /// After RateUser(): sets the user's part of the coupling.
    void Linearize(uint32_t user, const RealVector& power, Coupling& coupling) const;

    RealVector GetSinr(const IndexedAllocation& allocation);

    const LinkModel& m_model;
    const BlockAges& m_ages;
    const bool m_isWeighted;
    LinkMoments m_moments;
    std::vector<std::size_t> m_firstLag; //!< By AP, and then the number of all
    RealMatrix m_lags;                   //!< At full power, users by the lags of all APs
    RealVector m_loads;
    Coupling m_coupling;

    // The last user. A branch is what takes one weight: a link, or under equal weights all of them.
    Summary m_summary;
    std::size_t m_senders{0};
    std::vector<uint32_t> m_aps;     //!< Of the links in use
    std::vector<double> m_responses; //!< Their output variances for a unit of each lag
    std::vector<double> m_steady;    //!< By branch, the variance that no age changes
    std::vector<Complex> m_means;    //!< By branch and sender
    std::vector<double> m_extras;    //!< Likewise, the variance for each unit that is heard
    std::vector<double> m_heard;     //!< By sender, at one age
    std::vector<double> m_variances; //!< By branch, at one age
    ComplexVector m_weights;         //!< Likewise
    std::vector<double> m_merits;    //!< By age

    // Sums over the ages, for the slopes of the user's se in nats over its power.
    double m_slope{0};                  //!< By the logarithm of all SINRs
    double m_keptShares{0};             //!< The divisor of Summary::kept
    std::vector<double> m_branchSlopes; //!< By each branch's variance
    std::vector<double> m_senderSlopes; //!< By each sender's power, beyond what its lags do
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SHAPED_RATES_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CLOSED_FORM_H
#define CELL_FREE_CLOSED_FORM_H

#include "cell-free-scene.h"
#include "cell-free-sinr-terms.h"

namespace ns3::cellfree
{

/**
 * The closed-form SINRs of a scene. It keeps its work space between calls, and a result is valid
 * until the next one.
 *
 * The uplink is Theorem 1 of cell-free-maximum-ratio.h, with MakeScaledCombiner(). Like the
 * downlink, it holds also when an AP believes in the wrong gains or the wrong pilot.
 */
class ClosedForm
{
  public:
    /// @return all zero for a user that is not active
    const std::vector<SinrTerms>& Uplink(const Scene& scene);

    /// @return 0 for a user that is not active
    const RealVector& Downlink(const Scene& scene);

  private:
    using LinkIterator = std::vector<RunningLink>::const_iterator;

    /// Fills m_usersOnPilot, and clears the sums.
    void Prepare(const Scene& scene);

    /// The variance of the pilot that a link despreads.
    double Observe(const Scene& scene, const RunningLink& link, double pilotSnr) const;

    /// Calls visit(user, first, last) for the links of each active user.
    template <typename Visitor>
    static void ForEachUser(const Scene& scene, Visitor visit);

    /// Adds amplitude(i) to m_coherent for each active user i on the pilot.
    template <typename Amplitude>
    void AddCoherent(uint32_t pilot, Amplitude amplitude);

    /// Calls visit(user, squared sum) for what AddCoherent() gathered, and clears it.
    template <typename Visitor>
    void TakeCoherent(Visitor visit);

    RealVector m_perAp;    //!< Uplink: sum of eta beta. Downlink: sum of believed gamma
    RealVector m_coherent; //!< By user
    std::vector<uint32_t> m_touchedPilots;
    std::vector<std::vector<uint32_t>> m_usersOnPilot;
    std::vector<SinrTerms> m_terms;
    RealVector m_downlinkSinr;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_CLOSED_FORM_H

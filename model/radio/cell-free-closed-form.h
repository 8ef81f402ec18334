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

    /// Lists the active users, and clears the sums.
    void Prepare(const Scene& scene);

    /// Calls visit(user, first, last) for the links of each active user.
    template <typename Visitor>
    void ForEachUser(const Scene& scene, Visitor visit);

    /// Notes that sums of m_coherent are about to grow. @return the active users on the pilot
    const std::vector<uint32_t>& TouchPilot(uint32_t pilot);

    /// Calls visit(user, squared sum) for the pilots that were touched, and clears their sums.
    template <typename Visitor>
    void TakeCoherent(Visitor visit);

    /// The uplink terms of the user with these links.
    SinrTerms SumTerms(const Scene& scene, uint32_t user, LinkIterator first, LinkIterator last);

    RealVector m_perAp;    //!< Uplink: sum of eta beta. Downlink: sum of believed gamma
    RealVector m_coherent; //!< By user
    std::vector<std::size_t> m_firstLinks; //!< By user, in the last scene
    std::vector<uint32_t> m_active;
    std::vector<uint32_t> m_touchedPilots;
    std::vector<std::vector<uint32_t>> m_usersOnPilot;
    std::vector<SinrTerms> m_terms;
    RealVector m_downlinkSinr;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_CLOSED_FORM_H

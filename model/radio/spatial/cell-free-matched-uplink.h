// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MATCHED_UPLINK_H
#define CELL_FREE_MATCHED_UPLINK_H

#include "cell-free-matched-links.h"

namespace ns3::cellfree
{

/**
 * The exact uplink of maximum ratio under any fading; the manual's page on channels derives it. It
 * holds also when an AP believes in the wrong gains or the wrong pilot, and keeps its work between
 * calls.
 */
class MatchedUplink
{
  public:
    /// Gives the terms of each active user that has an antenna. The scene must have shapes.
    /// @param splits whether the visitor will call SplitTerms()
    void Visit(const Scene& scene, const LocalTermsVisitor& visit, bool splits = false);
    /// During a visit: that user's five terms, as means over the block.
    SinrTerms SplitTerms(const Scene& scene) const;

  private:
    /// The parts of a link's spread at one age that do not come from other users.
    struct Parts
    {
        double own;
        double thermal;
        double distortion;
    };

    void ListSenders(const Scene& scene);

    /// The first column of the sum of rho eta R. Few senders use few APs, so it is found on demand.
    const Complex* GetLoad(const Scene& scene, uint32_t ap);
    /// Lists a user's links, and those who add up on them.
    void Gather(const Scene& scene, uint32_t user);

    void AddLink(const Scene& scene, std::size_t column);

    MatchedLinks m_links{true};
    std::vector<std::size_t> m_firstAntenna;            //!< By AP, its place in m_loads
    std::vector<Complex> m_loads;                       //!< See GetLoad()
    std::vector<uint8_t> m_hasLoad;                     //!< By AP
    std::vector<std::pair<uint32_t, double>> m_senders; //!< With rho eta
    std::vector<double> m_amplitudes; //!< By user, the root of rho eta times the pilots' SNR
    std::vector<double> m_kept;       //!< r^2 by user, then age
    std::vector<const MatchedLink*> m_gathered; //!< By link of the terms
    std::vector<Complex> m_diagonals;
    std::vector<uint32_t> m_rows; //!< By user, its place in the terms
    LocalTerms m_terms;
    std::vector<Parts> m_parts; //!< By link, then age; none unless the terms are to be split
};

} // namespace ns3::cellfree

#endif // CELL_FREE_MATCHED_UPLINK_H

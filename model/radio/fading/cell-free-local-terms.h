// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_LOCAL_TERMS_H
#define CELL_FREE_LOCAL_TERMS_H

#include "../cell-free-scene.h"

#include <functional>

namespace ns3::cellfree
{

/**
 * One user's use-and-then-forget SINR as a function of the factors w on its links' outputs. With i
 * running over the users that add up coherently, the first of which is k itself,
 *
 *     SINR = r_k^2 |means.row(0) w|^2 / (sum_{i != k} r_i^2 |means.row(i) w|^2 + sum spreads |w|^2)
 */
struct LocalTerms
{
    /// Sets the factors that the scene's links have at an age.
    void GetFactors(const Scene& scene, std::size_t age, ComplexVector& factors) const;
    /// The SINR that counts, over all ages.
    double GetSinr(const Scene& scene) const;
    /// The maximiser of that Rayleigh quotient, by Woodbury's identity; 1 if there is none.
    ComplexVector FindBestFactors(const BlockAges& ages, std::size_t age) const;

    std::vector<uint32_t> links; //!< Indices into the scene's links
    std::vector<uint32_t> users; //!< Those that add up coherently
    ComplexMatrix means;         //!< Users by links: sqrt(eta) E v^H g, before ageing
    RealMatrix spreads;          //!< Links by ages: the variance of the output about all means

  private:
    /// Sets m_coherent and m_powers.
    void Combine(const Scene& scene, std::size_t age) const;

    mutable std::vector<Complex> m_coherent; //!< By user, means times the factors
    mutable std::vector<double> m_powers;    //!< By link, of its factor
};

/// Gets the terms of one user after the other.
using LocalTermsVisitor = std::function<void(const LocalTerms&)>;

} // namespace ns3::cellfree

#endif // CELL_FREE_LOCAL_TERMS_H

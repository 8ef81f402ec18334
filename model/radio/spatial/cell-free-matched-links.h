// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MATCHED_LINKS_H
#define CELL_FREE_MATCHED_LINKS_H

#include "cell-free-matched-filters.h"

namespace ns3::cellfree
{

/**
 * What a link's matrix B makes of the noise, and of each user on its pilot, for each unit of gain.
 * With T for a user's R over its gain, and c = (1 - alpha) / alpha, it holds the following.
 */
struct MatchedLink
{
    struct Source
    {
        uint32_t user;
        Complex coherent;  //!< tr(B^H T)
        double direct;     //!< (K / (1 + K))^2 |a^H B a|^2, the variance that a direct part lacks
        double distortion; //!< The sum of c times the diagonal of B T B^H
        double peaking;    //!< What an ADC's input adds to that by rising and falling with v
    };

    /// Sums the mean of v v^H over the active users, into diagonals as in sums. @return its
    /// distortion
    double Observe(const Scene& scene, std::vector<Complex>& diagonals) const;

    uint32_t ap{MAX_APS};
    uint32_t pilot{0};
    AntennaSet antennas;
    std::vector<Source> sources;
    double noiseDistortion{0};
    /// For the noise and then each source, the sum along each diagonal of B T B^H, doubled off the
    /// main one.
    std::vector<Complex> sums;
};

/// The trace of a Hermitian matrix times a Toeplitz one. @param diagonals see MatchedLink::sums
inline double
TraceWithToeplitz(const std::vector<Complex>& diagonals, const Complex* column)
{
    return WithAntennaCount(diagonals.size(), [&](auto size) {
        double real = 0;
        double imaginary = 0;
        for (std::size_t d = 0; d < size; ++d)
        {
            real += diagonals[d].real() * column[d].real();
            imaginary += diagonals[d].imag() * column[d].imag();
        }
        return real + imaginary;
    });
}

/// The links of one direction. They depend on no true gain, power or set of senders, so slots share
/// them.
class MatchedLinks
{
  public:
    explicit MatchedLinks(bool uplink);

    /// Forgets the links unless they hold for this scene too. It must have shapes, and outlive the
    /// calls of Get().
    void Attach(const Scene& scene);
    /// @param link an index into the scene's links
    const MatchedLink& Get(uint32_t link, const AntennaSet& antennas);

  private:
    /// Fills one row of the link's sums, and gives its distortion. @param product B T
    double AddDiagonals(const Complex* filter,
                        const Complex* product,
                        std::size_t source,
                        MatchedLink& link) const;
    void AddSource(const Complex* filter, uint32_t user, MatchedLink& link);

    bool m_uplink;
    const Scene* m_scene{nullptr};
    std::optional<MatchedFilters> m_filters;
    std::pair<uint64_t, uint64_t> m_key; //!< The scene's revision and the shapes' serial
    std::vector<std::vector<uint32_t>> m_usersOnPilot;
    std::vector<MatchedLink> m_links;
    std::vector<uint32_t> m_users;     //!< By link, whose it was; MAX_USERS if it is not known
    std::vector<double> m_distortions; //!< c of the present AP
    std::vector<Complex> m_product;
    std::vector<Complex> m_steering;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_MATCHED_LINKS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_MATCHED_LINKS_H
#define CELL_FREE_MATCHED_LINKS_H

#include "../../base/cell-free-simd-doubles.h"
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
    const MatchedLink& Get(uint32_t link, const AntennaSet& antennas)
    {
        const RunningLink& running = m_scene->links[link];
        const MatchedLink& known = m_links[link];
        const bool holds = m_users[link] == running.user && known.ap == running.ap &&
                           known.pilot == running.pilot && known.antennas == antennas;
        return holds ? known : Compute(link, antennas);
    }

    /// The indices of a link's sources that are active.
    const std::vector<uint32_t>& GetActiveSources(const MatchedLink& link) const
    {
        return m_activeOnPilot[link.pilot];
    }

    /// Sums the mean of v v^H over the active users, into diagonals as in MatchedLink::sums.
    /// @return its distortion
    double Observe(const MatchedLink& link, std::vector<Complex>& diagonals) const
    {
        return WithAntennaCount(m_scene->adcs[link.ap].size(), [&](auto size) {
            diagonals.resize(size);
            Complex* __restrict sums = diagonals.data();
            std::copy_n(link.sums.data(), std::size_t{size}, sums);
            double distortion = link.noiseDistortion;
            for (uint32_t j : GetActiveSources(link))
            {
                const double snr = m_pilotSnr * m_scene->gains(link.ap, link.sources[j].user);
                for (std::size_t d = 0; d < size; ++d)
                {
                    sums[d] += snr * link.sums[(j + 1) * size + d];
                }
                distortion += snr * link.sources[j].distortion;
            }
            return distortion;
        });
    }

  private:
    const MatchedLink& Compute(uint32_t link, const AntennaSet& antennas);

    /// Fills the first row of the link's sums, and its distortion.
    template <typename Size>
    void AddNoise(const Complex* filter, Size size, MatchedLink& link) const;

    /// Sets m_toeplitz and m_steering for a few users. @return their direct shares
    template <typename Size>
    Doubles LoadSources(uint32_t ap, const std::array<uint32_t, DOUBLES_WIDTH>& users, Size size);

    /// Adds the next few users of the link's pilot, each in one element of the vectors.
    template <typename Size>
    void AddSources(const Complex* filter, Size size, MatchedLink& link);

    bool m_uplink;
    const Scene* m_scene{nullptr};
    std::optional<MatchedFilters> m_filters;
    std::pair<uint64_t, uint64_t> m_key; //!< The scene's revision and the shapes' serial
    std::vector<std::vector<uint32_t>> m_usersOnPilot;
    std::vector<MatchedLink> m_links;
    std::vector<uint32_t> m_users;     //!< By link, whose it was; MAX_USERS if it is not known
    std::vector<double> m_distortions; //!< c of the present AP
    double m_pilotSnr{0};
    std::vector<std::vector<uint32_t>> m_activeOnPilot; //!< Indices into m_usersOnPilot
    std::vector<ComplexDoubles> m_toeplitz; //!< T by p - q, from its least to its largest
    std::vector<ComplexDoubles> m_steering;
    std::vector<ComplexDoubles> m_row;  //!< Of B T
    std::vector<ComplexDoubles> m_sums; //!< As in MatchedLink, but not yet doubled
};

} // namespace ns3::cellfree

#endif // CELL_FREE_MATCHED_LINKS_H

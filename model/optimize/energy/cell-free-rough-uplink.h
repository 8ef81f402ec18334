// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_ROUGH_UPLINK_H
#define CELL_FREE_ROUGH_UPLINK_H

#include "cell-free-awake-set.h"
#include "cell-free-demands.h"

namespace ns3::cellfree
{

/**
 * A quick estimate of the uplink SINRs on a few APs, under any combiner. It is Theorem 1, from
 * whose load an MMSE combiner removes a share of each user that it knows. The real rate corrects
 * it.
 */
class RoughUplink
{
  public:
    /// @param demands must outlive this object
    explicit RoughUplink(const Demands& demands);

    /// Also decides which links combine. The result is valid until the next call.
    const RealVector& GetSinr(std::vector<Site>& sites,
                              const std::vector<AntennaSet>& on,
                              const RealVector& power);

    /// Each user's SINR over its power if nobody disturbed it, itself included.
    RealVector GetQuietMerits(const std::vector<Site>& sites) const;

    RealVector corrections; //!< By user, the factor on its SINR

  private:
    struct Sums
    {
        double amplitude{0};
        double variance{0};
        double merit{0};
    };

    /// The share of a user's estimate that the others' combiners cancel.
    double GetCancelled(const Site& site,
                        uint32_t user,
                        double load,
                        const RealVector& power) const;
    void AddSite(Site& site, const AntennaSet& on, double load, const RealVector& power);
    /// @return whether the link is worth using
    bool AddLink(uint32_t ap,
                 uint32_t user,
                 double amplitude,
                 double variance,
                 const RealVector& power);

    const Demands& m_demands;
    bool m_isMmse;
    bool m_isCentral;
    bool m_isWeighted; //!< Or else the CPU adds the links as they are
    std::vector<std::pair<double, uint32_t>> m_loads; //!< With each one's site
    std::vector<Sums> m_sums;
    std::vector<std::size_t> m_firstCoherent;
    std::vector<double> m_coherent; //!< By user, then co-pilot user
    RealVector m_sinr;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_ROUGH_UPLINK_H

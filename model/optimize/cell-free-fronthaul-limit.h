// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_FRONTHAUL_LIMIT_H
#define CELL_FREE_FRONTHAUL_LIMIT_H

#include "cell-free-problem-settings.h"

namespace ns3::cellfree
{

/// What ProblemSettings::fronthaulBps leaves each AP, if all its users send.
class FronthaulLimit
{
  public:
    FronthaulLimit(const RadioParameters& radio, const ProblemSettings& settings);

    /// The most links with an antenna: L, or fewer if each sends its combined samples.
    uint32_t GetMostLinks() const;
    /// Whether these antennas can be on. A central combiner or precoder needs the samples of each.
    bool Allows(const AdcList& adcs, const AntennaSet& on) const;

  private:
    double m_bitsPerSample; //!< The limit over the bandwidth
    double m_pilotShare;
    uint32_t m_sampleBits;
    uint32_t m_usersPerAp;
    bool m_combinesCentrally;
    bool m_precodesCentrally;
    bool m_sendsFromAll; //!< Where it costs nothing, an AP sends from antennas that are off too
};

} // namespace ns3::cellfree

#endif // CELL_FREE_FRONTHAUL_LIMIT_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_CHANNEL_SHAPES_H
#define CELL_FREE_CHANNEL_SHAPES_H

#include "cell-free-block-ages.h"

#include "ns3/cell-free-adc.h"
#include "ns3/cell-free-fading.h"

#include <complex>
#include <memory>

namespace ns3::cellfree
{

using Complex = std::complex<double>;

/**
 * What a Fading amounts to: each link's covariance R over its gain, its direct part, and the ages
 * of a block. None of it depends on the gains. Where a pointer to it is null, the fading is the
 * paper's.
 */
class ChannelShapes
{
  public:
    /// Checks the fading. @return null if it is the paper's
    static std::shared_ptr<const ChannelShapes> Make(Fading fading,
                                                     const std::vector<AdcList>& adcs,
                                                     uint32_t users,
                                                     const RadioParameters& radio);

    /// Use Make().
    ChannelShapes(Fading fading,
                  const std::vector<AdcList>& adcs,
                  uint32_t users,
                  const RadioParameters& radio);

    const Fading& GetFading() const
    {
        return m_fading;
    }

    /// Whether there is a spread or K-factors. If not, each R is its gain times the identity.
    bool IsSpatial() const
    {
        return m_fading.spread || m_fading.kFactors.size() > 0;
    }

    /// The first column t of R over the gain: R[p,q] is t[p - q], and t[-d] the conjugate of t[d].
    const Complex* GetCorrelation(uint32_t ap, uint32_t user) const
    {
        return m_correlations.data() +
               (IsSpatial() ? user * m_firstAntenna.back() + m_firstAntenna[ap] : 0);
    }

    /// K / (1 + K)
    double GetDirectShare(uint32_t ap, uint32_t user) const
    {
        return m_fading.kFactors.size() > 0
                   ? m_fading.kFactors(ap, user) / (1 + m_fading.kFactors(ap, user))
                   : 0;
    }

    /// The second entry of the steering vector of a link's direct part; 0 without K-factors.
    Complex GetPhaseStep(uint32_t ap, uint32_t user) const
    {
        return m_phaseSteps.size() > 0 ? m_phaseSteps(ap, user) : 0;
    }

    /// Writes the steering vector a of a link's direct part, if the link has one.
    void GetSteering(uint32_t ap, uint32_t user, Complex* steering) const;

    const BlockAges& GetAges() const
    {
        return m_ages;
    }

    /// No two objects have the same, so it can key a cache.
    uint64_t GetSerial() const
    {
        return m_serial;
    }

  private:
    std::size_t CountAntennas(uint32_t ap) const
    {
        return m_firstAntenna[ap + 1] - m_firstAntenna[ap];
    }

    /// Fills in the links of all users. @param mostAntennas of any AP
    void Correlate(std::size_t mostAntennas);

    Fading m_fading;
    BlockAges m_ages;
    uint64_t m_serial;
    std::vector<std::size_t> m_firstAntenna; //!< By AP, and then the number of all antennas
    std::vector<Complex> m_correlations;     //!< By user, AP and antenna
    ComplexMatrix m_phaseSteps;              //!< a[1], APs by users; empty without K-factors
};

/// Whether there are shapes, and they are spatial.
inline bool
IsSpatial(const ChannelShapes* shapes)
{
    return shapes && shapes->IsSpatial();
}

/// The ages of the shapes, or the one age of the paper's fading.
const BlockAges& GetAges(const ChannelShapes* shapes);

} // namespace ns3::cellfree

#endif // CELL_FREE_CHANNEL_SHAPES_H

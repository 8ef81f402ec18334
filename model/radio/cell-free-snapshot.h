// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SNAPSHOT_H
#define CELL_FREE_SNAPSHOT_H

#include "cell-free-adc.h"
#include "cell-free-fading.h"
#include "cell-free-radio-parameters.h"

#include "ns3/cell-free-types.h"

#include <vector>

namespace ns3::cellfree
{

class ChannelShapes;

/**
 * @ingroup cell-free
 * A network at one instant: large-scale gains, ADCs, pilots and the kind of fading.
 */
class Snapshot
{
  public:
    /**
     * @param gains beta, linear, with a row for each AP and a column for each user; 0 is no link
     * @param adcs a list for each AP
     * @param pilots each user's pilot, below radio.pilotLength
     * @param radio powers and block structure
     */
    Snapshot(RealMatrix gains,
             std::vector<AdcList> adcs,
             std::vector<uint32_t> pilots,
             const RadioParameters& radio = {});

    /// The same, with one ADC list for all APs.
    Snapshot(const RealMatrix& gains,
             const AdcList& adcs,
             std::vector<uint32_t> pilots,
             const RadioParameters& radio = {});

    /// The same network under another fading than the paper's. Throws if that does not fit.
    Snapshot WithFading(Fading fading) const;

    /// Throws unless a network of this size is within the limits.
    static void CheckSize(uint64_t aps, uint64_t users);

    /// @return M, the rows of the gain matrix
    uint32_t GetNAps() const
    {
        return m_gains.rows();
    }

    /// @return K, its columns
    uint32_t GetNUsers() const
    {
        return m_gains.cols();
    }

    /// @return beta, APs by users
    const RealMatrix& GetGains() const
    {
        return m_gains;
    }

    /// @return gamma, the variance of each MMSE channel estimate, averaged over the antennas, APs
    /// by users
    const RealMatrix& GetEstimateVariances() const
    {
        return m_estimateVariances;
    }

    /// @return a list for each AP
    const std::vector<AdcList>& GetAdcs() const
    {
        return m_adcs;
    }

    /// @return each user's pilot, below the pilot length
    const std::vector<uint32_t>& GetPilots() const
    {
        return m_pilots;
    }

    /// @return the powers, the block structure and the combiners
    const RadioParameters& GetRadio() const
    {
        return m_radio;
    }

    /// @return the default one if what it was given amounts to the paper's
    const Fading& GetFading() const;

    /// @internal The shapes are made for these ADCs, users and radio, or null.
    Snapshot(RealMatrix gains,
             std::vector<AdcList> adcs,
             std::vector<uint32_t> pilots,
             const RadioParameters& radio,
             std::shared_ptr<const ChannelShapes> shapes);
    /// @internal @return null for the paper's fading
    const std::shared_ptr<const ChannelShapes>& GetShapes() const;

  private:
    void EstimateSpatially();

    RealMatrix m_gains;
    std::vector<AdcList> m_adcs;
    std::vector<uint32_t> m_pilots;
    RadioParameters m_radio;
    std::shared_ptr<const ChannelShapes> m_shapes;
    RealMatrix m_estimateVariances;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_SNAPSHOT_H

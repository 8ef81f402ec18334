// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_SINR_TERMS_H
#define CELL_FREE_SINR_TERMS_H

namespace ns3::cellfree
{

/**
 * @ingroup cell-free
 * The mean powers in the CPU's estimate of one user's uplink symbol, in the paper's units.
 */
struct SinrTerms
{
    double desired{0};                //!< Through the mean of the combined channel
    double beamformingUncertainty{0}; //!< The user's own signal through the rest of it
    double interference{0};           //!< Other users, pilot contamination included
    double thermalNoise{0};           //!< After the ADCs' gain
    double quantizationNoise{0};      //!< The ADCs' distortion

    /// @return the first term over the other four, linear; 0 for a user with no antenna
    double GetSinr() const;
};

/// log2(1 + sinr) in bit/s/Hz, with no pre-log. @see RadioParameters::GetBitRate
double ToSpectralEfficiency(double sinr);

} // namespace ns3::cellfree

#endif // CELL_FREE_SINR_TERMS_H

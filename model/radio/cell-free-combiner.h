// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_COMBINER_H
#define CELL_FREE_COMBINER_H

#include "ns3/cell-free-types.h"

#include <complex>
#include <vector>

namespace ns3::cellfree
{

/// Converts to and from Eigen::MatrixXcd. @see RealMatrix
using ComplexMatrix =
    Eigen::Matrix<std::complex<double>, Eigen::Dynamic, Eigen::Dynamic, Eigen::DontAlign>;

/// Converts to and from Eigen::VectorXcd. @see RealMatrix
using ComplexVector = Eigen::Matrix<std::complex<double>, Eigen::Dynamic, 1, Eigen::DontAlign>;

/// A built-in way to combine a user's antennas in the uplink, or to precode on them in the
/// downlink.
enum class CombinerKind
{
    MR,      //!< Maximum ratio, at each AP
    L_MMSE,  //!< At each AP, against all who send
    LP_MMSE, //!< At each AP, against the users that have an antenna there
    MMSE,    //!< At the CPU, against all who send
    P_MMSE   //!< At the CPU, against the users that share an AP with this one
};

/// How the APs' power is shared between the users in the downlink.
enum class DownlinkPowerRule
{
    BY_PRECODER, //!< ESTIMATE for maximum ratio, and FRACTIONAL otherwise
    ESTIMATE,    //!< In proportion to the variance of the estimate; for local precoders only
    FRACTIONAL,  //!< More for stronger links at an AP; less for stronger users at the CPU
    MAX_MIN      //!< Each user's FRACTIONAL powers times the factor that makes all SINRs equal
};

/**
 * @ingroup cell-free
 * What is known in one coherence block on one user's antennas. The noise has power 1, and so has a
 * user's full data power. A precoder is asked with ideal ADCs and powers of 1.
 */
struct CombinerInput
{
    ComplexMatrix estimates;    //!< h, with a row for each antenna and a column for each sender
    RealVector power;           //!< eta, by sender
    std::vector<bool> sharesAp; //!< By sender, whether it has an antenna at one of these APs
    RealVector unexplained;     //!< By antenna: the noise, and all senders' errors and distortion
    uint32_t user{0};           //!< The column of the user whose vector is wanted
    /// The covariance whose diagonal is unexplained, Z. Empty where the antennas fade apart.
    ComplexMatrix covariance{};
};

/**
 * @ingroup cell-free
 * A combiner of your own, which also serves as a precoder. @see RadioParameters::ownCombiner
 */
class Combiner
{
  public:
    virtual ~Combiner() = default;

    /// @return true if the CPU sees all of a user's antennas, and false if each AP works alone
    virtual bool IsCentral() const = 0;

    /**
     * Several threads may call it at once.
     * @return v, by antenna; the user's output is v^H times the ADC outputs over their alpha
     */
    virtual ComplexVector Compute(const CombinerInput& input) const = 0;
};

} // namespace ns3::cellfree

#endif // CELL_FREE_COMBINER_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_THREE_SLOPE_LOSS_MODEL_H
#define CELL_FREE_THREE_SLOPE_LOSS_MODEL_H

#include "ns3/propagation-loss-model.h"

#include <array>

namespace ns3::cellfree
{

struct ThreeSlopeLaw;

/**
 * @ingroup cell-free
 * The three-slope path loss of Ngo et al. (2017), on distances in the plane.
 *
 * The loss rises by 35 dB a decade beyond FarDistance, by 20 dB a decade between NearDistance and
 * FarDistance, and not at all nearer than that. Its level at 1 km is that of COST-231 Hata.
 */
class ThreeSlopeLossModel : public PropagationLossModel
{
  public:
    /// @return the TypeId, which lists the attributes and trace sources
    static TypeId GetTypeId();

    /// @internal In Hz.
    static constexpr double DEFAULT_FREQUENCY = 1.9e9;

    /// @internal Whether Frequency has been set since the model was made, even to its default.
    bool WasFrequencySet() const;

    /// @internal What the attributes amount to, for many links at once.
    ThreeSlopeLaw GetLaw() const;

  private:
    void SetFrequency(double hertz);
    double GetFrequency() const;
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    /// The loss at 1 km in dB.
    double GetReferenceLoss() const;

    double m_frequencyHz{0};
    bool m_frequencySet{false};
    double m_apHeight{0};
    double m_ueHeight{0};
    double m_nearDistance{0};
    double m_farDistance{0};
    double m_wrapSide{0};
    mutable std::array<double, 3> m_referenceInputs{}; //!< From which m_referenceLoss was computed
    mutable double m_referenceLoss{0};
};

} // namespace ns3::cellfree

#endif // CELL_FREE_THREE_SLOPE_LOSS_MODEL_H

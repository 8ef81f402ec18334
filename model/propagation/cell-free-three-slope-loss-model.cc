// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-three-slope-loss-model.h"

#include "../base/cell-free-attributes.h"
#include "cell-free-loss-laws.h"

#include "ns3/mobility-model.h"

namespace ns3::cellfree
{

NS_OBJECT_ENSURE_REGISTERED(ThreeSlopeLossModel);

TypeId
ThreeSlopeLossModel::GetTypeId()
{
    using Self = ThreeSlopeLossModel;
    static TypeId tid =
        TypeId("ns3::cellfree::ThreeSlopeLossModel")
            .SetParent<PropagationLossModel>()
            .SetGroupName("CellFree")
            .AddConstructor<Self>()
            .AddAttribute("Frequency",
                          "The carrier, in Hz.",
                          DoubleValue(DEFAULT_FREQUENCY),
                          MakeDoubleAccessor(&Self::SetFrequency, &Self::GetFrequency),
                          MakeDoubleChecker<double>(1e6, 1e12))
            .AddAttribute("ApHeight",
                          "The height of the APs' antennas, in m.",
                          DoubleValue(15),
                          MakeDoubleAccessor(&Self::m_apHeight),
                          MakeDoubleChecker<double>(0.1, 1000))
            .AddAttribute("UeHeight",
                          "The height of the users' antennas, in m.",
                          DoubleValue(1.65),
                          MakeDoubleAccessor(&Self::m_ueHeight),
                          MakeDoubleChecker<double>(0, 100))
            .AddAttribute("NearDistance",
                          "The loss is flat up to here, in m.",
                          DoubleValue(10),
                          MakeDoubleAccessor(&Self::m_nearDistance),
                          MakeDoubleChecker<double>(0.1, 1e6))
            .AddAttribute("FarDistance",
                          "The steepest slope starts here, in m.",
                          DoubleValue(50),
                          MakeDoubleAccessor(&Self::m_farDistance),
                          MakeDoubleChecker<double>(0.1, 1e6))
            .AddAttribute("WrapSide",
                          "The side of a square whose edges wrap around, in m; 0 for none.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_wrapSide),
                          MakeDoubleChecker<double>(0, 1e8));
    return tid;
}

void
ThreeSlopeLossModel::SetFrequency(double hertz)
{
    m_frequencySet = m_frequencyHz > 0; // The first call is the constructor's
    m_frequencyHz = hertz;
}

double
ThreeSlopeLossModel::GetFrequency() const
{
    return m_frequencyHz;
}

bool
ThreeSlopeLossModel::WasFrequencySet() const
{
    return m_frequencySet;
}

double
ThreeSlopeLossModel::GetReferenceLoss() const
{
    const std::array<double, 3> inputs{m_frequencyHz, m_apHeight, m_ueHeight};
    if (inputs != m_referenceInputs)
    {
        const double logMhz = std::log10(m_frequencyHz / 1e6);
        m_referenceLoss = 46.3 + 33.9 * logMhz - 13.82 * std::log10(m_apHeight) -
                          (1.1 * logMhz - 0.7) * m_ueHeight + 1.56 * logMhz - 0.8;
        m_referenceInputs = inputs;
    }
    return m_referenceLoss;
}

double
ThreeSlopeLossModel::DoCalcRxPower(double txPowerDbm,
                                   Ptr<MobilityModel> a,
                                   Ptr<MobilityModel> b) const
{
    return GetLaw().Attenuate(txPowerDbm, a->GetPosition(), b->GetPosition());
}

ThreeSlopeLaw
ThreeSlopeLossModel::GetLaw() const
{
    NS_ABORT_MSG_IF(m_nearDistance > m_farDistance, "cell-free: NearDistance exceeds FarDistance");
    return {GetReferenceLoss(), m_nearDistance, m_farDistance, m_wrapSide};
}

int64_t
ThreeSlopeLossModel::DoAssignStreams(int64_t /* stream */)
{
    return 0;
}

} // namespace ns3::cellfree

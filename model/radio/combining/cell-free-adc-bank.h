// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_ADC_BANK_H
#define CELL_FREE_ADC_BANK_H

#include "../cell-free-simd-quantizer.h"
#include "cell-free-combining-plan.h"

#include "ns3/cell-free-receiver-types.h"

namespace ns3::cellfree
{

/// The ADCs of a plan's antennas, on samples.
class AdcBank
{
  public:
    /// @param plan must outlive the bank
    AdcBank(const CombiningPlan& plan, const Scene& scene, Quantizer model)
        : m_plan(plan)
    {
        for (const auto& antenna : plan.antennas)
        {
            const Adc& adc = scene.adcs[plan.aps[antenna.ap]][antenna.index];
            const bool real = model == Quantizer::LLOYD_MAX && !adc.IsHigh();
            m_quantizers.push_back(real ? &LloydMaxQuantizer::Get(adc.GetBits()) : nullptr);
        }
    }

    /// Whether Convert() needs a Gaussian draw.
    bool AddsNoise(std::size_t antenna) const
    {
        return m_plan.antennas[antenna].distortion > 0 && !m_quantizers[antenna];
    }

    /// An ADC's output over alpha. @param amplitude the input's root mean square, given the channel
    CELL_FREE_INLINE Complexes Convert(std::size_t antenna,
                                       const Complexes& input,
                                       const Floats& amplitude,
                                       const Complexes& gaussian) const
    {
        if (AddsNoise(antenna))
        {
            return input + (std::sqrt(m_plan.antennas[antenna].distortion) * amplitude) * gaussian;
        }
        return m_quantizers[antenna] ? (1 / m_plan.antennas[antenna].alpha) *
                                           Quantize(*m_quantizers[antenna], input, amplitude)
                                     : input;
    }

  private:
    const CombiningPlan& m_plan;
    std::vector<const LloydMaxQuantizer*> m_quantizers; //!< Null for the AQNM or a high ADC
};

} // namespace ns3::cellfree

#endif // CELL_FREE_ADC_BANK_H

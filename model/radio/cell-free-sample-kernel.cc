// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-sample-kernel.h"

#include "cell-free-simd-quantizer.h"

#include <algorithm>

namespace ns3::cellfree
{

/// The signal path, one antenna at a time, so that the channel matrix is never stored.
class SampleKernel::Chain
{
  public:
    explicit Chain(const SamplePlan& plan)
        : m_plan(plan),
          m_senders(plan.users.size()),
          m_symbols(plan.symbols),
          m_draws(m_senders + plan.sendersOnPilot.size() + 2 * m_symbols),
          m_sent(m_senders * m_symbols),
          m_converted(m_symbols),
          m_output(m_sent.size()),
          m_thermal(m_sent.size()),
          m_distortion(m_sent.size()),
          m_ownGain(m_senders)
    {
    }

    CELL_FREE_INLINE void Run(uint64_t seed, uint32_t blocks, std::vector<BlockMoments>& moments)
    {
        SimdGaussians random(seed);
        for (uint32_t done = 0; done < blocks; done += SIMD_WIDTH)
        {
            SendSymbols(random);
            for (const auto& antenna : m_plan.antennas)
            {
                Receive(antenna, random);
            }
            Measure(std::min(SIMD_WIDTH, blocks - done), moments);
        }
    }

  private:
    CELL_FREE_INLINE void SendSymbols(SimdGaussians& random)
    {
        random.Fill(m_sent.data(), m_sent.size());
        for (std::size_t i = 0; i < m_sent.size(); ++i)
        {
            m_sent[i] = m_plan.dataAmplitudes[i / m_symbols] * m_sent[i];
        }
        for (auto* sums : {&m_output, &m_thermal, &m_distortion, &m_ownGain})
        {
            std::fill(sums->begin(), sums->end(), Complexes{});
        }
    }

    CELL_FREE_INLINE void Receive(const SamplePlan::Antenna& antenna, SimdGaussians& random)
    {
        Complexes* channel = m_draws.data();
        Complexes* pilots = channel + m_senders;
        Complexes* noise = pilots + antenna.pilots.size();
        Complexes* distortion = noise + m_symbols;
        const bool aqnm = antenna.alpha < 1 && !antenna.quantizer;
        random.Fill(channel, distortion - channel + (aqnm ? m_symbols : 0));

        const float* amplitudes = &m_plan.channelAmplitudes[antenna.ap * m_senders];
        Floats inputPower = Floats{} + 1;
        for (std::size_t k = 0; k < m_senders; ++k)
        {
            channel[k] = amplitudes[k] * channel[k];
            const float power = m_plan.dataAmplitudes[k] * m_plan.dataAmplitudes[k];
            inputPower += power * Correlate(channel[k], channel[k]);
        }
        for (std::size_t p = 0; p < antenna.pilots.size(); ++p)
        {
            for (uint32_t k : m_plan.sendersOnPilot[antenna.pilots[p]])
            {
                pilots[p] = pilots[p] + m_plan.pilotAmplitude * channel[k];
            }
        }

        const Floats inputAmplitude = SquareRoot(inputPower);
        const float distortionShare = std::sqrt(antenna.alpha * (1 - antenna.alpha));
        for (std::size_t s = 0; s < m_symbols; ++s)
        {
            Complexes input = noise[s];
            for (std::size_t k = 0; k < m_senders; ++k)
            {
                AddProduct(input, channel[k], m_sent[k * m_symbols + s]);
            }
            if (aqnm)
            {
                distortion[s] = (distortionShare * inputAmplitude) * distortion[s];
                input = antenna.alpha * input + distortion[s];
            }
            else if (antenna.quantizer)
            {
                input = Quantize(*antenna.quantizer, input, inputAmplitude);
            }
            m_converted[s] = input;
        }

        for (const auto& tap : antenna.taps)
        {
            const Complexes combiner = Conjugate(tap.scale * pilots[tap.pilot]);
            Combine(m_output, tap.sender, combiner, m_converted.data());
            if (m_plan.withTerms)
            {
                const Complexes throughAdc = antenna.alpha * combiner;
                AddProduct(m_ownGain[tap.sender], throughAdc, channel[tap.sender]);
                Combine(m_thermal, tap.sender, throughAdc, noise);
                if (aqnm)
                {
                    Combine(m_distortion, tap.sender, combiner, distortion);
                }
            }
        }
    }

    CELL_FREE_INLINE void Combine(std::vector<Complexes>& sums,
                                  uint32_t sender,
                                  const Complexes& combiner,
                                  const Complexes* samples) const
    {
        Complexes* row = &sums[sender * m_symbols];
        for (std::size_t s = 0; s < m_symbols; ++s)
        {
            AddProduct(row[s], combiner, samples[s]);
        }
    }

    CELL_FREE_INLINE void Measure(uint32_t blocks, std::vector<BlockMoments>& moments) const
    {
        for (std::size_t k = 0; k < m_senders; ++k)
        {
            Floats correlation{};
            Floats output{};
            Floats symbol{};
            Floats interference{};
            Floats thermal{};
            Floats distortion{};
            for (std::size_t i = k * m_symbols; i < (k + 1) * m_symbols; ++i)
            {
                correlation += Correlate(m_output[i], m_sent[i]);
                output += Correlate(m_output[i], m_output[i]);
                symbol += Correlate(m_sent[i], m_sent[i]);
                if (m_plan.withTerms)
                {
                    Complexes known = m_thermal[i] + m_distortion[i];
                    AddProduct(known, m_ownGain[k], m_sent[i]);
                    interference += Correlate(m_output[i] - known, m_output[i] - known);
                    thermal += Correlate(m_thermal[i], m_thermal[i]);
                    distortion += Correlate(m_distortion[i], m_distortion[i]);
                }
            }
            const Complexes gain = m_plan.dataAmplitudes[k] * m_ownGain[k];
            const Floats gainPower = Correlate(gain, gain);
            const double mean = 1.0 / m_symbols;
            for (uint32_t element = 0; element < blocks; ++element)
            {
                moments[k].Add(BlockSample{mean * correlation[element],
                                           mean * output[element],
                                           mean * symbol[element],
                                           gain.re[element],
                                           gainPower[element],
                                           mean * interference[element],
                                           mean * thermal[element],
                                           mean * distortion[element]});
            }
        }
    }

    const SamplePlan& m_plan;
    const std::size_t m_senders;
    const std::size_t m_symbols;
    std::vector<Complexes> m_draws;      //!< One antenna's channels, pilots, noise and distortion
    std::vector<Complexes> m_sent;       //!< By sender, then symbol, as are the three sums
    std::vector<Complexes> m_converted;  //!< One antenna's ADC output
    std::vector<Complexes> m_output;     //!< The CPU's sum
    std::vector<Complexes> m_thermal;    //!< Its part from thermal noise
    std::vector<Complexes> m_distortion; //!< Its part from quantisation noise
    std::vector<Complexes> m_ownGain;    //!< By sender, the combined channel
};

SampleKernel::SampleKernel(const SamplePlan& plan)
    : m_chain(std::make_unique<Chain>(plan))
{
}

SampleKernel::~SampleKernel() = default;

void
SampleKernel::Run(uint64_t seed, uint32_t blocks, std::vector<BlockMoments>& moments, bool portable)
{
    if (portable)
    {
        m_chain->Run(seed, blocks, moments);
        return;
    }
    RunVectorized(*m_chain, seed, blocks, moments);
}

} // namespace ns3::cellfree

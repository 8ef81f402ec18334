// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-uplink-samples.h"

#include "../cell-free-sample-chunks.h"
#include "cell-free-adc-bank.h"
#include "cell-free-central-sinr.h"
#include "cell-free-channel-draws.h"
#include "cell-free-output-moments.h"

namespace ns3::cellfree
{

namespace
{

/// The uplink's signal path, with one thread's buffers.
class UplinkChain
{
  public:
    UplinkChain(const CombiningPlan& plan, const Scene& scene, const ReceiverOptions& options)
        : m_plan(plan),
          m_symbols(options.symbols),
          m_channels(plan, scene),
          m_bank(plan),
          m_adcs(plan, scene, options.quantizer),
          m_sent(plan.senders.size() * m_symbols),
          m_weighted(plan.senders.size()),
          m_converted(plan.antennas.size() * m_symbols),
          m_noise(2 * m_symbols),
          m_output(m_symbols),
          m_unexplained(plan.antennas.size()),
          m_responses(plan.senders.size())
    {
        for (const auto& sender : plan.senders)
        {
            // Only the ratios of a user's weights matter, and single precision needs them near 1.
            double largest = 0;
            for (uint32_t f = sender.firstFeed; f < sender.endFeed; ++f)
            {
                largest = std::max(largest, std::abs(scene.links[plan.feeds[f].link].scale));
            }
            for (uint32_t f = sender.firstFeed; f < sender.endFeed; ++f)
            {
                const double weight =
                    largest > 0 ? scene.links[plan.feeds[f].link].scale / largest : 0;
                m_weights.push_back(IsCentral(plan.kind) ? 1 : static_cast<float>(weight));
            }
        }
    }

    template <typename Moments>
    CELL_FREE_INLINE void Run(uint64_t seed, uint32_t blocks, std::vector<Moments>& moments)
    {
        SimdGaussians random(seed);
        for (uint32_t done = 0; done < blocks; done += SIMD_WIDTH)
        {
            random.Fill(m_sent.data(), m_sent.size());
            for (std::size_t a = 0; a < m_plan.antennas.size(); ++a)
            {
                Receive(a, random);
            }
            m_bank.ComputeVectors();
            if (IsCentral(m_plan.kind))
            {
                m_bank.FindUnexplained(m_plan.GetBelieved(), m_unexplained.data());
            }
            for (std::size_t k = 0; k < m_plan.senders.size(); ++k)
            {
                Combine(m_plan.senders[k]);
                Measure(k, std::min(SIMD_WIDTH, blocks - done), moments[k]);
            }
        }
    }

  private:
    /// One antenna's pilots, and its ADC's output over alpha.
    CELL_FREE_INLINE void Receive(std::size_t a, SimdGaussians& random)
    {
        const Complexes* channels = m_channels.Draw(a, random, m_bank);
        random.Fill(m_noise.data(), (m_adcs.AddsNoise(a) ? 2 : 1) * m_symbols);
        Floats inputPower = Floats{} + 1;
        for (std::size_t i = 0; i < m_plan.senders.size(); ++i)
        {
            m_weighted[i] = Conjugate(m_plan.senders[i].amplitude * channels[i]);
            inputPower += Correlate(m_weighted[i], m_weighted[i]);
        }
        const Floats inputAmplitude = SquareRoot(inputPower);
        for (std::size_t s = 0; s < m_symbols; ++s)
        {
            const Complexes input =
                m_noise[s] +
                InnerProduct(m_weighted.data(), &m_sent[s], m_plan.senders.size(), m_symbols);
            m_converted[a * m_symbols + s] =
                m_adcs.Convert(a, input, inputAmplitude, m_noise[m_symbols + s]);
        }
    }

    CELL_FREE_INLINE void Combine(const CombiningPlan::Sender& sender)
    {
        Complexes* output = m_output.data();
        std::fill_n(output, m_symbols, Complexes{});
        for (uint32_t f = sender.firstFeed; f < sender.endFeed; ++f)
        {
            for (uint32_t tap = m_plan.feeds[f].firstTap; tap < m_plan.feeds[f].endTap; ++tap)
            {
                const Complexes factor = Conjugate(m_weights[f] * *m_bank.GetVectors(tap));
                const Complexes* samples = &m_converted[m_plan.taps[tap] * m_symbols];
                for (std::size_t s = 0; s < m_symbols; ++s)
                {
                    AddProduct(output[s], factor, samples[s]);
                }
            }
        }
    }

    /// Under a local combiner the CPU knows only means.
    CELL_FREE_INLINE void Measure(std::size_t k, uint32_t blocks, BlockMoments& moments)
    {
        AddOutputs(m_output.data(), &m_sent[k * m_symbols], m_symbols, blocks, moments);
    }

    /// Under a central one it knows each block's gain, and the samples tell how true its model is.
    CELL_FREE_INLINE void Measure(std::size_t k, uint32_t blocks, ErgodicMoments& moments)
    {
        m_bank.Respond(m_plan.senders[k], m_responses.data(), nullptr);
        const CentralModel model =
            ModelCentralOutput(m_plan, m_bank, k, m_responses.data(), m_unexplained.data());
        AddCentralOutputs(model.gain,
                          model.disturbance,
                          m_output.data(),
                          &m_sent[k * m_symbols],
                          m_symbols,
                          blocks,
                          moments);
    }

    const CombiningPlan& m_plan;
    const std::size_t m_symbols;
    ChannelDraws m_channels;
    CombinerBank m_bank;
    AdcBank m_adcs;
    std::vector<float> m_weights;       //!< By feed
    std::vector<Complexes> m_sent;      //!< By sender, then symbol
    std::vector<Complexes> m_weighted;  //!< One antenna's conjugate channels, with the powers
    std::vector<Complexes> m_converted; //!< By antenna, then symbol
    std::vector<Complexes> m_noise;     //!< One antenna's thermal noise, then its distortion
    std::vector<Complexes> m_output;
    std::vector<Reals> m_unexplained;
    std::vector<Complexes> m_responses;
};

} // namespace

std::vector<MeasuredUplink>
MeasureCombiner(const Scene& scene, const ReceiverOptions& options)
{
    const CombiningPlan plan = PlanUplink(scene);
    const std::size_t senders = plan.senders.size();
    std::vector<MeasuredUplink> results(plan.users);
    if (IsCentral(plan.kind))
    {
        const auto total = RunInChunks<Vectorized<UplinkChain>, ErgodicMoments>(options,
                                                                                senders,
                                                                                plan,
                                                                                scene,
                                                                                options);
        for (std::size_t k = 0; k < senders; ++k)
        {
            results[plan.senders[k].user] = total[k].Estimate();
        }
        return results;
    }
    const auto total =
        RunInChunks<Vectorized<UplinkChain>, BlockMoments>(options, senders, plan, scene, options);
    for (std::size_t k = 0; k < senders; ++k)
    {
        results[plan.senders[k].user] = total[k].Estimate(1);
    }
    return results;
}

} // namespace ns3::cellfree

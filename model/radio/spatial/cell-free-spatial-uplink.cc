// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-spatial-uplink.h"

#include "../cell-free-sample-chunks.h"
#include "../combining/cell-free-adc-bank.h"
#include "../combining/cell-free-output-moments.h"
#include "cell-free-fading-draws.h"

namespace ns3::cellfree
{

namespace
{

/// What the threads share.
struct Setup
{
    Setup(const Scene& scene, const ReceiverOptions& receiver, bool splits)
        : plan(scene, true),
          believed(plan.layout.kind == CombinerKind::MR ? SpatialPlan::Estimators()
                                                        : plan.Believe()),
          factors(plan),
          options(receiver),
          withTerms(splits && plan.layout.kind == CombinerKind::MR),
          units(plan.layout.senders.size())
    {
        // Only the ratios of a user's weights matter, and single precision needs them near 1.
        const SpatialBank bank(plan, believed);
        const auto getSize = [&](std::size_t f) {
            return IsCentral(plan.layout.kind)
                       ? 1
                       : scene.links[plan.layout.feeds[f].link].scale * bank.GetUnit(f);
        };
        for (std::size_t f = 0; f < plan.layout.feeds.size(); ++f)
        {
            double& unit = units[plan.layout.feeds[f].sender];
            unit = std::max(unit, std::abs(getSize(f)));
        }
        for (std::size_t f = 0; f < plan.layout.feeds.size(); ++f)
        {
            const CombiningPlan::Feed& feed = plan.layout.feeds[f];
            for (std::size_t age = 0; age < plan.ages.GetCount(); ++age)
            {
                const Complex turn = scene.links[feed.link].GetTurn(age, plan.ages.GetCount());
                weights.push_back(
                    units[feed.sender] > 0 ? ToFloat(turn * getSize(f) / units[feed.sender]) : 0);
            }
        }
    }

    SpatialPlan plan;
    SpatialPlan::Estimators believed;
    FadingFactors factors;
    const ReceiverOptions& options;
    bool withTerms;
    std::vector<double> units;         //!< By sender, the factor taken out of its weights
    std::vector<FloatComplex> weights; //!< By feed, then age
};

/// The uplink's signal path, with one thread's buffers. Its moments go by sender, then age.
class UplinkChain
{
  public:
    explicit UplinkChain(const Setup& setup)
        : m_setup(setup),
          m_layout(setup.plan.layout),
          m_symbols(setup.options.symbols),
          m_ages(setup.plan.ages.GetCount()),
          m_fading(setup.plan, setup.factors),
          m_bank(setup.plan, setup.believed),
          m_adcs(m_layout, setup.plan.scene, setup.options.quantizer),
          m_sent(m_layout.senders.size() * m_symbols),
          m_weighted(m_layout.senders.size()),
          m_converted(m_layout.antennas.size() * m_symbols),
          m_noise(m_converted.size()),
          m_distortion(m_converted.size()),
          m_outputs(3 * m_symbols),
          m_responses(m_layout.senders.size()),
          m_gains(m_responses.size()),
          m_disturbances(m_responses.size() * m_ages)
    {
    }

    template <typename Moments>
    CELL_FREE_INLINE void Run(uint64_t seed, uint32_t blocks, std::vector<Moments>& moments)
    {
        SimdGaussians random(seed);
        for (uint32_t done = 0; done < blocks; done += SIMD_WIDTH)
        {
            m_fading.SendPilots(random, m_bank.GetObservations());
            m_bank.ComputeVectors();
            if (IsCentral(m_layout.kind))
            {
                m_bank.GetEstimates().FindDistortions(m_setup.believed);
            }
            for (m_age = 0; m_age < m_ages; ++m_age)
            {
                m_channels = m_fading.Age(random, m_age);
                random.Fill(m_sent.data(), m_sent.size());
                for (std::size_t a = 0; a < m_layout.antennas.size(); ++a)
                {
                    Receive(a, random);
                }
                for (uint32_t k = 0; k < m_layout.senders.size(); ++k)
                {
                    Combine(k, m_converted.data(), m_symbols, m_symbols, m_outputs.data());
                    Measure(k, std::min(SIMD_WIDTH, blocks - done), moments[k * m_ages + m_age]);
                }
            }
        }
    }

  private:
    CELL_FREE_INLINE void Receive(std::size_t a, SimdGaussians& random)
    {
        Complexes* noise = &m_noise[a * m_symbols];
        Complexes* distortion = &m_distortion[a * m_symbols];
        random.Fill(noise, m_symbols);
        random.Fill(distortion, m_adcs.AddsNoise(a) ? m_symbols : 0);
        Floats inputPower = Floats{} + 1;
        for (std::size_t i = 0; i < m_weighted.size(); ++i)
        {
            m_weighted[i] =
                Conjugate(m_layout.senders[i].amplitude * m_channels[a * m_weighted.size() + i]);
            inputPower += Correlate(m_weighted[i], m_weighted[i]);
        }
        const Floats amplitude = SquareRoot(inputPower);
        for (std::size_t s = 0; s < m_symbols; ++s)
        {
            const Complexes input =
                noise[s] +
                InnerProduct(m_weighted.data(), &m_sent[s], m_weighted.size(), m_symbols);
            m_converted[a * m_symbols + s] = m_adcs.Convert(a, input, amplitude, distortion[s]);
            distortion[s] = m_converted[a * m_symbols + s] - input;
        }
    }

    /// The CPU's sum for a sender over the first values of each antenna. @param stride from antenna
    /// to antenna
    CELL_FREE_INLINE void Combine(uint32_t sender,
                                  const Complexes* values,
                                  std::size_t stride,
                                  std::size_t count,
                                  Complexes* sums) const
    {
        std::fill_n(sums, count, Complexes{});
        for (uint32_t f = m_layout.senders[sender].firstFeed; f < m_layout.senders[sender].endFeed;
             ++f)
        {
            for (uint32_t tap = m_layout.feeds[f].firstTap; tap < m_layout.feeds[f].endTap; ++tap)
            {
                Complexes factor{};
                AddProduct(factor,
                           m_setup.weights[f * m_ages + m_age],
                           Conjugate(m_bank.GetVectors()[tap]));
                for (std::size_t s = 0; s < count; ++s)
                {
                    AddProduct(sums[s], factor, values[m_layout.taps[tap] * stride + s]);
                }
            }
        }
    }

    /// Under a local combiner the CPU knows only means.
    CELL_FREE_INLINE void Measure(uint32_t k, uint32_t blocks, BlockMoments& moments)
    {
        const Complexes* output = m_outputs.data();
        const Complexes* sent = &m_sent[k * m_symbols];
        if (!m_setup.withTerms)
        {
            AddOutputs(output, sent, m_symbols, blocks, moments);
            return;
        }
        Complexes* thermal = &m_outputs[m_symbols];
        Complexes* distortion = thermal + m_symbols;
        Complexes gain{};
        Combine(k, m_noise.data(), m_symbols, m_symbols, thermal);
        Combine(k, m_distortion.data(), m_symbols, m_symbols, distortion);
        Combine(k, m_channels + k, m_layout.senders.size(), 1, &gain);
        gain = m_layout.senders[k].amplitude * gain;
        Floats interference{};
        for (std::size_t s = 0; s < m_symbols; ++s)
        {
            Complexes known = thermal[s] + distortion[s];
            AddProduct(known, gain, sent[s]);
            interference += Correlate(output[s] - known, output[s] - known);
        }
        const Floats correlation = InnerProduct(sent, output, m_symbols).re;
        const Floats outputPower = InnerProduct(output, output, m_symbols).re;
        const Floats symbolPower = InnerProduct(sent, sent, m_symbols).re;
        const Floats thermalPower = InnerProduct(thermal, thermal, m_symbols).re;
        const Floats distortionPower = InnerProduct(distortion, distortion, m_symbols).re;
        const Floats gainPower = Correlate(gain, gain);
        const double mean = 1.0 / m_symbols;
        for (uint32_t i = 0; i < blocks; ++i)
        {
            moments.Add({correlation[i],
                         outputPower[i],
                         symbolPower[i],
                         gain.re[i],
                         gainPower[i],
                         mean * interference[i],
                         mean * thermalPower[i],
                         mean * distortionPower[i]});
        }
    }

    /// Under a central one it knows each block's gain, and the samples tell how true its model is.
    CELL_FREE_INLINE void Measure(uint32_t k, uint32_t blocks, ErgodicMoments& moments)
    {
        const CombiningPlan::Sender& sender = m_layout.senders[k];
        Reals* disturbances = &m_disturbances[k * m_ages];
        if (m_age == 0)
        {
            SpatialChannels& estimates = m_bank.GetEstimates();
            estimates.Respond(sender.firstFeed,
                              sender.endFeed,
                              m_bank.GetVectors(),
                              m_responses.data());
            estimates.Disturb(k,
                              m_setup.believed,
                              m_bank.GetVectors(),
                              m_responses.data(),
                              disturbances);
            m_gains[k] = m_responses[k];
        }
        const Complexes gain =
            static_cast<float>(m_setup.plan.ages.GetCorrelation(sender.user, m_age)) * m_gains[k];
        const Floats disturbance = disturbances[m_age].value;
        AddCentralOutputs(gain,
                          disturbance,
                          m_outputs.data(),
                          &m_sent[k * m_symbols],
                          m_symbols,
                          blocks,
                          moments);
    }

    const Setup& m_setup;
    const CombiningPlan& m_layout;
    const std::size_t m_symbols;
    const std::size_t m_ages;
    FadingDraws m_fading;
    SpatialBank m_bank;
    AdcBank m_adcs;
    std::size_t m_age{0};
    const Complexes* m_channels{nullptr}; //!< At that age
    std::vector<Complexes> m_sent;        //!< By sender, then symbol
    std::vector<Complexes> m_weighted;    //!< One antenna's conjugate channels, with the powers
    std::vector<Complexes> m_converted;   //!< By antenna, then symbol
    std::vector<Complexes> m_noise;       //!< Its part from thermal noise
    std::vector<Complexes> m_distortion;  //!< Its part from the ADC
    std::vector<Complexes> m_outputs;     //!< The CPU's sum of each of those three
    std::vector<Complexes> m_responses;
    std::vector<Complexes> m_gains;    //!< By sender, under a central combiner
    std::vector<Reals> m_disturbances; //!< The same, and then by age
};

/// @param estimate gives the result of some moments, in a unit of power
template <typename Moments, typename Function>
std::vector<MeasuredUplink>
Measure(const Setup& setup, Function estimate)
{
    const CombiningPlan& layout = setup.plan.layout;
    const std::size_t ages = setup.plan.ages.GetCount();
    const auto total = RunInChunks<Vectorized<UplinkChain>, Moments>(setup.options,
                                                                     layout.senders.size() * ages,
                                                                     setup);
    std::vector<MeasuredUplink> results(layout.users);
    for (std::size_t k = 0; k < layout.senders.size(); ++k)
    {
        MeasuredUplink& result = results[layout.senders[k].user];
        result = AverageAges(setup.plan.ages, [&](std::size_t age) {
            return estimate(total[k * ages + age], setup.units[k] * setup.units[k]);
        });
        if (layout.senders[k].amplitude == 0)
        {
            result.sinr = result.se = result.seError = 0; // Its symbols correlate only by chance
        }
    }
    return results;
}

} // namespace

std::vector<MeasuredUplink>
MeasureSpatialUplink(const Scene& scene, const ReceiverOptions& options, bool withTerms)
{
    const Setup setup(scene, options, withTerms);
    if (IsCentral(setup.plan.layout.kind))
    {
        return Measure<ErgodicMoments>(setup, [](const ErgodicMoments& moments, double /* unit */) {
            return moments.Estimate();
        });
    }
    return Measure<BlockMoments>(setup, std::mem_fn(&BlockMoments::Estimate));
}

} // namespace ns3::cellfree

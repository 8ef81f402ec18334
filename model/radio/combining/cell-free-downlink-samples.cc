// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-downlink-samples.h"

#include "../cell-free-sample-chunks.h"
#include "cell-free-beams.h"
#include "cell-free-channel-draws.h"
#include "cell-free-output-moments.h"

namespace ns3::cellfree
{

namespace
{

/// More would gain nothing, since the beams' moments are summed in single precision.
constexpr uint64_t MOST_CALIBRATION_BLOCKS = 1 << 18;

/// The downlink's signal path, with one thread's buffers.
class DownlinkChain
{
  public:
    DownlinkChain(const CombiningPlan& plan,
                  const Scene& scene,
                  const Beams& beams,
                  uint32_t symbols)
        : m_plan(plan),
          m_symbols(symbols),
          m_scales((beams.scales * std::sqrt(scene.radio.downlinkPowerW / scene.radio.dataPowerW))
                       .cast<float>()),
          m_channels(plan, scene),
          m_bank(plan),
          m_sent(plan.senders.size() * m_symbols),
          m_radiated(plan.antennas.size() * m_symbols),
          m_received(m_sent.size())
    {
    }

    CELL_FREE_INLINE void Run(uint64_t seed, uint32_t blocks, std::vector<BlockMoments>& moments)
    {
        SimdGaussians random(seed);
        for (uint32_t done = 0; done < blocks; done += SIMD_WIDTH)
        {
            // The same channels are drawn again for the data, so that their matrix is never stored.
            SimdGaussians replay = random;
            for (std::size_t a = 0; a < m_plan.antennas.size(); ++a)
            {
                m_channels.Draw(a, random, m_bank);
            }
            m_bank.ComputeVectors();
            random.Fill(m_sent.data(), m_sent.size());
            random.Fill(m_received.data(), m_received.size()); // The users' noise
            Precode();
            Propagate(replay);
            for (std::size_t k = 0; k < m_plan.senders.size(); ++k)
            {
                AddOutputs(&m_received[k * m_symbols],
                           &m_sent[k * m_symbols],
                           m_symbols,
                           std::min(SIMD_WIDTH, blocks - done),
                           moments[k]);
            }
        }
    }

  private:
    CELL_FREE_INLINE void Precode()
    {
        std::fill(m_radiated.begin(), m_radiated.end(), Complexes{});
        for (std::size_t f = 0; f < m_plan.feeds.size(); ++f)
        {
            const CombiningPlan::Feed& feed = m_plan.feeds[f];
            for (uint32_t tap = feed.firstTap; tap < feed.endTap; ++tap)
            {
                const Complexes factor = m_scales[f] * *m_bank.GetVectors(tap);
                for (std::size_t s = 0; s < m_symbols; ++s)
                {
                    AddProduct(m_radiated[m_plan.taps[tap] * m_symbols + s],
                               factor,
                               m_sent[feed.sender * m_symbols + s]);
                }
            }
        }
    }

    CELL_FREE_INLINE void Propagate(SimdGaussians& replay)
    {
        for (std::size_t a = 0; a < m_plan.antennas.size(); ++a)
        {
            const Complexes* channels = m_channels.Draw(a, replay, m_bank);
            for (std::size_t k = 0; k < m_plan.senders.size(); ++k)
            {
                const Complexes channel = Conjugate(channels[k]);
                for (std::size_t s = 0; s < m_symbols; ++s)
                {
                    AddProduct(m_received[k * m_symbols + s],
                               channel,
                               m_radiated[a * m_symbols + s]);
                }
            }
        }
    }

    const CombiningPlan& m_plan;
    const std::size_t m_symbols;
    const Eigen::VectorXf m_scales; //!< By feed
    ChannelDraws m_channels;
    CombinerBank m_bank;
    std::vector<Complexes> m_sent;     //!< By sender, then symbol
    std::vector<Complexes> m_radiated; //!< By antenna, then symbol
    std::vector<Complexes> m_received; //!< By sender, then symbol
};

} // namespace

std::vector<MeasuredUplink>
MeasurePrecoder(const Scene& scene, const ReceiverOptions& options)
{
    // A slot uses the powers of the rate without samples. A longer run finds its own, more exactly.
    const CombiningPlan plan = PlanDownlink(scene);
    const bool calibrates =
        options.blocks > PilotDraws::FIXED_BLOCKS && plan.kind != CombinerKind::MR;
    const auto calibration =
        static_cast<uint32_t>(calibrates ? std::min(options.blocks, MOST_CALIBRATION_BLOCKS) : 0);
    const Beams beams = FormBeams(scene, plan, {calibration, ~options.seed});
    const auto total = RunInChunks<Vectorized<DownlinkChain>, BlockMoments>(options,
                                                                            plan.senders.size(),
                                                                            plan,
                                                                            scene,
                                                                            beams,
                                                                            options.symbols);

    // Under max-min the powers carry the errors of the SINRs that they were found from.
    const bool inherits = calibrates && GetPowerRule(scene.radio) == DownlinkPowerRule::MAX_MIN;
    std::vector<MeasuredUplink> results(plan.users);
    for (std::size_t k = 0; k < plan.senders.size(); ++k)
    {
        MeasuredUplink& result = results[plan.senders[k].user];
        result = beams.signal[k] > 0 ? total[k].Estimate(1) : MeasuredUplink();
        result.seError *=
            inherits ? std::sqrt(1 + static_cast<double>(options.blocks) / calibration) : 1;
    }
    return results;
}

} // namespace ns3::cellfree

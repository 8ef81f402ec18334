// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-downlink-samples.h"

#include "../cell-free-sample-chunks.h"
#include "cell-free-channel-draws.h"
#include "cell-free-transmitter.h"

namespace ns3::cellfree
{

namespace
{

/// The downlink's signal path, with one thread's buffers.
class DownlinkChain
{
  public:
    DownlinkChain(const CombiningPlan& plan,
                  const Scene& scene,
                  const Beams& beams,
                  uint32_t symbols)
        : m_plan(plan),
          m_channels(plan, scene),
          m_bank(plan),
          m_transmitter(plan, scene.radio, beams.scales, symbols)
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
            m_transmitter.Send(random, m_plan.taps.empty() ? nullptr : m_bank.GetVectors(0));
            for (std::size_t a = 0; a < m_plan.antennas.size(); ++a)
            {
                m_transmitter.Propagate(a, m_channels.Draw(a, replay, m_bank));
            }
            for (std::size_t k = 0; k < m_plan.senders.size(); ++k)
            {
                m_transmitter.Measure(k, std::min(SIMD_WIDTH, blocks - done), moments[k]);
            }
        }
    }

  private:
    const CombiningPlan& m_plan;
    ChannelDraws m_channels;
    CombinerBank m_bank;
    Transmitter m_transmitter;
};

} // namespace

std::vector<MeasuredUplink>
MeasureBeams(const Scene& scene, const Beams& beams, const ReceiverOptions& options)
{
    const CombiningPlan plan = PlanDownlink(scene);
    std::vector<MeasuredUplink> results;
    for (const auto& moments :
         RunInChunks<Vectorized<DownlinkChain>, BlockMoments>(options,
                                                              plan.senders.size(),
                                                              plan,
                                                              scene,
                                                              beams,
                                                              options.symbols))
    {
        results.push_back(moments.Estimate(1));
    }
    return results;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-spatial-downlink.h"

#include "../cell-free-sample-chunks.h"
#include "../combining/cell-free-transmitter.h"
#include "cell-free-fading-draws.h"

namespace ns3::cellfree
{

namespace
{

/// The downlink's signal path, with one thread's buffers. Its moments go by sender, then age.
class DownlinkChain
{
  public:
    DownlinkChain(const SpatialPlan& plan,
                  const SpatialPlan::Estimators& believed,
                  const FadingFactors& factors,
                  const Beams& beams,
                  uint32_t symbols)
        : m_plan(plan),
          m_fading(plan, factors),
          m_bank(plan, believed),
          m_transmitter(plan.layout, plan.scene.radio, Rescale(beams.scales), symbols)
    {
    }

    CELL_FREE_INLINE void Run(uint64_t seed, uint32_t blocks, std::vector<BlockMoments>& moments)
    {
        const std::size_t senders = m_plan.layout.senders.size();
        const std::size_t ages = m_plan.ages.GetCount();
        SimdGaussians random(seed);
        for (uint32_t done = 0; done < blocks; done += SIMD_WIDTH)
        {
            m_fading.SendPilots(random, m_bank.GetObservations());
            m_bank.ComputeVectors();
            for (std::size_t age = 0; age < ages; ++age)
            {
                const Complexes* channels = m_fading.Age(random, age);
                m_transmitter.Send(random, m_bank.GetVectors());
                for (std::size_t a = 0; a < m_plan.layout.antennas.size(); ++a)
                {
                    m_transmitter.Propagate(a, channels + a * senders);
                }
                for (std::size_t k = 0; k < senders; ++k)
                {
                    m_transmitter.Measure(k,
                                          std::min(SIMD_WIDTH, blocks - done),
                                          moments[k * ages + age]);
                }
            }
        }
    }

  private:
    RealVector Rescale(RealVector scales) const
    {
        for (Eigen::Index f = 0; f < scales.size(); ++f)
        {
            scales[f] *= m_bank.GetUnit(f);
        }
        return scales;
    }

    const SpatialPlan& m_plan;
    FadingDraws m_fading;
    SpatialBank m_bank;
    Transmitter m_transmitter;
};

} // namespace

std::vector<MeasuredUplink>
MeasureSpatialBeams(const Scene& scene, const Beams& beams, const ReceiverOptions& options)
{
    const SpatialPlan plan(scene, false);
    const auto believed =
        plan.layout.kind == CombinerKind::MR ? SpatialPlan::Estimators() : plan.Believe();
    const std::size_t senders = plan.layout.senders.size();
    const std::size_t ages = plan.ages.GetCount();
    const auto total = RunInChunks<Vectorized<DownlinkChain>, BlockMoments>(options,
                                                                            senders * ages,
                                                                            plan,
                                                                            believed,
                                                                            FadingFactors(plan),
                                                                            beams,
                                                                            options.symbols);
    std::vector<MeasuredUplink> results;
    results.reserve(senders);
    for (std::size_t k = 0; k < senders; ++k)
    {
        results.push_back(AverageAges(plan.ages, [&](std::size_t age) {
            return total[k * ages + age].Estimate(1);
        }));
    }
    return results;
}

} // namespace ns3::cellfree

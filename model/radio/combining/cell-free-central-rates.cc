// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-central-rates.h"

#include "cell-free-central-memo.h"
#include "cell-free-central-solver.h"
#include "cell-free-central-tally.h"
#include "cell-free-pilot-draws.h"

#include <numeric>

namespace ns3::cellfree
{

namespace
{

/// Few senders get more blocks, since their errors have no others to cancel against in the sum.
/// So do few antennas, whose fading is deep and whose blocks are cheap.
uint32_t
CountCentralBlocks(const CombiningPlan& plan)
{
    constexpr std::size_t senderBlocks = 128;
    constexpr std::size_t tapBlocks = 6144;
    return std::clamp<std::size_t>(
        std::max(senderBlocks / plan.senders.size(), tapBlocks / plan.taps.size()),
        PilotDraws::SLICE_BLOCKS,
        PilotDraws::FIXED_BLOCKS);
}

template <typename V>
RealVector
ListSinrs(const CombiningPlan& plan, const Scene& scene, const CentralTally<V>& tally)
{
    RealVector sinr(plan.senders.size());
    for (std::size_t k = 0; k < plan.senders.size(); ++k)
    {
        sinr[k] = GetAges(scene.shapes).Average([&](std::size_t z) { return tally.GetSinr(k, z); });
    }
    return sinr;
}

/// Takes the vectors from a bank, which serves any combiner and any number of pilots.
class BankAverager
{
  public:
    BankAverager(const CombiningPlan& plan, const Scene& scene, PilotDraws& draws)
        : m_plan(plan),
          m_draws(draws),
          m_bank(plan),
          m_strips(plan.senders.size())
    {
        std::vector<uint32_t> places(plan.pilots.size());
        std::iota(places.begin(), places.end(), 0);
        m_tally.Start(plan, scene, draws.GetNBatches(), places);
        for (std::size_t k = 0; k < m_strips.size(); ++k)
        {
            CutIntoStrips(plan, plan.senders[k].firstFeed, plan.senders[k].endFeed, m_strips[k]);
            for (auto& strip : m_strips[k])
            {
                for (uint32_t t = 0; t < strip.taps; ++t)
                {
                    strip.observations[t] = m_bank.GetObservations(strip.antennas[t]);
                }
            }
        }
    }

    CELL_FREE_INLINE void Run()
    {
        for (uint32_t batch = 0; batch < m_draws.GetNBatches(); ++batch)
        {
            m_draws.Fill(m_bank.GetObservations(0), batch);
            m_bank.ComputeVectors();
            for (uint32_t k = 0; k < m_strips.size(); ++k)
            {
                if (!m_strips[k].empty())
                {
                    const uint32_t tap = m_plan.feeds[m_plan.senders[k].firstFeed].firstTap;
                    m_tally.Add(k, batch, m_strips[k], m_bank.GetVectors(tap));
                }
            }
        }
    }

    const CentralTally<Floats>& GetTally() const
    {
        return m_tally;
    }

  private:
    const CombiningPlan& m_plan;
    PilotDraws& m_draws;
    CombinerBank m_bank;
    std::vector<std::vector<AntennaStrip<Floats>>> m_strips; //!< By sender
    CentralTally<Floats> m_tally;
};

/// For mmse and p-mmse: finishes one cluster before the next, while its draws are in the cache.
template <typename V>
class ClusterAverager
{
  public:
    ClusterAverager(const CombiningPlan& plan, const Scene& scene, const PilotDraws& draws)
        : m_plan(plan),
          m_draws(draws),
          m_batches(draws.GetNBatches() * SIMD_WIDTH / WIDTH_OF<V>),
          m_clusters(FindClusters(plan, false))
    {
        m_tally.Start(plan, scene, m_batches, plan.pilots);
    }

    CELL_FREE_INLINE void Run()
    {
        const ComplexesOf<V>* table = PilotDraws::GetTable<V>();
        for (const Cluster& cluster : m_clusters)
        {
            CutIntoStrips(m_plan, cluster.firstFeed, cluster.endFeed, m_strips);
            m_solver.Prepare(m_plan, cluster);
            for (uint32_t batch = 0; batch < m_batches; ++batch)
            {
                for (auto& strip : m_strips)
                {
                    for (uint32_t t = 0; t < strip.taps; ++t)
                    {
                        strip.observations[t] = table + m_draws.Locate<V>(strip.antennas[t], batch);
                    }
                }
                m_solver.Factor(m_strips);
                for (const auto& target : cluster.targets)
                {
                    m_tally.Add(target.sender, batch, m_strips, m_solver.Solve(m_strips, target));
                }
            }
        }
    }

    const CentralTally<V>& GetTally() const
    {
        return m_tally;
    }

  private:
    const CombiningPlan& m_plan;
    const PilotDraws& m_draws;
    uint32_t m_batches;
    std::vector<Cluster> m_clusters;
    std::vector<AntennaStrip<V>> m_strips;
    CentralSolver<V> m_solver;
    CentralTally<V> m_tally;
};

} // namespace

RealVector
AverageCentralSinrs(const CombiningPlan& plan, const Scene& scene, [[maybe_unused]] bool mayGoWide)
{
    PilotDraws draws(plan, scene, {CountCentralBlocks(plan), 0});
    if (plan.own || !draws.CanLocate())
    {
        BankAverager averager(plan, scene, draws);
        RunVectorized(averager);
        return ListSinrs(plan, scene, averager.GetTally());
    }
#if defined(__x86_64__)
    if (mayGoWide && HasAvx512())
    {
        ClusterAverager<WideFloats> averager(plan, scene, draws);
        RunWithAvx512(averager);
        return ListSinrs(plan, scene, averager.GetTally());
    }
#endif
    ClusterAverager<Floats> averager(plan, scene, draws);
    RunVectorized(averager);
    return ListSinrs(plan, scene, averager.GetTally());
}

RealVector
RateCentralCombiner(const CombiningPlan& plan, const Scene& scene)
{
    // A slot's few senders are cheap, and would only push the others out.
    if (plan.own || 2 * plan.senders.size() <= plan.users)
    {
        return AverageCentralSinrs(plan, scene, true);
    }
    thread_local CentralMemo memo;
    std::string key = CentralMemo::MakeKey(plan, scene);
    if (const RealVector* known = memo.Find(key))
    {
        return *known;
    }
    RealVector sinr = AverageCentralSinrs(plan, scene, true);
    memo.Add(std::move(key), sinr);
    return sinr;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-spatial-central.h"

#include "../combining/cell-free-block-average.h"
#include "cell-free-spatial-draws.h"

namespace ns3::cellfree
{

namespace
{

/// Correlated antennas fade together, so they take more blocks than independent ones.
uint32_t
CountSpatialCentralBlocks(const CombiningPlan& plan)
{
    constexpr std::size_t senderBlocks = 512;
    constexpr std::size_t tapBlocks = 16384;
    return std::clamp<std::size_t>(
        std::max(senderBlocks / plan.senders.size(), tapBlocks / plan.taps.size()),
        std::size_t{2} * PilotDraws::SLICE_BLOCKS,
        PilotDraws::FIXED_BLOCKS);
}

class CentralAverager
{
  public:
    explicit CentralAverager(const SpatialPlan& plan)
        : m_plan(plan),
          m_senders(plan.layout.senders.size()),
          m_draws(plan, {CountSpatialCentralBlocks(plan.layout), 0}),
          m_responses(2 * m_senders),
          m_disturbances(2 * plan.ages.GetCount()),
          m_ratios(m_senders * plan.ages.GetCount()),
          m_sinrs(m_ratios.size() * m_draws.GetNBatches())
    {
    }

    CELL_FREE_INLINE void Run()
    {
        for (uint32_t batch = 0; batch < m_draws.GetNBatches(); ++batch)
        {
            m_draws.Draw(batch);
            m_draws.GetBank().GetEstimates().FindDistortions(m_draws.GetBelieved());
            if (m_draws.AreEstimatesInexact())
            {
                m_draws.GetMeans().FindDistortions(m_draws.GetTruth());
            }
            for (uint32_t k = 0; k < m_senders; ++k)
            {
                Rate(k, batch);
            }
        }
    }

    /// 2^se - 1, where se is the mean of log2(1 + SINR / lambda) over blocks and ages.
    double GetSinr(std::size_t sender) const
    {
        const uint32_t batches = m_draws.GetNBatches();
        return m_plan.ages.Average([&](std::size_t age) {
            const std::size_t entry = sender * m_plan.ages.GetCount() + age;
            return AverageBlocks(&m_sinrs[entry * batches],
                                 batches,
                                 SumElements(m_ratios[entry].value));
        });
    }

  private:
    CELL_FREE_INLINE void Rate(uint32_t k, uint32_t batch)
    {
        const CombiningPlan::Sender& sender = m_plan.layout.senders[k];
        const Complexes* vectors = m_draws.GetBank().GetVectors();
        const std::size_t ages = m_plan.ages.GetCount();
        Complexes* believed = m_responses.data();
        Complexes* actual = believed;
        Reals* modelled = m_disturbances.data();
        Reals* real = modelled;
        m_draws.GetBank().GetEstimates().Respond(sender.firstFeed,
                                                 sender.endFeed,
                                                 vectors,
                                                 believed);
        m_draws.GetBank().GetEstimates().Disturb(k,
                                                 m_draws.GetBelieved(),
                                                 vectors,
                                                 believed,
                                                 modelled);
        if (m_draws.AreEstimatesInexact())
        {
            actual += m_senders;
            real += ages;
            m_draws.GetMeans().Respond(sender.firstFeed, sender.endFeed, vectors, actual);
            m_draws.GetMeans().Disturb(k, m_draws.GetTruth(), vectors, actual, real);
        }
        const Complexes miss = actual[k] - believed[k];
        for (std::size_t age = 0; age < ages; ++age)
        {
            const float kept = m_plan.kept[age * m_senders + k];
            const Floats disturbance = modelled[age].value;
            const Floats error = real[age].value + kept * Correlate(miss, miss);
            const std::size_t entry = k * m_plan.ages.GetCount() + age;
            m_sinrs[entry * m_draws.GetNBatches() + batch].value =
                Relate(kept * Correlate(believed[k], believed[k]), disturbance);
            m_ratios[entry].value += Relate(error, disturbance);
        }
    }

    const SpatialPlan& m_plan;
    std::size_t m_senders;
    SpatialDraws m_draws;
    std::vector<Complexes> m_responses; //!< As believed, then as they are
    std::vector<Reals> m_disturbances;  //!< The same, by age
    std::vector<Reals>
        m_ratios; //!< By sender and age, the sum of the error's power over the model's
    std::vector<Reals> m_sinrs; //!< By sender, age and batch
};

} // namespace

RealVector
RateSpatialCentralCombiner(const Scene& scene)
{
    const SpatialPlan plan(scene, true);
    RealVector sinr = RealVector::Zero(plan.layout.senders.size());
    if (!plan.layout.feeds.empty())
    {
        CentralAverager averager(plan);
        RunVectorized(averager);
        for (Eigen::Index k = 0; k < sinr.size(); ++k)
        {
            sinr[k] = averager.GetSinr(k);
        }
    }
    return plan.layout.ToUsers(sinr);
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-local-moments.h"

namespace ns3::cellfree
{

namespace
{

class LocalAverager
{
  public:
    LocalAverager(const CombiningPlan& plan, const Scene& scene, const PilotDraws::Effort& effort)
        : m_plan(plan),
          m_draws(plan, scene, effort),
          m_bank(plan),
          m_unexplained(plan.antennas.size()),
          m_sums(plan.feeds.size()),
          m_powers(plan.feeds.size() * plan.pilots.size()),
          m_distortions(GetAges(scene.shapes).IsAgeing() ? m_powers.size() : 0)
    {
    }

    CELL_FREE_INLINE void Run()
    {
        const std::size_t pilots = m_plan.pilots.size();
        for (uint32_t batch = 0; batch < m_draws.GetNBatches(); ++batch)
        {
            m_draws.Fill(m_bank.GetObservations(0), batch);
            m_bank.ComputeVectors();
            m_bank.FindUnexplained(m_plan.truth, m_unexplained.data());
            for (std::size_t f = 0; f < m_plan.feeds.size(); ++f)
            {
                const CombiningPlan::Feed& feed = m_plan.feeds[f];
                for (uint32_t p = 0; p < pilots; ++p)
                {
                    const Complexes projection = m_bank.Project(feed, p);
                    m_powers[f * pilots + p].value += Correlate(projection, projection);
                    if (p == m_plan.senders[feed.sender].pilot)
                    {
                        m_sums[f].own.Add(projection, batch == 0);
                    }
                }
                const Complexes* vector = m_bank.GetVectors(feed.firstTap);
                m_sums[f].unexplained.value += m_bank.Weigh(feed, m_unexplained.data());
                m_sums[f].norm.value +=
                    InnerProduct(vector, vector, feed.endTap - feed.firstTap).re;
                if (!m_distortions.empty())
                {
                    AddDistortions(f);
                }
            }
        }
    }

    LocalMoments Get(std::size_t f) const
    {
        const double blocks = m_draws.GetNBatches() * SIMD_WIDTH;
        LocalMoments moments{0,
                             RealVector(m_plan.pilots.size()),
                             RealVector(m_distortions.empty() ? 0 : m_plan.pilots.size()),
                             SumElements(m_sums[f].distortion.value) / blocks,
                             SumElements(m_sums[f].unexplained.value) / blocks,
                             SumElements(m_sums[f].norm.value) / blocks};
        for (Eigen::Index p = 0; p < moments.distortions.size(); ++p)
        {
            moments.distortions[p] =
                SumElements(m_distortions[f * m_plan.pilots.size() + p].value) / blocks;
        }
        for (std::size_t p = 0; p < m_plan.pilots.size(); ++p)
        {
            moments.variances[p] =
                SumElements(m_powers[f * m_plan.pilots.size() + p].value) / blocks;
        }
        std::tie(moments.mean, moments.variances[m_plan.senders[m_plan.feeds[f].sender].pilot]) =
            m_sums[f].own.Get(blocks);
        return moments;
    }

  private:
    CELL_FREE_INLINE void AddDistortions(std::size_t f)
    {
        const std::size_t pilots = m_plan.pilots.size();
        for (uint32_t tap = m_plan.feeds[f].firstTap; tap < m_plan.feeds[f].endTap; ++tap)
        {
            const Complexes& entry = *m_bank.GetVectors(tap);
            const Floats weight =
                m_plan.antennas[m_plan.taps[tap]].distortion * Correlate(entry, entry);
            const Complexes* y = m_bank.GetObservations(m_plan.taps[tap]);
            m_sums[f].distortion.value += weight;
            for (std::size_t p = 0; p < pilots; ++p)
            {
                m_distortions[f * pilots + p].value += weight * Correlate(y[p], y[p]);
            }
        }
    }

    struct Sums
    {
        SimdSpread own;
        Reals unexplained{};
        Reals norm{};
        Reals distortion{};
    };

    const CombiningPlan& m_plan;
    PilotDraws m_draws;
    CombinerBank m_bank;
    std::vector<Reals> m_unexplained;
    std::vector<Sums> m_sums;
    std::vector<Reals> m_powers;      //!< By feed, then pilot
    std::vector<Reals> m_distortions; //!< The same; empty without ageing
};

} // namespace

std::vector<LocalMoments>
FindLocalMoments(const CombiningPlan& plan, const Scene& scene, const PilotDraws::Effort& effort)
{
    std::vector<LocalMoments> moments;
    moments.reserve(plan.feeds.size());
    if (plan.kind == CombinerKind::MR)
    {
        // As a precoder, v is y itself on N ideal antennas.
        for (const auto& feed : plan.feeds)
        {
            const bool heard =
                plan.GetBelieved().amplitudes[feed.ap * plan.senders.size() + feed.sender] > 0;
            const double n = heard ? feed.endTap - feed.firstTap : 0;
            moments.push_back({n,
                               RealVector::Constant(plan.pilots.size(), n),
                               {},
                               0,
                               n * plan.truth.floors[feed.ap],
                               n});
        }
        return moments;
    }
    LocalAverager averager(plan, scene, effort);
    RunVectorized(averager);
    for (std::size_t f = 0; f < plan.feeds.size(); ++f)
    {
        moments.push_back(averager.Get(f));
    }
    return moments;
}

} // namespace ns3::cellfree

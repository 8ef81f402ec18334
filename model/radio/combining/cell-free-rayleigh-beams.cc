// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-rayleigh-beams.h"

#include "cell-free-local-moments.h"

namespace ns3::cellfree
{

namespace
{

/// One AP's row of a table of the plan.
auto
GetRow(const CombiningPlan& plan, const std::vector<float>& table, std::size_t ap)
{
    return Eigen::Map<const Eigen::VectorXf>(&table[ap * plan.senders.size()], plan.senders.size())
        .cast<double>();
}

/// Adds what estimation errors and a stale channel take of the power that an AP puts into a beam.
void
AddScatter(const CombiningPlan& plan, uint32_t ap, double power, BeamReach& reach)
{
    const auto errors = GetRow(plan, plan.truth.errors, ap);
    reach.variances += power * errors;
    reach.stale += power * (errors + GetRow(plan, plan.truth.amplitudes, ap).cwiseAbs2());
}

class LocalBeamMoments : public BeamMoments
{
  public:
    LocalBeamMoments(CombiningPlan plan, const Scene& scene, const PilotDraws::Effort& effort)
        : m_plan(std::move(plan)),
          m_moments(m_plan.feeds.empty() ? std::vector<LocalMoments>()
                                         : FindLocalMoments(m_plan, scene, effort))
    {
    }

    const CombiningPlan& GetPlan() const override
    {
        return m_plan;
    }

    double GetNorm(uint32_t feed) const override
    {
        return m_moments[feed].norm;
    }

    void AddReach(uint32_t feed, double scale, BeamReach& reach) const override
    {
        const LocalMoments& moments = m_moments[feed];
        const uint32_t ownPilot = m_plan.senders[m_plan.feeds[feed].sender].pilot;
        const auto amplitudes = GetRow(m_plan, m_plan.truth.amplitudes, m_plan.feeds[feed].ap);
        for (std::size_t k = 0; k < m_plan.senders.size(); ++k)
        {
            const uint32_t pilot = m_plan.senders[k].pilot;
            const double amplitude = scale * amplitudes[k];
            reach.means[k] += pilot == ownPilot ? amplitude * moments.mean : 0;
            reach.variances[k] += amplitude * amplitude * moments.variances[pilot];
        }
        AddScatter(m_plan, m_plan.feeds[feed].ap, scale * scale * moments.norm, reach);
    }

  private:
    CombiningPlan m_plan;
    std::vector<LocalMoments> m_moments;
};

class CentralBeamAverager
{
  public:
    CentralBeamAverager(const CombiningPlan& plan,
                        const Scene& scene,
                        const PilotDraws::Effort& effort)
        : m_plan(plan),
          m_draws(plan, scene, effort),
          m_bank(plan),
          m_responses(2 * plan.senders.size()),
          m_own(plan.senders.size()),
          m_powers(plan.senders.size() * plan.senders.size()),
          m_norms(plan.feeds.size())
    {
    }

    CELL_FREE_INLINE void Run()
    {
        const std::size_t senders = m_plan.senders.size();
        const bool mistaken = &m_plan.GetBelieved() != &m_plan.truth;
        Complexes* actual = m_responses.data() + (mistaken ? senders : 0);
        for (uint32_t batch = 0; batch < m_draws.GetNBatches(); ++batch)
        {
            m_draws.Fill(m_bank.GetObservations(0), batch);
            m_bank.ComputeVectors();
            for (std::size_t i = 0; i < senders; ++i)
            {
                m_bank.Respond(m_plan.senders[i], m_responses.data(), mistaken ? actual : nullptr);
                m_own[i].Add(actual[i], batch == 0);
                for (std::size_t k = 0; k < senders; ++k)
                {
                    m_powers[i * senders + k].value += Correlate(actual[k], actual[k]);
                }
            }
            for (std::size_t f = 0; f < m_plan.feeds.size(); ++f)
            {
                const Complexes* vector = m_bank.GetVectors(m_plan.feeds[f].firstTap);
                m_norms[f].value +=
                    InnerProduct(vector, vector, m_plan.feeds[f].endTap - m_plan.feeds[f].firstTap)
                        .re;
            }
        }
    }

    double GetNorm(uint32_t feed) const
    {
        return SumElements(m_norms[feed].value) / GetNBlocks();
    }

    /// Adds what a multiple of a sender's vector makes of the estimates.
    void AddResponses(uint32_t beam, double scale, BeamReach& reach) const
    {
        const std::size_t senders = m_plan.senders.size();
        const auto [mean, variance] = m_own[beam].Get(GetNBlocks());
        reach.means[beam] += scale * mean;
        for (std::size_t k = 0; k < senders; ++k)
        {
            reach.variances[k] +=
                scale * scale *
                (k == beam ? variance
                           : SumElements(m_powers[beam * senders + k].value) / GetNBlocks());
        }
    }

  private:
    double GetNBlocks() const
    {
        return m_draws.GetNBatches() * SIMD_WIDTH;
    }

    const CombiningPlan& m_plan;
    PilotDraws m_draws;
    CombinerBank m_bank;
    std::vector<Complexes> m_responses;
    std::vector<SimdSpread> m_own;
    std::vector<Reals> m_powers; //!< By beam, then receiver
    std::vector<Reals> m_norms;  //!< By feed
};

class CentralBeamMoments : public BeamMoments
{
  public:
    CentralBeamMoments(CombiningPlan plan, const Scene& scene, const PilotDraws::Effort& effort)
        : m_plan(std::move(plan)),
          m_averager(m_plan, scene, effort)
    {
        RunVectorized(m_averager);
    }

    const CombiningPlan& GetPlan() const override
    {
        return m_plan;
    }

    double GetNorm(uint32_t feed) const override
    {
        return m_averager.GetNorm(feed);
    }

    void AddReach(uint32_t feed, double scale, BeamReach& reach) const override
    {
        const uint32_t beam = m_plan.feeds[feed].sender;
        m_averager.AddResponses(beam, scale, reach);
        for (uint32_t f = feed; f < m_plan.senders[beam].endFeed; ++f)
        {
            AddScatter(m_plan, m_plan.feeds[f].ap, scale * scale * GetNorm(f), reach);
        }
    }

  private:
    CombiningPlan m_plan;
    CentralBeamAverager m_averager;
};

uint32_t
CountBeamBlocks(const CombiningPlan& plan)
{
    // An MMSE vector on few antennas has much of its norm in rare deep fades, which take many
    // blocks to meet. Only a small network can afford them.
    constexpr std::size_t mostTaps = 64;
    constexpr std::size_t tapBlocks = 1 << 18;
    constexpr std::size_t mostBlocks = 1 << 15;
    const bool lone = std::any_of(plan.feeds.begin(), plan.feeds.end(), [&plan](const auto& feed) {
        const CombiningPlan::Sender& sender = plan.senders[feed.sender];
        return feed.endTap - feed.firstTap <= 2 &&
               (!IsCentral(plan.kind) || sender.endFeed == sender.firstFeed + 1);
    });
    return lone && plan.kind != CombinerKind::MR && !plan.own && plan.taps.size() <= mostTaps
               ? std::min(tapBlocks / plan.taps.size(), mostBlocks)
               : PilotDraws::FIXED_BLOCKS;
}

} // namespace

std::unique_ptr<BeamMoments>
FindRayleighBeamMoments(const Scene& scene, PilotDraws::Effort effort)
{
    CombiningPlan plan = PlanDownlink(scene);
    effort.blocks = effort.blocks > 0 ? effort.blocks : CountBeamBlocks(plan);
    if (IsCentral(plan.kind) && !plan.feeds.empty())
    {
        return std::make_unique<CentralBeamMoments>(std::move(plan), scene, effort);
    }
    return std::make_unique<LocalBeamMoments>(std::move(plan), scene, effort);
}

} // namespace ns3::cellfree

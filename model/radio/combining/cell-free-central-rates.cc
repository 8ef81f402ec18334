// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-central-rates.h"

#include "cell-free-central-sinr.h"
#include "cell-free-pilot-draws.h"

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

class CentralAverager
{
  public:
    CentralAverager(const CombiningPlan& plan, const Scene& scene)
        : m_plan(plan),
          m_draws(plan, scene, {CountCentralBlocks(plan), 0}),
          m_bank(plan),
          m_unexplained(2 * plan.antennas.size()),
          m_responses(2 * plan.senders.size()),
          m_sinrs(plan.senders.size() * m_draws.GetNBatches()),
          m_ratios(plan.senders.size())
    {
    }

    CELL_FREE_INLINE void Run()
    {
        const bool mistaken = &m_plan.GetBelieved() != &m_plan.truth;
        Reals* trueUnexplained = m_unexplained.data() + m_plan.antennas.size();
        Complexes* trueResponses = mistaken ? m_responses.data() + m_plan.senders.size() : nullptr;
        for (uint32_t batch = 0; batch < m_draws.GetNBatches(); ++batch)
        {
            m_draws.Fill(m_bank.GetObservations(0), batch);
            m_bank.ComputeVectors();
            m_bank.FindUnexplained(m_plan.GetBelieved(), m_unexplained.data());
            if (mistaken)
            {
                m_bank.FindUnexplained(m_plan.truth, trueUnexplained);
            }
            for (std::size_t k = 0; k < m_plan.senders.size(); ++k)
            {
                m_bank.Respond(m_plan.senders[k], m_responses.data(), trueResponses);
                const CentralModel model =
                    ModelCentralOutput(m_plan, m_bank, k, m_responses.data(), m_unexplained.data());
                m_sinrs[k * m_draws.GetNBatches() + batch].value =
                    model.Relate(Correlate(model.gain, model.gain));
                Floats error = model.disturbance;
                if (mistaken)
                {
                    const CentralModel real =
                        ModelCentralOutput(m_plan, m_bank, k, trueResponses, trueUnexplained);
                    error = real.disturbance +
                            Correlate(real.gain - model.gain, real.gain - model.gain);
                }
                m_ratios[k].value += model.Relate(error);
            }
        }
    }

    /// 2^se - 1, where se is the mean of log2(1 + SINR / lambda).
    double GetSinr(std::size_t sender) const
    {
        const double blocks = m_draws.GetNBatches() * SIMD_WIDTH;
        const double lambda = SumElements(m_ratios[sender].value) / blocks;
        double nats = 0;
        for (uint32_t batch = 0; batch < m_draws.GetNBatches() && lambda > 0; ++batch)
        {
            // One logarithm serves the batch. The product is kept less 1, for tiny SINRs.
            double excess = 0;
            for (uint32_t element = 0; element < SIMD_WIDTH; ++element)
            {
                excess += (1 + excess) *
                          (m_sinrs[sender * m_draws.GetNBatches() + batch].value[element] / lambda);
            }
            nats += std::log1p(excess);
        }
        return std::expm1(nats / blocks);
    }

  private:
    const CombiningPlan& m_plan;
    PilotDraws m_draws;
    CombinerBank m_bank;
    std::vector<Reals> m_unexplained;   //!< As believed, then as it is
    std::vector<Complexes> m_responses; //!< The same
    std::vector<Reals> m_sinrs;         //!< By sender, then batch
    std::vector<Reals> m_ratios; //!< By sender, the sum of the error's power over the model's
};

} // namespace

RealVector
RateCentralCombiner(const CombiningPlan& plan, const Scene& scene)
{
    CentralAverager averager(plan, scene);
    RunVectorized(averager);
    RealVector sinr(plan.senders.size());
    for (std::size_t k = 0; k < plan.senders.size(); ++k)
    {
        sinr[k] = averager.GetSinr(k);
    }
    return sinr;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-central-rates.h"

#include "cell-free-central-ages.h"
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
          m_ages(ListCentralAges(plan, scene)),
          m_draws(plan, scene, {CountCentralBlocks(plan), 0}),
          m_bank(plan),
          m_unexplained(2 * m_ages.size() * plan.antennas.size()),
          m_responses(2 * plan.senders.size()),
          m_sinrs(plan.senders.size() * m_ages.size() * m_draws.GetNBatches()),
          m_ratios(plan.senders.size() * m_ages.size())
    {
    }

    CELL_FREE_INLINE void Run()
    {
        const bool mistaken = &m_plan.GetBelieved() != &m_plan.truth;
        Complexes* trueResponses = mistaken ? m_responses.data() + m_plan.senders.size() : nullptr;
        for (uint32_t batch = 0; batch < m_draws.GetNBatches(); ++batch)
        {
            m_draws.Fill(m_bank.GetObservations(0), batch);
            m_bank.ComputeVectors();
            for (std::size_t z = 0; z < m_ages.size(); ++z)
            {
                m_bank.FindUnexplained(m_ages[z].believed, GetUnexplained(z, false));
                if (mistaken)
                {
                    m_bank.FindUnexplained(m_ages[z].truth, GetUnexplained(z, true));
                }
            }
            for (std::size_t k = 0; k < m_plan.senders.size(); ++k)
            {
                m_bank.Respond(m_plan.senders[k], m_responses.data(), trueResponses);
                for (std::size_t z = 0; z < m_ages.size(); ++z)
                {
                    Tally(k, z, batch, mistaken);
                }
            }
        }
    }

    /// 2^se - 1, where se is the mean of log2(1 + SINR / lambda) at one age.
    double GetSinr(std::size_t sender, std::size_t age) const
    {
        const std::size_t place = sender * m_ages.size() + age;
        const double blocks = m_draws.GetNBatches() * SIMD_WIDTH;
        const double lambda = SumElements(m_ratios[place].value) / blocks;
        double nats = 0;
        for (uint32_t batch = 0; batch < m_draws.GetNBatches() && lambda > 0; ++batch)
        {
            // One logarithm serves the batch. The product is kept less 1, for tiny SINRs.
            double excess = 0;
            for (uint32_t element = 0; element < SIMD_WIDTH; ++element)
            {
                excess += (1 + excess) *
                          (m_sinrs[place * m_draws.GetNBatches() + batch].value[element] / lambda);
            }
            nats += std::log1p(excess);
        }
        return std::expm1(nats / blocks);
    }

  private:
    CELL_FREE_INLINE Reals* GetUnexplained(std::size_t age, bool real)
    {
        return &m_unexplained[(2 * age + (real ? 1 : 0)) * m_plan.antennas.size()];
    }

    /// The sum over i != k of eta_i r_i^2 |v^H h_i|^2, plus v^H Z v.
    CELL_FREE_INLINE Floats Disturb(std::size_t k, std::size_t age, bool real)
    {
        const Complexes* responses = &m_responses[real ? m_plan.senders.size() : 0];
        Floats sum{};
        for (std::size_t i = 0; i < m_plan.senders.size(); ++i)
        {
            sum += (i == k ? 0 : m_ages[age].kept[i]) * Correlate(responses[i], responses[i]);
        }
        for (uint32_t f = m_plan.senders[k].firstFeed; f < m_plan.senders[k].endFeed; ++f)
        {
            sum += m_bank.Weigh(m_plan.feeds[f], GetUnexplained(age, real));
        }
        return sum;
    }

    CELL_FREE_INLINE void Tally(std::size_t k, std::size_t age, uint32_t batch, bool mistaken)
    {
        const float kept = m_ages[age].kept[k];
        const Complexes gain = m_responses[k];
        const Floats disturbance = Disturb(k, age, false);
        Floats error = disturbance;
        if (mistaken)
        {
            const Complexes miss = m_responses[m_plan.senders.size() + k] - gain;
            error = Disturb(k, age, true) + kept * Correlate(miss, miss);
        }
        const std::size_t place = k * m_ages.size() + age;
        m_sinrs[place * m_draws.GetNBatches() + batch].value =
            disturbance > 0 ? kept * Correlate(gain, gain) / disturbance : Floats{};
        m_ratios[place].value += disturbance > 0 ? error / disturbance : Floats{};
    }

    const CombiningPlan& m_plan;
    const std::vector<CentralAge> m_ages;
    PilotDraws m_draws;
    CombinerBank m_bank;
    std::vector<Reals> m_unexplained;   //!< By age; as believed, then as it is
    std::vector<Complexes> m_responses; //!< As believed, then as they are
    std::vector<Reals> m_sinrs;         //!< By sender, age and batch
    std::vector<Reals>
        m_ratios; //!< By sender and age, the sum of the error's power over the model's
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
        sinr[k] = GetAges(scene.shapes).Average([&](std::size_t age) {
            return averager.GetSinr(k, age);
        });
    }
    return sinr;
}

} // namespace ns3::cellfree

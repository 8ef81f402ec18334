// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-uplink-rates.h"

#include "cell-free-central-sinr.h"
#include "cell-free-local-moments.h"

#include <Eigen/Cholesky>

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
            m_draws.Fill(m_bank, batch);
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

/// One sender's use-and-then-forget SINR in its weights: (own.w)^2 / (|others w|^2 + spread.w^2).
struct LocalTerms
{
    LocalTerms(const CombiningPlan& plan, const std::vector<LocalMoments>& moments, std::size_t k)
    {
        const CombiningPlan::Sender& sender = plan.senders[k];
        std::vector<std::size_t> coPilots;
        for (std::size_t i = 0; i < plan.senders.size(); ++i)
        {
            if (i != k && plan.senders[i].pilot == sender.pilot)
            {
                coPilots.push_back(i);
            }
        }
        const uint32_t count = sender.endFeed - sender.firstFeed;
        own.resize(count);
        spread.resize(count);
        others.resize(coPilots.size(), count);
        for (uint32_t j = 0; j < count; ++j)
        {
            const std::size_t ap = plan.feeds[sender.firstFeed + j].ap;
            const LocalMoments& link = moments[sender.firstFeed + j];
            const float* amplitudes = &plan.truth.amplitudes[ap * plan.senders.size()];
            const Eigen::Map<const Eigen::VectorXf> loads(
                &plan.truth.loads[ap * plan.pilots.size()],
                plan.pilots.size());
            own[j] = amplitudes[k] * link.mean;
            spread[j] = link.unexplained + link.variances.dot(loads.cast<double>());
            for (std::size_t i = 0; i < coPilots.size(); ++i)
            {
                others(i, j) = amplitudes[coPilots[i]] * link.mean;
            }
        }
    }

    double GetSinr(const RealVector& weights) const
    {
        const double rest =
            others.lazyProduct(weights).squaredNorm() + spread.dot(weights.cwiseAbs2());
        return rest > 0 ? std::pow(own.dot(weights), 2) / rest : 0;
    }

    /// The maximiser of the Rayleigh quotient, by Woodbury's identity. The largest is 1.
    RealVector FindBestWeights() const
    {
        const RealVector inverse = (spread.array() > 0).select(spread.cwiseInverse(), 0);
        const RealMatrix scaled = others * inverse.asDiagonal();
        RealMatrix system = scaled.lazyProduct(others.transpose());
        system.diagonal().array() += 1;
        const RealVector z = system.llt().solve(scaled.lazyProduct(own));
        const RealVector weights = inverse.cwiseProduct(own - others.transpose().lazyProduct(z));
        const double largest = weights.size() > 0 ? weights.cwiseAbs().maxCoeff() : 0;
        return largest > 0 && weights.allFinite() ? RealVector(weights / largest)
                                                  : RealVector::Ones(own.size());
    }

    RealVector own;
    RealMatrix others; //!< Co-pilot senders by feeds
    RealVector spread;
};

} // namespace

RealVector
RateCombiner(const Scene& scene)
{
    const CombiningPlan plan = PlanUplink(scene);
    RealVector sinr = RealVector::Zero(plan.senders.size());
    if (plan.feeds.empty())
    {
        return plan.ToUsers(sinr);
    }
    if (IsCentral(plan.kind))
    {
        CentralAverager averager(plan, scene);
        RunVectorized(averager);
        for (std::size_t k = 0; k < plan.senders.size(); ++k)
        {
            sinr[k] = averager.GetSinr(k);
        }
        return plan.ToUsers(sinr);
    }
    const auto moments = FindLocalMoments(plan, scene, {PilotDraws::FIXED_BLOCKS, 0});
    for (std::size_t k = 0; k < plan.senders.size(); ++k)
    {
        RealVector weights(plan.senders[k].endFeed - plan.senders[k].firstFeed);
        for (Eigen::Index j = 0; j < weights.size(); ++j)
        {
            weights[j] = scene.links[plan.feeds[plan.senders[k].firstFeed + j].link].scale;
        }
        sinr[k] = LocalTerms(plan, moments, k).GetSinr(weights);
    }
    return plan.ToUsers(sinr);
}

std::vector<double>
WeighLocalCombiner(const Scene& scene)
{
    const CombiningPlan plan = PlanUplink(scene);
    std::vector<double> weights(scene.links.size(), 1);
    Require(!IsCentral(plan.kind) && plan.kind != CombinerKind::MR,
            "only a local combiner other than mr gets its weights from moments");
    const auto moments = FindLocalMoments(plan, scene, {PilotDraws::FIXED_BLOCKS, 0});
    for (std::size_t k = 0; k < plan.senders.size(); ++k)
    {
        const RealVector best = LocalTerms(plan, moments, k).FindBestWeights();
        for (Eigen::Index j = 0; j < best.size(); ++j)
        {
            weights[plan.feeds[plan.senders[k].firstFeed + j].link] = best[j];
        }
    }
    return weights;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-uplink-rates.h"

#include "cell-free-central-rates.h"
#include "cell-free-local-moments.h"

#include <Eigen/Cholesky>

namespace ns3::cellfree
{

namespace
{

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
        return plan.ToUsers(RateCentralCombiner(plan, scene));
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

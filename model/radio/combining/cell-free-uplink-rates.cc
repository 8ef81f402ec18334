// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-uplink-rates.h"

#include "cell-free-local-moments.h"

namespace ns3::cellfree
{

namespace
{

/// The variance of a link's output at an age. What has aged of an estimate joins its error.
double
GetSpread(const CombiningPlan& plan,
          uint32_t ap,
          const LocalMoments& link,
          const BlockAges& ages,
          std::size_t age)
{
    const Eigen::Map<const Eigen::VectorXf> loads(&plan.truth.loads[ap * plan.pilots.size()],
                                                  plan.pilots.size());
    double spread = link.unexplained + link.variances.dot(loads.cast<double>());
    for (std::size_t i = 0; i < plan.senders.size() && ages.IsAgeing(); ++i)
    {
        const CombiningPlan::Sender& sender = plan.senders[i];
        const double amplitude = plan.truth.amplitudes[ap * plan.senders.size() + i];
        spread += (1 - ages.GetKept(sender.user, age)) * amplitude * amplitude *
                  (link.norm + link.distortion - link.variances[sender.pilot] -
                   link.distortions[sender.pilot]);
    }
    return spread;
}

} // namespace

void
VisitRayleighTerms(const Scene& scene, const LocalTermsVisitor& visit)
{
    const CombiningPlan plan = PlanUplink(scene);
    if (plan.feeds.empty())
    {
        return;
    }
    const auto moments = FindLocalMoments(plan, scene, {PilotDraws::FIXED_BLOCKS, 0});
    const BlockAges& ages = GetAges(scene.shapes);
    for (uint32_t k = 0; k < plan.senders.size(); ++k)
    {
        const auto coPilots = plan.ListCoPilots(k);
        LocalTerms terms = plan.SizeTerms(coPilots, ages);
        for (std::size_t j = 0; j < terms.links.size(); ++j)
        {
            const uint32_t f = plan.senders[k].firstFeed + j;
            const uint32_t ap = plan.feeds[f].ap;
            for (std::size_t i = 0; i < coPilots.size(); ++i)
            {
                terms.means(i, j) =
                    plan.truth.amplitudes[ap * plan.senders.size() + coPilots[i]] * moments[f].mean;
            }
            for (std::size_t age = 0; age < ages.GetCount(); ++age)
            {
                terms.spreads(j, age) = GetSpread(plan, ap, moments[f], ages, age);
            }
        }
        visit(terms);
    }
}

} // namespace ns3::cellfree

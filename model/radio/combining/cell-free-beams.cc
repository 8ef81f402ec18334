// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-beams.h"

#include <utility>

namespace ns3::cellfree
{

namespace
{

double
GetBelievedGain(const Scene& scene, const CombiningPlan::Feed& feed)
{
    return scene.GetBelievedGains()(scene.links[feed.link].ap, scene.links[feed.link].user);
}

/// Each AP shares all its power, in proportion to the estimates' variances or the roots of the
/// gains.
RealVector
ShareLocally(const Scene& scene, const CombiningPlan& plan, const RealVector& norms)
{
    const bool byEstimate = GetPowerRule(scene.radio) == DownlinkPowerRule::ESTIMATE;
    RealVector shares(plan.feeds.size());
    RealVector claims = RealVector::Zero(plan.aps.size());
    for (std::size_t f = 0; f < plan.feeds.size(); ++f)
    {
        const CombiningPlan::Feed& feed = plan.feeds[f];
        const double claim = byEstimate ? scene.links[feed.link].estimateVariance
                                        : std::sqrt(GetBelievedGain(scene, feed));
        shares[f] = norms[f] > 0 ? claim : 0;
        claims[feed.ap] += shares[f];
    }
    for (std::size_t f = 0; f < plan.feeds.size(); ++f)
    {
        shares[f] /= shares[f] > 0 ? claims[plan.feeds[f].ap] : 1;
    }
    return shares;
}

/**
 * Beam k gets u_k over the largest sum of u_i o_i at any of its APs. o is the largest share of a
 * beam that one AP sends, and u is (o times the sum of the user's gains)^(-1/2).
 * @return by sender, the factor on its vector's power
 */
RealVector
ShareCentrally(const Scene& scene, const CombiningPlan& plan, const RealVector& allNorms)
{
    RealVector factors = RealVector::Zero(plan.senders.size());
    RealVector claims = RealVector::Zero(plan.aps.size());
    for (std::size_t i = 0; i < plan.senders.size(); ++i)
    {
        const CombiningPlan::Sender& beam = plan.senders[i];
        const auto norms = allNorms.segment(beam.firstFeed, beam.endFeed - beam.firstFeed);
        double gains = 0;
        for (uint32_t f = beam.firstFeed; f < beam.endFeed; ++f)
        {
            gains += GetBelievedGain(scene, plan.feeds[f]);
        }
        if (gains > 0 && norms.sum() > 0)
        {
            const double o = norms.maxCoeff() / norms.sum();
            const double u = 1 / std::sqrt(o * gains);
            factors[i] = u / norms.sum();
            for (uint32_t f = beam.firstFeed; f < beam.endFeed; ++f)
            {
                claims[plan.feeds[f].ap] += u * o;
            }
        }
    }
    for (std::size_t i = 0; i < plan.senders.size(); ++i)
    {
        double busiest = 0;
        for (uint32_t f = plan.senders[i].firstFeed; f < plan.senders[i].endFeed; ++f)
        {
            busiest = std::max(busiest, claims[plan.feeds[f].ap]);
        }
        factors[i] = busiest > 0 ? factors[i] / busiest : 0;
    }
    return factors;
}

/// Beams with their shares and scales alone.
Beams
SharePower(const Scene& scene, const BeamMoments& moments)
{
    const CombiningPlan& plan = moments.GetPlan();
    RealVector norms(plan.feeds.size());
    for (uint32_t f = 0; f < plan.feeds.size(); ++f)
    {
        norms[f] = moments.GetNorm(f);
    }
    Beams beams;
    if (!IsCentral(plan.kind))
    {
        beams.shares = ShareLocally(scene, plan, norms);
        beams.scales = (norms.array() > 0).select(beams.shares.cwiseQuotient(norms).cwiseSqrt(), 0);
        return beams;
    }
    const RealVector factors = ShareCentrally(scene, plan, norms);
    beams.scales.resize(plan.feeds.size());
    for (std::size_t f = 0; f < plan.feeds.size(); ++f)
    {
        beams.scales[f] = std::sqrt(factors[plan.feeds[f].sender]);
    }
    beams.shares = beams.scales.cwiseAbs2().cwiseProduct(norms);
    return beams;
}

/// The beams before max-min.
Beams
FormPlainBeams(const Scene& scene, const BeamMoments& moments)
{
    const CombiningPlan& plan = moments.GetPlan();
    const Eigen::Index senders = plan.senders.size();
    const bool ages = GetAges(scene.shapes).IsAgeing();
    Beams beams = SharePower(scene, moments);
    beams.aps.reserve(plan.feeds.size());
    for (const auto& feed : plan.feeds)
    {
        beams.aps.push_back(scene.links[feed.link].ap);
    }
    beams.signal.resize(senders);
    beams.leakage.resize(senders, senders);
    beams.stale.resize(senders, ages ? senders : 0);

    // The plan's gains are over the noise at a user's power.
    const double apOverUser = std::sqrt(scene.radio.downlinkPowerW / scene.radio.dataPowerW);
    BeamReach reach;
    for (Eigen::Index i = 0; i < senders; ++i)
    {
        const CombiningPlan::Sender& beam = plan.senders[i];
        reach.means.setZero(senders);
        reach.variances.setZero(senders);
        reach.stale.setZero(senders);
        for (uint32_t f = beam.firstFeed; f < beam.endFeed;
             f = IsCentral(plan.kind) ? beam.endFeed : f + 1)
        {
            if (beams.scales[f] > 0)
            {
                moments.AddReach(f, apOverUser * beams.scales[f], reach);
            }
        }
        beams.users.push_back(beam.user);
        beams.signal[i] = std::norm(std::exchange(reach.means[i], 0));
        beams.leakage.col(i) = reach.variances + reach.means.cwiseAbs2();
        if (ages)
        {
            beams.stale.col(i) = reach.stale;
        }
    }
    return beams;
}

/// Multiplies each beam's power by its factor.
void
ScaleBeams(const CombiningPlan& plan, const RealVector& factors, Beams& beams)
{
    beams.signal.array() *= factors.array();
    beams.leakage *= factors.asDiagonal();
    if (beams.stale.size() > 0)
    {
        beams.stale *= factors.asDiagonal();
    }
    for (std::size_t f = 0; f < plan.feeds.size(); ++f)
    {
        beams.shares[f] *= factors[plan.feeds[f].sender];
        beams.scales[f] *= std::sqrt(factors[plan.feeds[f].sender]);
    }
}

/// Scales the beams' factors together, so that the busiest AP sends at its limit.
void
FillBusiestAp(const CombiningPlan& plan, const Beams& beams, RealVector& factors)
{
    RealVector loads = RealVector::Zero(plan.aps.size());
    for (std::size_t f = 0; f < plan.feeds.size(); ++f)
    {
        loads[plan.feeds[f].ap] += factors[plan.feeds[f].sender] * beams.shares[f];
    }
    factors /= loads.maxCoeff() > 0 ? loads.maxCoeff() : 1;
}

/// Divides each factor by its SINR and rescales, until all SINRs are equal.
RealVector
EqualizeBeams(const CombiningPlan& plan, const BlockAges& ages, const Beams& beams)
{
    constexpr int maxIterations = 5000;
    constexpr double tolerance = 1e-9;
    RealVector factors = RealVector::Ones(plan.senders.size());
    for (int iteration = 0; iteration < maxIterations; ++iteration)
    {
        const RealVector sinr = beams.GetSinr(ages, factors);
        RealVector next = (sinr.array() > 0).select(factors.cwiseQuotient(sinr), 0);
        FillBusiestAp(plan, beams, next);
        const bool settled = ((next - factors).array().abs() <= tolerance * next.array()).all();
        // Half steps, since two users that disturb mostly each other would swap roles for ever.
        factors = (factors + next) / 2;
        if (settled)
        {
            return next;
        }
        factors = (next.array() > 0).select(factors, 0);
    }
    return factors;
}

} // namespace

RealVector
Beams::GetSinr(const BlockAges& ages, const RealVector& factors) const
{
    const RealVector fresh = leakage * factors;
    const RealVector aged = ages.IsAgeing() ? RealVector(stale * factors) : fresh;
    RealVector sinr(signal.size());
    for (Eigen::Index k = 0; k < sinr.size(); ++k)
    {
        sinr[k] = ages.Average([&](std::size_t age) {
            const double kept = ages.GetKept(users[k], age);
            return kept * factors[k] * signal[k] / (kept * fresh[k] + (1 - kept) * aged[k] + 1);
        });
    }
    return sinr;
}

RealVector
Beams::GetUserSinrs(const Scene& scene) const
{
    RealVector sinr = RealVector::Zero(scene.active.size());
    sinr(users) = GetSinr(GetAges(scene.shapes), RealVector::Ones(users.size()));
    return sinr;
}

DownlinkPowerRule
GetPowerRule(const RadioParameters& radio)
{
    if (radio.downlinkPowerRule != DownlinkPowerRule::BY_PRECODER)
    {
        return radio.downlinkPowerRule;
    }
    return radio.precoder == CombinerKind::MR && !radio.ownPrecoder ? DownlinkPowerRule::ESTIMATE
                                                                    : DownlinkPowerRule::FRACTIONAL;
}

Beams
FormBeams(const Scene& scene,
          const std::function<std::unique_ptr<BeamMoments>(const Scene&)>& findMoments)
{
    const auto moments = findMoments(scene);
    const CombiningPlan& plan = moments->GetPlan();
    Beams beams = FormPlainBeams(scene, *moments);
    if (GetPowerRule(scene.radio) != DownlinkPowerRule::MAX_MIN || plan.feeds.empty())
    {
        return beams;
    }
    // The CPU can only make equal what it believes.
    const RealMatrix& gains = scene.GetBelievedGains();
    const Scene believed{scene.radio,
                         gains,
                         scene.adcs,
                         scene.links,
                         scene.pilots,
                         scene.power,
                         scene.active,
                         scene.believedGains,
                         scene.shapes,
                         scene.revision};
    RealVector factors = EqualizeBeams(
        plan,
        GetAges(scene.shapes),
        &gains == &scene.gains ? beams : FormPlainBeams(believed, *findMoments(believed)));
    FillBusiestAp(plan, beams, factors);
    ScaleBeams(plan, factors, beams);
    return beams;
}

} // namespace ns3::cellfree

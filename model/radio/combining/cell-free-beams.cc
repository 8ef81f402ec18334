// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-beams.h"

#include "cell-free-local-moments.h"

namespace ns3::cellfree
{

namespace
{

double
GetBelievedGain(const Scene& scene, const RunningLink& link)
{
    return (scene.believedGains ? *scene.believedGains : scene.gains)(link.ap, link.user);
}

/// Beams that send nothing.
Beams
MakeSilentBeams(const CombiningPlan& plan)
{
    const std::size_t senders = plan.senders.size();
    return {RealVector::Zero(senders),
            RealMatrix::Zero(senders, senders),
            RealVector::Zero(plan.feeds.size()),
            RealVector::Zero(plan.feeds.size())};
}

/// One AP's row of a table of the plan.
auto
GetRow(const CombiningPlan& plan, const std::vector<float>& table, std::size_t ap)
{
    return Eigen::Map<const Eigen::VectorXf>(&table[ap * plan.senders.size()], plan.senders.size())
        .cast<double>();
}

/// Multiplies each beam's power by its factor.
void
ScaleBeams(const CombiningPlan& plan, const RealVector& factors, Beams& beams)
{
    beams.signal.array() *= factors.array();
    beams.leakage *= factors.asDiagonal();
    for (std::size_t f = 0; f < plan.feeds.size(); ++f)
    {
        beams.shares[f] *= factors[plan.feeds[f].sender];
        beams.scales[f] *= std::sqrt(factors[plan.feeds[f].sender]);
    }
}

/// Each AP shares all its power, in proportion to the estimates' variances or the roots of the
/// gains.
Beams
FormLocalBeams(const Scene& scene, const CombiningPlan& plan, const PilotDraws::Effort& effort)
{
    const auto moments = FindLocalMoments(plan, scene, effort);
    const bool byEstimate = GetPowerRule(scene.radio) == DownlinkPowerRule::ESTIMATE;
    Beams beams = MakeSilentBeams(plan);
    RealVector claims = RealVector::Zero(plan.aps.size());
    for (std::size_t f = 0; f < plan.feeds.size(); ++f)
    {
        const RunningLink& link = scene.links[plan.feeds[f].link];
        const double claim =
            byEstimate ? link.estimateVariance : std::sqrt(GetBelievedGain(scene, link));
        beams.shares[f] = moments[f].norm > 0 ? claim : 0;
        claims[plan.feeds[f].ap] += beams.shares[f];
    }
    for (std::size_t i = 0; i < plan.senders.size(); ++i)
    {
        const CombiningPlan::Sender& beam = plan.senders[i];
        RealVector means = RealVector::Zero(plan.senders.size());
        for (uint32_t f = beam.firstFeed; f < beam.endFeed; ++f)
        {
            if (beams.shares[f] == 0)
            {
                continue;
            }
            const uint32_t ap = plan.feeds[f].ap;
            beams.shares[f] /= claims[ap];
            const double power = beams.shares[f] / moments[f].norm;
            beams.scales[f] = std::sqrt(power);
            const auto amplitudes = GetRow(plan, plan.truth.amplitudes, ap);
            means += beams.scales[f] * moments[f].mean * amplitudes;
            beams.leakage.col(i) += beams.shares[f] * GetRow(plan, plan.truth.errors, ap);
            for (std::size_t k = 0; k < plan.senders.size(); ++k)
            {
                beams.leakage(k, i) += power * amplitudes[k] * amplitudes[k] *
                                       moments[f].variances[plan.senders[k].pilot];
            }
        }
        for (std::size_t k = 0; k < plan.senders.size(); ++k)
        {
            (k == i ? beams.signal[i] : beams.leakage(k, i)) +=
                plan.senders[k].pilot == beam.pilot ? means[k] * means[k] : 0;
        }
    }
    return beams;
}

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

    /// The beams of the vectors as they are, with their mean squared norms as shares.
    Beams Get() const
    {
        const double blocks = m_draws.GetNBatches() * SIMD_WIDTH;
        const std::size_t senders = m_plan.senders.size();
        Beams beams = MakeSilentBeams(m_plan);
        beams.scales.setOnes();
        for (std::size_t i = 0; i < senders; ++i)
        {
            for (std::size_t k = 0; k < senders; ++k)
            {
                beams.leakage(k, i) = SumElements(m_powers[i * senders + k].value) / blocks;
            }
            const auto [mean, variance] = m_own[i].Get(blocks);
            beams.signal[i] = mean * mean;
            beams.leakage(i, i) = variance;
        }
        for (std::size_t f = 0; f < m_plan.feeds.size(); ++f)
        {
            beams.shares[f] = SumElements(m_norms[f].value) / blocks;
            beams.leakage.col(m_plan.feeds[f].sender) +=
                beams.shares[f] * GetRow(m_plan, m_plan.truth.errors, m_plan.feeds[f].ap);
        }
        return beams;
    }

  private:
    const CombiningPlan& m_plan;
    PilotDraws m_draws;
    CombinerBank m_bank;
    std::vector<Complexes> m_responses;
    std::vector<SimdSpread> m_own;
    std::vector<Reals> m_powers; //!< By beam, then receiver
    std::vector<Reals> m_norms;  //!< By feed
};

/**
 * Beam k gets u_k over the largest sum of u_i o_i at any of its APs. o is the largest share of a
 * beam that one AP sends, and u is (o times the sum of the user's gains)^(-1/2).
 */
Beams
FormCentralBeams(const Scene& scene, const CombiningPlan& plan, const PilotDraws::Effort& effort)
{
    CentralBeamAverager averager(plan, scene, effort);
    RunVectorized(averager);
    Beams beams = averager.Get();
    RealVector factors = RealVector::Zero(plan.senders.size());
    RealVector claims = RealVector::Zero(plan.aps.size());
    for (std::size_t i = 0; i < plan.senders.size(); ++i)
    {
        const CombiningPlan::Sender& beam = plan.senders[i];
        const auto norms = beams.shares.segment(beam.firstFeed, beam.endFeed - beam.firstFeed);
        double gains = 0;
        for (uint32_t f = beam.firstFeed; f < beam.endFeed; ++f)
        {
            gains += GetBelievedGain(scene, scene.links[plan.feeds[f].link]);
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
    ScaleBeams(plan, factors, beams);
    return beams;
}

/// An MMSE vector on few antennas has much of its norm in rare deep fades, which take many blocks
/// to meet. Only a small network can afford them.
uint32_t
CountBlocks(const CombiningPlan& plan)
{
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

/// The beams before max-min.
Beams
FormPlainBeams(const Scene& scene, const CombiningPlan& plan, const PilotDraws::Effort& effort)
{
    Beams beams = IsCentral(plan.kind) ? FormCentralBeams(scene, plan, effort)
                                       : FormLocalBeams(scene, plan, effort);
    // The plan's gains are over the noise at a user's power.
    const double apOverUser = scene.radio.downlinkPowerW / scene.radio.dataPowerW;
    beams.signal *= apOverUser;
    beams.leakage *= apOverUser;
    return beams;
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
EqualizeBeams(const CombiningPlan& plan, const Beams& beams)
{
    constexpr int maxIterations = 5000;
    constexpr double tolerance = 1e-9;
    RealVector factors = RealVector::Ones(plan.senders.size());
    for (int iteration = 0; iteration < maxIterations; ++iteration)
    {
        const RealVector disturbance = (beams.leakage * factors).array() + 1;
        RealVector next =
            (beams.signal.array() > 0).select(disturbance.cwiseQuotient(beams.signal), 0);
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
Beams::GetSinr() const
{
    return signal.array() / (leakage.rowwise().sum().array() + 1);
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
FormBeams(const Scene& scene, const CombiningPlan& plan, PilotDraws::Effort effort)
{
    if (plan.feeds.empty())
    {
        return MakeSilentBeams(plan);
    }
    if (effort.blocks == 0)
    {
        effort.blocks = CountBlocks(plan);
    }
    Beams beams = FormPlainBeams(scene, plan, effort);
    if (GetPowerRule(scene.radio) != DownlinkPowerRule::MAX_MIN)
    {
        return beams;
    }
    RealVector factors;
    if (&plan.GetBelieved() == &plan.truth)
    {
        factors = EqualizeBeams(plan, beams);
    }
    else
    {
        // The CPU can only make equal what it believes.
        const Scene believed{scene.radio,
                             *scene.believedGains,
                             scene.adcs,
                             scene.links,
                             scene.pilots,
                             scene.power,
                             scene.active};
        const CombiningPlan believedPlan = PlanDownlink(believed);
        factors = EqualizeBeams(believedPlan, FormPlainBeams(believed, believedPlan, effort));
    }
    FillBusiestAp(plan, beams, factors);
    ScaleBeams(plan, factors, beams);
    return beams;
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-spatial-moments.h"

#include "cell-free-spatial-draws.h"

namespace ns3::cellfree
{

namespace
{

/// A complex mean and a variance from batches. It works around the first value, so a small variance
/// survives.
struct ComplexSpread
{
    CELL_FREE_INLINE void Add(const Complexes& x, bool isFirst)
    {
        origin = isFirst ? FloatComplex(x.re[0], x.im[0]) : origin;
        const Complexes offset{x.re - origin.real(), x.im - origin.imag()};
        sum = sum + offset;
        squares.value += Correlate(offset, offset);
    }

    std::pair<Complex, double> Get(double blocks) const
    {
        const Complex offset(SumElements(sum.re) / blocks, SumElements(sum.im) / blocks);
        return {Complex(origin) + offset,
                std::max(SumElements(squares.value) / blocks - std::norm(offset), 0.0)};
    }

    Complexes sum{};
    Reals squares{};
    FloatComplex origin;
};

/// In a small network no other links even out the errors of one, and rare fades weigh much. Its
/// blocks are cheap.
uint32_t
CountMomentBlocks(const CombiningPlan& plan)
{
    constexpr std::size_t affordable = 1 << 18; // Blocks times antennas times senders
    constexpr std::size_t leastUnstratified = 2048;
    constexpr std::size_t most = 1 << 15;
    const std::size_t blocks =
        affordable / std::max<std::size_t>(plan.antennas.size() * plan.senders.size(), 1);
    return blocks < leastUnstratified || plan.own ? PilotDraws::FIXED_BLOCKS
                                                  : std::min(blocks, most);
}

/// The means over the blocks that decide what each vector gives under use-and-then-forget.
class VectorAverager
{
  public:
    VectorAverager(const SpatialPlan& plan, const PilotDraws::Effort& effort)
        : m_plan(plan),
          m_layout(plan.layout),
          m_draws(plan, effort),
          m_blocks(m_draws.GetNBatches() * SIMD_WIDTH * (m_draws.HasDirectParts() ? 2 : 1)),
          m_responses(m_layout.senders.size()),
          m_sums(m_layout.feeds.size())
    {
        for (uint32_t k = 0; k < m_layout.senders.size(); ++k)
        {
            m_coPilots.push_back(m_layout.ListCoPilots(k));
        }
        for (uint32_t f = 0; f < m_sums.size(); ++f)
        {
            const CombiningPlan::Feed& feed = m_layout.feeds[f];
            m_sums[f].outer.resize(plan.CountAntennas(feed.ap) * plan.CountAntennas(feed.ap));
            m_sums[f].distortions.resize(plan.uplink ? plan.ages.GetCount() : 0);
            if (!IsCentral(m_layout.kind) || f == m_layout.senders[feed.sender].firstFeed)
            {
                m_sums[f].powers.resize(m_responses.size());
                m_sums[f].coherent.resize(m_coPilots[feed.sender].size());
            }
        }
    }

    CELL_FREE_INLINE void Run()
    {
        for (uint32_t batch = 0; batch < m_draws.GetNBatches(); ++batch)
        {
            m_draws.Draw(batch);
            AddBatch(batch == 0);
            if (m_draws.HasDirectParts())
            {
                m_draws.Mirror();
                AddBatch(false);
            }
        }
    }

    /// One past the last feed of the vector that starts with this one.
    uint32_t GetEnd(uint32_t feed) const
    {
        return IsCentral(m_layout.kind) ? m_layout.senders[m_layout.feeds[feed].sender].endFeed
                                        : feed + 1;
    }

    /// The mean and variance of v^H times each sender's true mean, for the vector that starts with
    /// this feed.
    void GetResponses(uint32_t feed, ComplexVector& means, RealVector& variances) const
    {
        const Sums& sums = m_sums[feed];
        means.setZero(sums.powers.size());
        variances.resize(sums.powers.size());
        for (std::size_t i = 0; i < sums.powers.size(); ++i)
        {
            variances[i] = SumElements(sums.powers[i].value) / m_blocks;
        }
        const auto& coPilots = m_coPilots[m_layout.feeds[feed].sender];
        for (std::size_t j = 0; j < coPilots.size(); ++j)
        {
            std::tie(means[coPilots[j]], variances[coPilots[j]]) = sums.coherent[j].Get(m_blocks);
        }
    }

    /// The factors on a packed matrix that give the mean of a feed's v^H (matrix) v.
    RealVector GetOuter(uint32_t feed) const
    {
        RealVector outer(m_sums[feed].outer.size());
        for (Eigen::Index n = 0; n < outer.size(); ++n)
        {
            outer[n] = SumElements(m_sums[feed].outer[n].value) / m_blocks;
        }
        return outer;
    }

    double GetDistortion(uint32_t feed, std::size_t age) const
    {
        return SumElements(m_sums[feed].distortions[age].value) / m_blocks;
    }

    const SpatialPlan::Estimators& GetTruth() const
    {
        return m_draws.GetTruth();
    }

  private:
    struct Sums
    {
        std::vector<Reals> outer;
        std::vector<Reals> distortions;      //!< By age
        std::vector<Reals> powers;           //!< By sender; only for the first feed of a vector
        std::vector<ComplexSpread> coherent; //!< The same by co-pilot sender
    };

    CELL_FREE_INLINE void AddBatch(bool isFirst)
    {
        m_draws.GetMeans().FindDistortions(m_draws.GetTruth());
        for (uint32_t f = 0; f < m_sums.size(); ++f)
        {
            AddNorms(f);
            if (!m_sums[f].powers.empty())
            {
                AddResponses(f, isFirst);
            }
        }
    }

    CELL_FREE_INLINE void AddNorms(uint32_t f)
    {
        const CombiningPlan::Feed& feed = m_layout.feeds[f];
        const std::size_t size = m_plan.CountAntennas(feed.ap);
        const Complexes* vectors = m_draws.GetBank().GetVectors();
        Sums& sums = m_sums[f];
        for (uint32_t tap = feed.firstTap; tap < feed.endTap; ++tap)
        {
            const std::size_t p = m_layout.antennas[m_layout.taps[tap]].index;
            const Floats power = Correlate(vectors[tap], vectors[tap]);
            sums.outer[p * size + p].value += power;
            for (uint32_t other = feed.firstTap; other < tap; ++other)
            {
                const std::size_t q = m_layout.antennas[m_layout.taps[other]].index;
                const Complexes product = InnerProduct(vectors + other, vectors + tap, 1);
                sums.outer[p * size + q].value += 2 * product.re;
                sums.outer[q * size + p].value += 2 * product.im;
            }
            for (std::size_t age = 0; age < sums.distortions.size(); ++age)
            {
                sums.distortions[age].value +=
                    power * m_draws.GetMeans().GetDistortion(m_layout.taps[tap], age);
            }
        }
    }

    CELL_FREE_INLINE void AddResponses(uint32_t f, bool isFirst)
    {
        m_draws.GetMeans().Respond(f,
                                   GetEnd(f),
                                   m_draws.GetBank().GetVectors(),
                                   m_responses.data());
        Sums& sums = m_sums[f];
        for (std::size_t i = 0; i < m_responses.size(); ++i)
        {
            sums.powers[i].value += Correlate(m_responses[i], m_responses[i]);
        }
        const auto& coPilots = m_coPilots[m_layout.feeds[f].sender];
        for (std::size_t j = 0; j < coPilots.size(); ++j)
        {
            sums.coherent[j].Add(m_responses[coPilots[j]], isFirst);
        }
    }

    const SpatialPlan& m_plan;
    const CombiningPlan& m_layout;
    SpatialDraws m_draws;
    double m_blocks;
    std::vector<Complexes> m_responses;
    std::vector<std::vector<uint32_t>> m_coPilots; //!< By sender
    std::vector<Sums> m_sums;                      //!< By feed
};

/// @param outer from VectorAverager::GetOuter()
double
Weigh(const RealVector& outer, const float* packed)
{
    return std::max(outer.dot(Eigen::VectorXf::Map(packed, outer.size()).cast<double>()), 0.0);
}

class SpatialBeamMoments : public BeamMoments
{
  public:
    SpatialBeamMoments(const Scene& scene, const PilotDraws::Effort& effort)
        : m_plan(scene, false),
          m_averager(
              m_plan,
              {effort.blocks > 0 ? effort.blocks : CountMomentBlocks(m_plan.layout), effort.seed})
    {
        RunVectorized(m_averager);
    }

    const CombiningPlan& GetPlan() const override
    {
        return m_plan.layout;
    }

    double GetNorm(uint32_t feed) const override
    {
        const std::size_t size = m_plan.CountAntennas(m_plan.layout.feeds[feed].ap);
        return m_averager.GetOuter(feed).reshaped(size, size).trace();
    }

    void AddReach(uint32_t feed, double scale, BeamReach& reach) const override
    {
        const CombiningPlan& layout = m_plan.layout;
        const Scene& scene = m_plan.scene;
        ComplexVector means;
        RealVector variances;
        m_averager.GetResponses(feed, means, variances);
        RealVector covariance;
        for (uint32_t f = feed; f < m_averager.GetEnd(feed); ++f)
        {
            const uint32_t m = layout.feeds[f].ap;
            const RealVector outer = m_averager.GetOuter(f);
            for (std::size_t i = 0; i < layout.senders.size(); ++i)
            {
                const uint32_t user = layout.senders[i].user;
                variances[i] += Weigh(
                    outer,
                    &m_averager.GetTruth().errors[m_plan.Locate(m, i, layout.senders.size())]);
                covariance.setZero(outer.size());
                AddPackedToeplitz(GetDataSnr(scene.radio) * scene.gains(layout.aps[m], user),
                                  scene.shapes->GetCorrelation(layout.aps[m], user),
                                  m_plan.CountAntennas(m),
                                  covariance.data());
                reach.stale[i] += scale * scale * std::max(outer.dot(covariance), 0.0);
            }
        }
        reach.means += scale * means;
        reach.variances += scale * scale * variances;
    }

  private:
    SpatialPlan m_plan;
    VectorAverager m_averager;
};

} // namespace

void
VisitSpatialTerms(const Scene& scene, const LocalTermsVisitor& visit)
{
    const SpatialPlan plan(scene, true);
    const CombiningPlan& layout = plan.layout;
    VectorAverager averager(plan, {CountMomentBlocks(layout), 0});
    RunVectorized(averager);
    const std::size_t ages = plan.ages.GetCount();
    ComplexVector means;
    RealVector variances;
    for (uint32_t k = 0; k < layout.senders.size(); ++k)
    {
        const auto coPilots = layout.ListCoPilots(k);
        LocalTerms terms = layout.SizeTerms(coPilots, plan.ages);
        for (std::size_t j = 0; j < terms.links.size(); ++j)
        {
            const uint32_t f = layout.senders[k].firstFeed + j;
            averager.GetResponses(f, means, variances);
            terms.means.col(j) = means(coPilots);
            const RealVector outer = averager.GetOuter(f);
            for (std::size_t age = 0; age < ages; ++age)
            {
                const auto kept =
                    Eigen::VectorXf::Map(&plan.kept[age * variances.size()], variances.size());
                terms.spreads(j, age) =
                    variances.dot(kept.cast<double>()) + averager.GetDistortion(f, age) +
                    Weigh(outer,
                          &averager.GetTruth().floors[plan.Locate(layout.feeds[f].ap, age, ages)]);
            }
        }
        visit(terms);
    }
}

std::unique_ptr<BeamMoments>
FindSpatialBeamMoments(const Scene& scene, const PilotDraws::Effort& effort)
{
    return std::make_unique<SpatialBeamMoments>(scene, effort);
}

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-scene-rates.h"

#include "combining/cell-free-beams.h"
#include "combining/cell-free-central-rates.h"
#include "combining/cell-free-rayleigh-beams.h"
#include "combining/cell-free-uplink-rates.h"
#include "spatial/cell-free-matched-beams.h"
#include "spatial/cell-free-matched-uplink.h"
#include "spatial/cell-free-spatial-central.h"
#include "spatial/cell-free-spatial-moments.h"

namespace ns3::cellfree
{

namespace
{

bool
CombinesCentrally(const RadioParameters& radio)
{
    return IsCentral(GetNearestKind(radio.combiner, radio.ownCombiner));
}

void
VisitLocalTerms(const Scene& scene, const LocalTermsVisitor& visit)
{
    Require(!CombinesCentrally(scene.radio) && (scene.shapes || !UsesMaximumRatio(scene.radio)),
            "this combiner does not get its weights from moments");
    if (UsesMaximumRatio(scene.radio))
    {
        MatchedUplink().Visit(scene, visit);
        return;
    }
    IsSpatial(scene.shapes) ? VisitSpatialTerms(scene, visit) : VisitRayleighTerms(scene, visit);
}

/// The best factors on the scales that a user's links have. The largest has the size 1.
ComplexVector
FindTurns(const Scene& scene, const LocalTerms& terms, std::size_t age)
{
    ComplexVector turns = terms.FindBestFactors(GetAges(scene.shapes), age);
    for (Eigen::Index j = 0; j < turns.size(); ++j)
    {
        const double scale = scene.links[terms.links[j]].scale;
        turns[j] = scale != 0 ? turns[j] / scale : 0;
    }
    const double largest = turns.size() > 0 ? turns.cwiseAbs().maxCoeff() : 0;
    return turns / (largest > 0 ? largest : 1);
}

} // namespace

struct SceneRates::Matched
{
    MatchedUplink uplink;
    MatchedLinks downlink{false};
};

SceneRates::SceneRates() = default;

SceneRates::~SceneRates() = default;

SceneRates::Matched&
SceneRates::GetMatched()
{
    if (!m_matched)
    {
        m_matched = std::make_unique<Matched>();
    }
    return *m_matched;
}

RealVector
SceneRates::Uplink(const Scene& scene, std::vector<SinrTerms>* terms)
{
    const bool matches = UsesMaximumRatio(scene.radio);
    if (terms)
    {
        terms->assign(matches ? scene.active.size() : 0, {});
    }
    RealVector sinr = RealVector::Zero(scene.active.size());
    if (matches && !scene.shapes)
    {
        const auto& found = m_closedForm.Uplink(scene);
        std::transform(found.begin(), found.end(), sinr.data(), std::mem_fn(&SinrTerms::GetSinr));
        if (terms)
        {
            *terms = found;
        }
    }
    else if (matches)
    {
        GetMatched().uplink.Visit(
            scene,
            [&](const LocalTerms& user) {
                sinr[user.users[0]] = user.GetSinr(scene);
                if (terms)
                {
                    (*terms)[user.users[0]] = m_matched->uplink.SplitTerms(scene);
                }
            },
            terms != nullptr);
    }
    else if (!CombinesCentrally(scene.radio))
    {
        VisitLocalTerms(scene,
                        [&](const LocalTerms& user) { sinr[user.users[0]] = user.GetSinr(scene); });
    }
    else if (IsSpatial(scene.shapes))
    {
        sinr = RateSpatialCentralCombiner(scene);
    }
    else if (const CombiningPlan plan = PlanUplink(scene); !plan.feeds.empty())
    {
        sinr = plan.ToUsers(RateCentralCombiner(plan, scene));
    }
    return sinr;
}

Beams
SceneRates::FormBeams(const Scene& scene, uint32_t blocks, uint64_t seed)
{
    const bool matches =
        GetNearestKind(scene.radio.precoder, scene.radio.ownPrecoder) == CombinerKind::MR;
    return cellfree::FormBeams(scene, [&](const Scene& seen) -> std::unique_ptr<BeamMoments> {
        if (matches && seen.shapes)
        {
            return std::make_unique<MatchedBeams>(seen, GetMatched().downlink);
        }
        return IsSpatial(seen.shapes) ? FindSpatialBeamMoments(seen, {blocks, seed})
                                      : FindRayleighBeamMoments(seen, {blocks, seed});
    });
}

RealVector
SceneRates::Downlink(const Scene& scene)
{
    if (UsesPaperDownlink(scene.radio) && !scene.shapes)
    {
        return m_closedForm.Downlink(scene);
    }
    return FormBeams(scene).GetUserSinrs(scene);
}

bool
UsesPaperDownlink(const RadioParameters& radio)
{
    return radio.precoder == CombinerKind::MR && !radio.ownPrecoder &&
           GetPowerRule(radio) == DownlinkPowerRule::ESTIMATE;
}

std::vector<double>
FindLocalWeights(const Scene& scene)
{
    std::vector<double> weights(scene.links.size(), 1);
    VisitLocalTerms(scene, [&](const LocalTerms& terms) {
        const ComplexVector turns = FindTurns(scene, terms, 0);
        for (Eigen::Index j = 0; j < turns.size(); ++j)
        {
            weights[terms.links[j]] = scene.shapes ? std::abs(turns[j]) : turns[j].real();
        }
    });
    return weights;
}

std::vector<std::shared_ptr<const ComplexVector>>
FindBestTurns(const Scene& scene)
{
    std::vector<std::shared_ptr<const ComplexVector>> byLink(scene.links.size());
    VisitLocalTerms(scene, [&](const LocalTerms& terms) {
        ComplexMatrix turns(terms.links.size(), terms.spreads.cols());
        for (Eigen::Index age = 0; age < turns.cols(); ++age)
        {
            turns.col(age) = FindTurns(scene, terms, age);
        }
        for (Eigen::Index j = 0; j < turns.rows(); ++j)
        {
            byLink[terms.links[j]] =
                std::make_shared<const ComplexVector>(turns.row(j).transpose());
        }
    });
    return byLink;
}

} // namespace ns3::cellfree

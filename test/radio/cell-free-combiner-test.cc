// SPDX-License-Identifier: GPL-2.0-only

#include "../../helper/files/cell-free-cells.h"
#include "../../helper/files/cell-free-text-file.h"
#include "../../model/radio/cell-free-combiner-kinds.h"
#include "../../model/radio/cell-free-sample-chain.h"
#include "../../model/radio/cell-free-scene-rates.h"
#include "../../model/radio/combining/cell-free-beams.h"
#include "../cell-free-test-support.h"

#include "ns3/cell-free-files.h"
#include "ns3/cell-free-receiver.h"

#include <Eigen/Cholesky>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-combiners");

/// (sum of eta h h^H + diagonal)^-1 h times eta, antenna by antenna and in double precision.
class Regularized : public Combiner
{
  public:
    /// @param mmse over all senders with Z; otherwise P-RZF
    Regularized(bool central, bool mmse)
        : m_central(central),
          m_mmse(mmse)
    {
    }

    bool IsCentral() const override
    {
        return m_central;
    }

    ComplexVector Compute(const CombinerInput& input) const override
    {
        const auto& h = input.estimates;
        ComplexMatrix system = ComplexMatrix::Zero(h.rows(), h.rows());
        for (Eigen::Index r = 0; r < h.rows(); ++r)
        {
            system(r, r) = m_mmse ? input.unexplained[r] : 1;
            for (Eigen::Index i = 0; i < h.cols(); ++i)
            {
                for (Eigen::Index s = 0; s <= r && (m_mmse || input.sharesAp[i]); ++s)
                {
                    system.data()[s * h.rows() + r] += input.power[i] * h.data()[i * h.rows() + r] *
                                                       std::conj(h.data()[i * h.rows() + s]);
                }
            }
        }
        return input.power[input.user] * system.llt().solve(h.col(input.user));
    }

  private:
    bool m_central;
    bool m_mmse;
};

Snapshot
WithRadio(const Snapshot& snapshot, const std::function<void(RadioParameters&)>& change)
{
    RadioParameters radio = snapshot.GetRadio();
    change(radio);
    return {snapshot.GetGains(), snapshot.GetAdcs(), snapshot.GetPilots(), radio};
}

Snapshot
WithKind(const Snapshot& snapshot,
         CombinerKind kind,
         DownlinkPowerRule rule = DownlinkPowerRule::BY_PRECODER)
{
    return WithRadio(snapshot, [&](RadioParameters& radio) {
        radio.combiner = radio.precoder = kind;
        radio.downlinkPowerRule = rule;
    });
}

CELL_FREE_TEST(SamplesAgreeWithTheReferenceCases)
{
    for (const std::string name : {"receivers/book-uncorrelated", "receivers/mixed-rayleigh"})
    {
        const Solved given = SolveWithFlags(GetCaseFlags(name, GetPath("out")));
        const uint32_t users = given.problem.GetSnapshot().GetNUsers();
        const TextFile expected = TextFile::Load(GetCasePath(name + "/expected.csv"));
        for (std::size_t first = 1; first < expected.lines.size(); first += users)
        {
            const Cells row = SplitCells(expected.lines[first], ',');
            const auto has = [&row](const std::string& flag) {
                return (row[0] + ' ').find(flag + ' ') != std::string::npos;
            };
            const Snapshot snapshot =
                WithRadio(given.problem.GetSnapshot(), [&](RadioParameters& radio) {
                    for (const auto& [kind, word] : COMBINERS)
                    {
                        radio.combiner = has(Concat("--combiner=", word)) ? kind : radio.combiner;
                        radio.precoder = has(Concat("--precoder=", word)) ? kind : radio.precoder;
                    }
                    for (const auto& [rule, word] : DOWNLINK_POWER_RULES)
                    {
                        radio.downlinkPowerRule =
                            has(Concat("Rule=", word)) ? rule : radio.downlinkPowerRule;
                    }
                    radio.ownCombiner =
                        has("p-rzf") ? std::make_shared<Regularized>(true, false) : nullptr;
                });
            const Allocation allocation =
                has("optimal") ? WithOptimalWeights(snapshot, given.solution.allocation)
                               : given.solution.allocation;
            ReceiverOptions options;
            options.blocks = has("p-rzf") ? 128 : 30000;
            options.quantizer = has("lloyd-max") ? Quantizer::LLOYD_MAX : Quantizer::AQNM;
            const bool uplink = row[1] == "uplink";
            const auto measured = uplink ? SimulateUplink(snapshot, allocation, options)
                                         : SimulateDownlink(snapshot, allocation, options);
            const RealVector sinr = uplink ? ComputeUplinkSinr(snapshot, allocation)
                                           : ComputeDownlinkSinr(snapshot, allocation);
            for (uint32_t k = 0; k < users; ++k)
            {
                const Cells cells = SplitCells(expected.lines[first + k], ',');
                const double se = std::stod(cells[3]);
                const double error = std::stod(cells[4]);
                NS_TEST_EXPECT_MSG_EQ_TOL(measured[k].se,
                                          se,
                                          4.5 * std::hypot(error, measured[k].seError),
                                          expected.lines[first + k]);
                NS_TEST_EXPECT_MSG_LT(measured[k].seError,
                                      (has("p-rzf") ? 0.2 : 0.02),
                                      "the comparison means something");
                NS_TEST_EXPECT_MSG_EQ_TOL(ToSpectralEfficiency(sinr[k]),
                                          se,
                                          (error == 0 ? 1e-6 : 0.15),
                                          "without samples: " << expected.lines[first + k]);
            }
        }
    }
}

CELL_FREE_TEST(RatesWithoutSamplesHoldForAnySendersAndBeliefs)
{
    SplitMix random(1);
    for (int trial = 0; trial < 60; ++trial)
    {
        const std::array adcs{"1,2,3,high", "high", "1,1,1,1", "2,high"};
        const auto rule = DOWNLINK_POWER_RULES[trial % 3 == 0 ? 3 : 0].first;
        const Snapshot truth = WithKind(MakeRandomSnapshot(random,
                                                           4 + random.Below(10),
                                                           7,
                                                           2 + random.Below(6),
                                                           adcs[trial % 4]),
                                        COMBINERS[trial % 5].first,
                                        rule);
        const double errorDb = random.Uniform() < 0.5 ? 0 : 4;
        const Snapshot believed(truth.GetGains().unaryExpr([&](double gain) {
            return gain * std::pow(10, errorDb * (random.Uniform() - 0.5) / 10);
        }),
                                truth.GetAdcs(),
                                truth.GetPilots(),
                                truth.GetRadio());
        const Allocation allocation = MakeRandomAllocation(random, believed, false);
        PowerModel draws;
        draws.apAwakeW = random.Below(2);
        const SnapshotScene everyone(truth, believed, allocation, draws);
        const Scene& all = everyone.Get();
        std::vector<bool> active(7);
        std::generate(active.begin(), active.end(), [&random] { return random.Uniform() < 0.6; });
        const Scene scene{all.radio,
                          all.gains,
                          all.adcs,
                          all.links,
                          all.pilots,
                          all.power,
                          active,
                          all.believedGains};
        ReceiverOptions options;
        options.blocks = 10000;
        for (bool uplink : {true, false})
        {
            const auto measured =
                uplink ? MeasureScene(scene, options, false) : MeasureDownlink(scene, options);
            const RealVector se =
                (uplink ? SceneRates().Uplink(scene) : SceneRates().Downlink(scene))
                    .unaryExpr(&ToSpectralEfficiency);
            double sum = 0;
            for (uint32_t k = 0; k < 7; ++k)
            {
                sum += measured[k].se;
                NS_TEST_EXPECT_MSG_EQ_TOL(se[k],
                                          measured[k].se,
                                          std::max(0.15, 0.1 * measured[k].se),
                                          "trial " << trial << ", uplink " << uplink);
                NS_TEST_EXPECT_MSG_EQ((active[k] || se[k] == 0), true, "an idle user has no rate");
            }
            EXPECT_CLOSE(se.sum(), sum, 0.03, "trial " << trial << ", uplink " << uplink);
        }
    }
}

CELL_FREE_TEST(OneAntennaGivesTheErgodicRateOfRayleighFading)
{
    // The SINR is s |y|^2 with an exponential |y|^2, so the se is one integral.
    RadioParameters radio;
    radio.combiner = CombinerKind::MMSE;
    const double beta = 20;
    const double gamma = 10 * beta * beta / (1 + 10 * beta);
    const double s = gamma / (1 + beta - gamma);
    double se = 0;
    for (int i = 0; i < 40000; ++i)
    {
        const double x = (i + 0.5) * 1e-3;
        se += 1e-3 * std::exp(-x) * std::log2(1 + s * x);
    }
    const Snapshot snapshot(RealMatrix::Constant(1, 1, beta * radio.noiseW / radio.dataPowerW),
                            {Adc::High()},
                            {0},
                            radio);
    const Allocation allocation{RealVector::Ones(1), {{0, 0, AntennaSet(1), 1}}};
    const MeasuredUplink measured = SimulateUplink(snapshot, allocation)[0];
    NS_TEST_EXPECT_MSG_EQ_TOL(measured.se, se, 4 * measured.seError, "on samples");
    EXPECT_CLOSE(ComputeUplinkSe(snapshot, allocation)[0], se, 0.005, "without");
}

CELL_FREE_TEST(OwnCombinerEqualsTheBuiltInOneThatItRestates)
{
    SplitMix random(2);
    const Snapshot plain = MakeRandomSnapshot(random, 3, 4, 3, "1,2,high");
    const Allocation allocation = MakeRandomAllocation(random, plain, true);
    ReceiverOptions options;
    options.blocks = 64;
    for (CombinerKind kind : {CombinerKind::L_MMSE, CombinerKind::MMSE})
    {
        const Snapshot builtIn = WithKind(plain, kind);
        const Snapshot own = WithRadio(plain, [kind](RadioParameters& radio) {
            radio.ownCombiner = radio.ownPrecoder =
                std::make_shared<Regularized>(IsCentral(kind), true);
        });
        EXPECT_CLOSE(ComputeUplinkSinr(own, allocation).sum(),
                     ComputeUplinkSinr(builtIn, allocation).sum(),
                     1e-3,
                     "uplink");
        EXPECT_CLOSE(ComputeDownlinkSinr(own, allocation).sum(),
                     ComputeDownlinkSinr(builtIn, allocation).sum(),
                     1e-3,
                     "downlink");
        EXPECT_CLOSE(SimulateUplink(own, allocation, options)[1].se,
                     SimulateUplink(builtIn, allocation, options)[1].se,
                     1e-3,
                     "samples");
    }
}

CELL_FREE_TEST(NoApExceedsItsPowerAndMaxMinIsEqual)
{
    SplitMix random(3);
    for (const auto& [kind, name] : COMBINERS)
    {
        for (const auto& [rule, ruleName] : DOWNLINK_POWER_RULES)
        {
            const Snapshot plain = MakeRandomSnapshot(random, 8, 5, 3, "1,high");
            if (IsCentral(kind) && rule == DownlinkPowerRule::ESTIMATE)
            {
                const auto central = kind;
                EXPECT_REFUSAL(WithKind(plain, central, DownlinkPowerRule::ESTIMATE),
                               "cannot scale a central precoder");
                continue;
            }
            const Snapshot snapshot = WithKind(plain, kind, rule);
            const Allocation allocation = MakeRandomAllocation(random, snapshot, false);
            const SnapshotScene scene(snapshot, snapshot, allocation);
            const CombiningPlan plan = PlanDownlink(scene.Get());
            const Beams beams = FormBeams(scene.Get(), plan, {});
            RealVector loads = RealVector::Zero(plan.aps.size());
            for (std::size_t f = 0; f < plan.feeds.size(); ++f)
            {
                loads[plan.feeds[f].ap] += beams.shares[f];
            }
            NS_TEST_EXPECT_MSG_LT(loads.maxCoeff(), 1 + 1e-9, name << ", " << ruleName);
            const RealVector sinr = beams.GetSinr();
            if (rule == DownlinkPowerRule::MAX_MIN)
            {
                EXPECT_CLOSE(loads.maxCoeff(), 1.0, 1e-9, name);
                EXPECT_CLOSE(sinr.minCoeff(), sinr.maxCoeff(), 1e-6, name);
            }
            else if (kind == CombinerKind::MR && rule == DownlinkPowerRule::ESTIMATE)
            {
                NS_TEST_EXPECT_MSG_EQ(sinr.isApprox(ComputeDownlinkSinr(plain, allocation), 1e-5),
                                      true,
                                      "the closed form");
            }
        }
    }
}

CELL_FREE_TEST(MissingThingsGiveZeroAndThreadsChangeNothing)
{
    SplitMix random(4);
    RealMatrix gains = MakeRandomSnapshot(random, 5, 4, 2, "high").GetGains();
    gains.col(1).setZero();
    gains.row(2).setZero();
    gains(0, 0) = 1e-5;
    gains.col(3) *= 1e-25;
    for (const auto& [kind, name] : COMBINERS)
    {
        const Snapshot snapshot = WithKind({gains, ParseAdcList("1,high"), {0, 1, 0, 1}},
                                           kind,
                                           DownlinkPowerRule::MAX_MIN);
        Allocation allocation = MakeRandomAllocation(random, snapshot, true);
        allocation.power[2] = 0;
        ReceiverOptions options;
        options.blocks = 300;
        const auto alone = SimulateUplink(snapshot, allocation, options);
        const auto down = SimulateDownlink(snapshot, allocation, options);
        options.threads = 3;
        NS_TEST_EXPECT_MSG_EQ(SimulateUplink(snapshot, allocation, options)[0].se,
                              alone[0].se,
                              name);
        NS_TEST_EXPECT_MSG_EQ(SimulateDownlink(snapshot, allocation, options)[0].se,
                              down[0].se,
                              name);
        const RealVector se = ComputeUplinkSe(snapshot, allocation);
        NS_TEST_EXPECT_MSG_EQ((se.allFinite() && se[0] > 0 && se[1] == 0 && se[2] == 0),
                              true,
                              name);
        NS_TEST_EXPECT_MSG_EQ(alone[1].se + alone[2].se + down[1].se, 0, name);
        NS_TEST_EXPECT_MSG_EQ(ComputeDownlinkSinr(snapshot, allocation).allFinite(), true, name);
        allocation.links.clear();
        NS_TEST_EXPECT_MSG_EQ(ComputeUplinkSe(snapshot, allocation).sum() +
                                  ComputeDownlinkSinr(snapshot, allocation).sum() +
                                  SimulateUplink(snapshot, allocation, options)[0].se +
                                  SimulateDownlink(snapshot, allocation, options)[0].se,
                              0,
                              name);
    }
}

CELL_FREE_TEST(MisuseIsRefused)
{
    struct TooShort : Regularized
    {
        using Regularized::Regularized;

        ComplexVector Compute(const CombinerInput& /* input */) const override
        {
            return {};
        }
    };

    SplitMix random(5);
    const Snapshot plain = MakeRandomSnapshot(random, 3, 2, 2, "1,high");
    const Allocation allocation = Problem(plain).GetFullAllocation();
    EXPECT_REFUSAL(ComputeUplinkTerms(WithKind(plain, CombinerKind::MMSE), allocation),
                   "only the combiner mr");
    const Snapshot own = WithRadio(plain, [](RadioParameters& radio) {
        radio.ownCombiner = std::make_shared<TooShort>(true, true);
    });
    EXPECT_REFUSAL(SimulateUplink(own, allocation), "0 entries for 6 antennas");
}

} // namespace

} // namespace ns3::cellfree

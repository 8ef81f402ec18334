// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/radio/cell-free-snapshot-scene.h"
#include "../../model/radio/combining/cell-free-central-rates.h"
#include "../cell-free-test-support.h"

#include <Eigen/Cholesky>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-central-rates");

/// Owns all the parts of a random scene, so that a test can change any of them.
struct Parts
{
    Parts(SplitMix& random, uint32_t aps, uint32_t users, uint32_t pilotLength, const char* adcList)
    {
        const Snapshot snapshot = MakeRandomSnapshot(random, aps, users, pilotLength, adcList);
        const Allocation allocation = MakeRandomAllocation(random, snapshot, false);
        radio = snapshot.GetRadio();
        radio.combiner = CombinerKind::P_MMSE;
        gains = snapshot.GetGains();
        believed = gains.unaryExpr([&](double gain) { return gain * (0.5 + random.Uniform()); });
        adcs = snapshot.GetAdcs();
        links = MakeRunningLinks(snapshot, allocation);
        pilots = snapshot.GetPilots();
        power = allocation.power;
        active.assign(users, true);
    }

    void SetDoppler(const RealVector& cycles)
    {
        Fading fading;
        fading.dopplerCycles = cycles;
        shapes = ChannelShapes::Make(fading, adcs, active.size(), radio);
    }

    Scene Get() const
    {
        return {radio, gains, adcs, links, pilots, power, active, &believed, shapes.get()};
    }

    RadioParameters radio;
    RealMatrix gains;
    RealMatrix believed;
    std::vector<AdcList> adcs;
    std::vector<RunningLink> links;
    std::vector<uint32_t> pilots;
    RealVector power;
    std::vector<bool> active;
    std::shared_ptr<const ChannelShapes> shapes;
};

/// mmse as a combiner of one's own, antenna by antenna and in double precision.
class Restated : public Combiner
{
  public:
    bool IsCentral() const override
    {
        return true;
    }

    ComplexVector Compute(const CombinerInput& input) const override
    {
        const auto& h = input.estimates;
        ComplexMatrix system = ComplexMatrix::Zero(h.rows(), h.rows());
        for (Eigen::Index r = 0; r < h.rows(); ++r)
        {
            system(r, r) = input.unexplained[r];
            for (Eigen::Index i = 0; i < h.cols(); ++i)
            {
                const Complex* column = h.data() + i * h.rows();
                const Complex weighted = input.power[i] * column[r];
                for (Eigen::Index s = 0; s <= r; ++s)
                {
                    system.data()[s * h.rows() + r] += weighted * std::conj(column[s]);
                }
            }
        }
        return input.power[input.user] * system.llt().solve(h.col(input.user));
    }
};

RealVector
Average(const Parts& parts, bool mayGoWide)
{
    return AverageCentralSinrs(PlanUplink(parts.Get()), parts.Get(), mayGoWide);
}

CELL_FREE_TEST(BothWidthsAgreeWithASolveInDoublePrecision)
{
    SplitMix random(1);
    for (int trial = 0; trial < 6; ++trial)
    {
        // With more antennas than users and with fewer; the last has too many pilots to read in
        // place.
        const std::array adcs{"1,2,3,high,2,high", "high", "1,3,high"};
        Parts parts(random, 2 + trial % 4, 4, trial == 5 ? 70 : 2 + trial % 2, adcs[trial % 3]);
        parts.radio.combiner = CombinerKind::MMSE;
        parts.SetDoppler(RealVector::LinSpaced(4, 0, trial % 2 * 0.3));
        const RealVector narrow = Average(parts, false);
        const RealVector wide = Average(parts, true);
        parts.radio.ownCombiner = std::make_shared<Restated>();
        const RealVector expected = Average(parts, false);
        NS_TEST_EXPECT_MSG_GT(expected.maxCoeff(), 0, "trial " << trial);
        for (Eigen::Index k = 0; k < expected.size(); ++k)
        {
            EXPECT_CLOSE(narrow[k], expected[k], 1e-3, "trial " << trial << ", sender " << k);
            EXPECT_CLOSE(wide[k], expected[k], 1e-3, "trial " << trial << ", sender " << k);
        }
    }
}

CELL_FREE_TEST(NoRateIsRememberedPastAChangeOfTheScene)
{
    SplitMix random(2);
    Parts parts(random, 10, 6, 3, "1,2,high");
    parts.power.setOnes();
    // Each user keeps two APs, so that p-mmse is not mmse.
    parts.links.clear();
    for (uint32_t l = 0; l < 12; ++l)
    {
        RunningLink& link = parts.links.emplace_back();
        link.user = l / 2;
        link.ap = l % 9;
        link.antennas = AntennaSet(7);
        link.sums = SumAlphas(parts.adcs[link.ap], link.antennas);
    }
    const std::vector<std::function<void()>> changes{
        [] {},
        [&] { parts.gains(0, 0) *= 2; },
        [&] { parts.believed(0, 0) *= 2; },
        [&] { parts.power[1] = 0.5; },
        [&] { parts.pilots[2] = (parts.pilots[2] + 1) % 3; },
        [&] { parts.links[0].antennas.reset(2); },
        [&] { parts.links[1].ap = 9; },
        [&] { parts.adcs[2][0] = Adc(3); },
        [&] { parts.adcs[3].emplace_back(1); },
        [&] { parts.radio.combiner = CombinerKind::MMSE; },
        [&] { parts.radio.noiseW *= 2; },
        [&] { parts.SetDoppler(RealVector::Constant(6, 0.1)); },
        [&] { parts.SetDoppler(RealVector::Constant(6, 0.2)); },
        [&] { parts.active[5] = false; }};
    double lastSum = 0;
    for (std::size_t i = 0; i < changes.size(); ++i)
    {
        changes[i]();
        const RealVector expected = Average(parts, true);
        NS_TEST_EXPECT_MSG_NE(expected.sum(), lastSum, "change " << i << " matters");
        lastSum = expected.sum();
        for (int call = 0; call < 2; ++call)
        {
            const RealVector sinr = RateCentralCombiner(PlanUplink(parts.Get()), parts.Get());
            NS_TEST_EXPECT_MSG_EQ(sinr.sum(), lastSum, "change " << i << ", call " << call);
        }
    }
}

} // namespace

} // namespace ns3::cellfree

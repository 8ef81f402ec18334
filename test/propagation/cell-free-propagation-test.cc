// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/propagation/cell-free-angles.h"
#include "../../model/propagation/cell-free-gain-table.h"
#include "../../model/propagation/cell-free-shadow-field.h"
#include "../cell-free-test-network.h"

#include "ns3/boolean.h"
#include "ns3/buildings-helper.h"
#include "ns3/cell-free-shadowing-loss-model.h"
#include "ns3/cell-free-three-slope-loss-model.h"
#include "ns3/channel-condition-model.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/hybrid-buildings-propagation-loss-model.h"
#include "ns3/three-gpp-propagation-loss-model.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-propagation");

Ptr<MobilityModel>
StandAt(double x, double y = 0, double z = 0)
{
    const auto model = CreateObject<ConstantPositionMobilityModel>();
    model->SetPosition({x, y, z});
    CreateObject<Node>()->AggregateObject(model);
    return model;
}

CELL_FREE_TEST(PathLossHasThreeSlopes)
{
    const auto model = CreateObject<ThreeSlopeLossModel>();
    const auto loss = [&](double x) {
        return -model->CalcRxPower(0, StandAt(0, 0, 15), StandAt(x));
    };
    constexpr double atOneKm = 140.7150837;
    NS_TEST_EXPECT_MSG_EQ_TOL(loss(1000), atOneKm, 1e-7, "heights do not count");
    NS_TEST_EXPECT_MSG_EQ_TOL(loss(100), atOneKm - 35, 1e-7, "far");
    NS_TEST_EXPECT_MSG_EQ_TOL(loss(20),
                              atOneKm + 15 * std::log10(0.05) + 20 * std::log10(0.02),
                              1e-7,
                              "middle");
    NS_TEST_EXPECT_MSG_EQ_TOL(loss(0), atOneKm + 15 * std::log10(0.05) - 40, 1e-7, "near");
    model->SetAttribute("WrapSide", DoubleValue(1000));
    NS_TEST_EXPECT_MSG_EQ_TOL(loss(900), atOneKm - 35, 1e-7, "wrapped");
    model->SetAttribute("ApHeight", DoubleValue(150));
    NS_TEST_EXPECT_MSG_EQ_TOL(loss(100), atOneKm - 35 - 13.82, 1e-7, "a changed attribute");
}

CELL_FREE_TEST(ShadowFieldIsGaussianWithExponentialCorrelation)
{
    constexpr int fields = 100000;
    const std::array<double, 6> distances{0, 0.1, 0.5, 1, 2, 4};
    std::array<double, 6> products{};
    double mean = 0;
    double fourth = 0;
    double across = 0;
    for (int key = 0; key < fields; ++key)
    {
        const double value = SampleShadowField(key, -0.3, 0.2);
        mean += value / fields;
        fourth += std::pow(value, 4) / fields;
        across += value * SampleShadowField(key + 1, -0.3, 0.2) / fields;
        for (std::size_t i = 0; i < distances.size(); ++i)
        {
            products[i] += value *
                           SampleShadowField(key,
                                             -0.3 + distances[i] * std::cos(key),
                                             0.2 + distances[i] * std::sin(key)) /
                           fields;
        }
    }
    NS_TEST_EXPECT_MSG_EQ_TOL(mean, 0, 0.012, "mean");
    NS_TEST_EXPECT_MSG_EQ_TOL(products[0], 1, 0.015, "variance");
    NS_TEST_EXPECT_MSG_EQ_TOL(fourth, 3, 0.12, "kurtosis");
    NS_TEST_EXPECT_MSG_EQ_TOL(across, 0, 0.012, "between links");
    for (std::size_t i = 0; i < distances.size(); ++i)
    {
        NS_TEST_EXPECT_MSG_EQ_TOL(products[i],
                                  std::exp(-distances[i]),
                                  0.03,
                                  "at " << distances[i]);
    }
}

CELL_FREE_TEST(ShadowingDependsOnPositionAlone)
{
    const auto asked = CreateObject<ShadowingLossModel>();
    const auto fresh = CreateObject<ShadowingLossModel>();
    asked->AssignStreams(5);
    fresh->AssignStreams(5);
    const auto ap = StandAt(0);
    const auto user = StandAt(300);
    double squares = 0;
    for (int i = 0; i < 2000; ++i)
    {
        squares += std::pow(asked->CalcRxPower(0, ap, StandAt(300)), 2) / 2000;
    }
    NS_TEST_EXPECT_MSG_EQ_TOL(std::sqrt(squares),
                              8,
                              0.4,
                              "links from one place are independent, with 8 dB");
    const double first = asked->CalcRxPower(0, ap, user);
    user->SetPosition({700, 50, 0});
    NS_TEST_EXPECT_MSG_NE(asked->CalcRxPower(0, ap, user), first, "elsewhere");
    user->SetPosition({49, 0, 0});
    NS_TEST_EXPECT_MSG_EQ(asked->CalcRxPower(0, ap, user), 0, "within 50 m");
    user->SetPosition({300, 0, 0});
    NS_TEST_EXPECT_MSG_EQ(asked->CalcRxPower(0, user, ap),
                          first,
                          "back again, and the other way round");
    NS_TEST_EXPECT_MSG_EQ(fresh->CalcRxPower(0, ap, user), first, "whatever was asked before");
}

CELL_FREE_TEST(GainTableGivesWhatTheDefaultChainDoesLinkByLink)
{
    for (const char* mode : {"independent", "shared", "none"})
    {
        const auto loss =
            CreateObjectWithAttributes<ThreeSlopeLossModel>("WrapSide", DoubleValue(900));
        loss->SetNext(CreateObjectWithAttributes<ShadowingLossModel>("Mode",
                                                                     StringValue(mode),
                                                                     "WrapSide",
                                                                     DoubleValue(900)));
        const GainTable::Ends aps{StandAt(0), StandAt(400, 300), StandAt(850, -20)};
        const GainTable::Ends users{StandAt(5), StandAt(-300, 70)};
        GainTable table(loss, aps, users);
        // Steps within a cell of the shadowing's lattices, across cells and across the edge.
        for (int step = 0; step < 300; ++step)
        {
            const auto& mover = step % 5 == 0 ? aps[1] : users[step % 2];
            mover->SetPosition(mover->GetPosition() + Vector(0.001 * step * step, -1.7, 0));
            if (step == 150)
            {
                loss->AssignStreams(7);
            }
            table.Refresh(step == 150);
            for (std::size_t pair = 0; pair < 6; ++pair)
            {
                const double db = loss->CalcRxPower(0, users[pair / 3], aps[pair % 3]);
                EXPECT_CLOSE(table.Get()(pair % 3, pair / 3),
                             std::pow(10, db / 10),
                             1e-13,
                             mode << ", step " << step);
            }
        }
    }
}

CELL_FREE_TEST(AnglesAreThoseOfTheStandardLibrary)
{
    std::vector<double> y{0, 0, 0, 2, -2, 1e-300, 3, -3};
    std::vector<double> x{0, 2, -2, 0, 0, 1e300, 3, -3};
    for (int i = 0; i < 999; ++i)
    {
        y.push_back(std::sin(i * 0.0063) * (1 + i));
        x.push_back(std::cos(i * 0.0063) * (1 + i));
    }
    std::vector<double> angles(x.size());
    FindAngles(y.data(), x.data(), x.size(), angles.data());
    for (std::size_t i = 0; i < x.size(); ++i)
    {
        NS_TEST_EXPECT_MSG_EQ_TOL(angles[i], std::atan2(y[i], x[i]), 1e-15, y[i] << ", " << x[i]);
    }
}

CELL_FREE_TEST(AnyLossModelServes)
{
    for (const std::string name : {"log-distance", "umi", "buildings"})
    {
        TestNetwork net;
        Ptr<PropagationLossModel> loss = CreateObject<LogDistancePropagationLossModel>();
        if (name == "umi")
        {
            const auto umi = CreateObject<ThreeGppUmiStreetCanyonPropagationLossModel>();
            umi->SetFrequency(2e9);
            umi->SetAttribute("ShadowingEnabled", BooleanValue(false)); // It changes with each call
            loss = umi;
        }
        else if (name == "buildings")
        {
            CreateObject<Building>()->SetBoundaries({15, 35, 20, 40, 0, 6});
            BuildingsHelper::Install(NodeContainer(net.aps, net.ues));
            loss = CreateObject<HybridBuildingsPropagationLossModel>();
        }
        net.helper.SetPropagationLossModel(loss);
        net.Install();
        const auto meter = net.StartTraffic(Traffic::Kind::UDP);
        RunUntil(0.3);
        const double db = loss->CalcRxPower(0,
                                            net.ues.Get(0)->GetObject<MobilityModel>(),
                                            net.aps.Get(3)->GetObject<MobilityModel>());
        NS_TEST_EXPECT_MSG_EQ_TOL(10 * std::log10(net.network.GetChannel()->GetGains()(3, 0)),
                                  db,
                                  1e-9,
                                  name);
        for (const auto& flow : meter->flows)
        {
            NS_TEST_EXPECT_MSG_GT(flow.received, flow.sent - 3, name);
        }
        Simulator::Destroy();
    }
}

class CountingLoss : public PropagationLossModel
{
  public:
    mutable uint32_t calls{0};

  private:
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> /* a */,
                         Ptr<MobilityModel> /* b */) const override
    {
        ++calls;
        return txPowerDbm - 100;
    }

    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }
};

CELL_FREE_TEST(GainsAreRefreshedOnlyForWhatMoved)
{
    TestNetwork net(10, 3);
    const auto loss = CreateObject<CountingLoss>();
    net.helper.SetPropagationLossModel(loss);
    net.InstallDevices();
    RunUntil(0.21);
    NS_TEST_EXPECT_MSG_EQ(loss->calls, 30, "each pair once");
    net.ues.Get(1)->GetObject<MobilityModel>()->SetPosition({1, 2, 3});
    RunUntil(0.245);
    NS_TEST_EXPECT_MSG_EQ(loss->calls, 30, "not before the interval ends");
    RunUntil(0.5);
    NS_TEST_EXPECT_MSG_EQ(loss->calls, 40, "one user's links");
    net.aps.Get(1)->GetObject<MobilityModel>()->SetPosition({1, 2, 3});
    RunUntil(0.7);
    NS_TEST_EXPECT_MSG_EQ(loss->calls, 43, "one AP's links");
    net.network.GetChannel()->SetAttribute("UpdateStandingNodes", BooleanValue(true));
    RunUntil(0.79);
    NS_TEST_EXPECT_MSG_EQ(loss->calls, 43 + 2 * 30, "all links, at 700 and 750 ms");
}

} // namespace

} // namespace ns3::cellfree

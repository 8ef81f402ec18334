// SPDX-License-Identifier: GPL-2.0-only

#include "../cell-free-test-network.h"

#include "ns3/basic-energy-harvester-helper.h"
#include "ns3/basic-energy-source-helper.h"
#include "ns3/cell-free-ap-energy-model-helper.h"
#include "ns3/double.h"
#include "ns3/simple-device-energy-model.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-energy");

/// A battery on one AP.
Ptr<compat::EnergySourceBase>
AddBattery(const TestNetwork& net, uint32_t ap, double joules, double lowThreshold = 0.1)
{
    BasicEnergySourceHelper battery;
    battery.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(joules));
    battery.Set("BasicEnergyLowBatteryThreshold", DoubleValue(lowThreshold));
    const auto source = battery.Install(net.aps.Get(ap)).Get(0);
    ApEnergyModelHelper().Install(net.network.GetApDevice(ap), source);
    return source;
}

CELL_FREE_TEST(SourceLosesTheIntegralOfTheDraw)
{
    TestNetwork net;
    net.helper.SetOptimizerAttribute("Scheme", StringValue("uc-ras-sca")); // Changes every period
    net.helper.SetControllerAttribute("EnergyBudget", DoubleValue(0.4));
    net.InstallDevices();
    const auto source = AddBattery(net, 2, 100);
    Collector<double> draws;
    draws.Connect<double, double>(net.network.GetApDevice(2), "PowerDraw");
    RunUntil(2.55);
    NS_TEST_EXPECT_MSG_GT(draws.values.size(), 5, "the draw changes");
    draws.times.push_back(Simulator::Now());
    double joules = 0;
    for (std::size_t i = 0; i < draws.values.size(); ++i)
    {
        joules += draws.values[i] * (draws.times[i + 1] - draws.times[i]).GetSeconds();
    }
    EXPECT_CLOSE(100 - source->GetRemainingEnergy(), joules, 1e-6, "the source");
    EXPECT_CLOSE(source->FindDeviceEnergyModels(ApEnergyModel::GetTypeId())
                     .Get(0)
                     ->GetTotalEnergyConsumption(),
                 joules,
                 1e-9,
                 "the model");
}

CELL_FREE_TEST(OtherLoadsOnTheBatteryCount)
{
    // 0.18 J lie above the threshold. The AP draws 0.12532 W from 3 ms, and the other load 0.3 W.
    using namespace compat;
    for (double otherStartS : {0.0, 0.25})
    {
        TestNetwork net;
        net.helper.SetOptimizerAttribute("Scheme", StringValue("uc-full"));
        net.helper.SetControllerAttribute("Objective", StringValue("sum-se"));
        net.InstallDevices();
        const auto source = AddBattery(net, 0, 0.2);
        const auto other = CreateObject<SimpleDeviceEnergyModel>();
        other->SetEnergySource(source);
        other->SetNode(net.aps.Get(0));
        source->AppendDeviceEnergyModel(other);
        Collector<double> draws;
        draws.Connect<double, double>(net.network.GetApDevice(0), "PowerDraw");
        RunUntil(otherStartS);
        source->UpdateEnergySource(); // This model would have the source book its new current for
                                      // the past
        other->SetCurrentA(0.1);
        const double darkS = (0.18 + 0.003 * 0.12532 + 0.3 * otherStartS) / 0.42532;
        RunUntil(darkS + 0.03); // The other load goes on, and ns-3 asserts once nothing is left
        NS_TEST_ASSERT_MSG_EQ(draws.times.size(), 2, "on, then off");
        NS_TEST_EXPECT_MSG_EQ_TOL(draws.times[1].GetSeconds(), darkS, 1e-5, "dark");
        Simulator::Destroy();
    }
}

CELL_FREE_TEST(ApThatComesBackKeepsTheBudget)
{
    TestNetwork net;
    net.helper.SetControllerAttribute("EnergyBudget", DoubleValue(0.3));
    net.InstallDevices();
    const auto switchHalf = [&net](bool on) {
        for (uint32_t m = 0; m < 5; ++m)
        {
            net.network.GetApDevice(m)->SetEnabled(on);
        }
    };
    RunUntil(0.05);
    switchHalf(false);
    RunUntil(0.45);
    switchHalf(true);
    double drawW = 0;
    for (uint32_t m = 0; m < 10; ++m)
    {
        drawW += net.network.GetApDevice(m)->GetDrawW();
    }
    NS_TEST_EXPECT_MSG_EQ_TOL(drawW,
                              0.3 * 10 * 0.12532 - 0.06,
                              0.0601,
                              "the budget is used, and kept");
}

CELL_FREE_TEST(EmptyApGoesDarkAndComesBack)
{
    for (double threshold : {0.1, 0.0})
    {
        // With all on an AP draws 0.12532 W from 3 ms, so 0.0376 J last for 0.3 s.
        TestNetwork net;
        net.helper.SetOptimizerAttribute("Scheme", StringValue("uc-full"));
        net.helper.SetControllerAttribute("Objective", StringValue("sum-se"));
        net.InstallDevices();
        const auto source = AddBattery(net, 0, 0.3 * 0.12532 / (1 - threshold), threshold);
        Collector<double> draws;
        Collector<RealMatrix> estimates;
        draws.Connect<double, double>(net.network.GetApDevice(0), "PowerDraw");
        estimates.Connect<const RealMatrix&>(net.network.GetController(), "Estimates");
        RunUntil(0.6);
        NS_TEST_ASSERT_MSG_EQ(draws.values.size(), 2, "on, then off");
        NS_TEST_EXPECT_MSG_EQ_TOL(draws.times[1].GetSeconds(),
                                  0.303,
                                  1e-5,
                                  "the moment that it runs out");
        NS_TEST_EXPECT_MSG_GT_OR_EQ(source->GetRemainingEnergy(), 0, "never below zero");
        NS_TEST_EXPECT_MSG_EQ(estimates.values.back().row(0).sum(),
                              0,
                              "the controller has noticed");

        BasicEnergyHarvesterHelper sun;
        sun.Set("HarvestablePower", StringValue("ns3::ConstantRandomVariable[Constant=0.5]"));
        sun.Set("PeriodicHarvestedPowerUpdateInterval", TimeValue(MilliSeconds(50)));
        Simulator::ScheduleNow(&Object::Initialize, sun.Install(source).Get(0));
        RunUntil(1);
        NS_TEST_EXPECT_MSG_EQ(net.network.GetApDevice(0)->IsLinkUp(), true, "recharged");
        NS_TEST_EXPECT_MSG_GT(estimates.values.back().row(0).minCoeff(), 0, "and heard again");
        Simulator::Destroy();
    }
}

} // namespace

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "../cell-free-test-network.h"

#include "ns3/cell-free-three-slope-loss-model.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/mobility-helper.h"
#include "ns3/pointer.h"
#include "ns3/three-gpp-propagation-loss-model.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-true-gains");

/// Counts how often it is asked, and loses a tenth of the power in dBm on top of 100 dB.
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
        return 0.9 * txPowerDbm - 100;
    }

    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }
};

CELL_FREE_TEST(LookingBeforeTheRunChangesNothing)
{
    const auto run = [](RealMatrix* seen) {
        TestNetwork net;
        const auto loss = CreateObject<ThreeGppUmiStreetCanyonPropagationLossModel>();
        loss->SetFrequency(2e9);
        loss->GetChannelConditionModel()->AssignStreams(100);
        net.helper.SetPropagationLossModel(loss);
        net.InstallDevices();
        for (int look = 0; seen && look < 3; ++look)
        {
            *seen = net.network.GetChannel()->GetGains();
        }
        RunUntil(0.12);
        RealMatrix gains = net.network.GetChannel()->GetGains();
        Simulator::Destroy();
        return gains;
    };
    RealMatrix seen;
    const RealMatrix simulated = run(&seen);
    NS_TEST_EXPECT_MSG_EQ((seen == simulated), true, "what was read is simulated");
    NS_TEST_EXPECT_MSG_EQ((run(nullptr) == simulated), true, "as without the look");
}

CELL_FREE_TEST(LookingDuringTheRunChangesNothing)
{
    const auto run = [](bool look) {
        TestNetwork net(10, 1);
        net.ues = NodeContainer(CreateObject<Node>());
        const auto car = CreateObject<ConstantVelocityMobilityModel>();
        net.ues.Get(0)->AggregateObject(car);
        car->SetVelocity({30, 0, 0});
        net.helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
        net.helper.SetControllerAttribute("Period", TimeValue(Time(0)));
        net.InstallDevices();
        Simulator::Stop(Seconds(1)); // The script has more to come
        RunUntil(0.61);
        if (look)
        {
            net.network.GetChannel()->GetGains();
        }
        RunUntil(0.64);
        RealMatrix gains = net.network.GetChannel()->GetGains();
        Simulator::Destroy();
        return gains;
    };
    NS_TEST_EXPECT_MSG_EQ((run(true) == run(false)), true, "the gains of 600 ms");
}

CELL_FREE_TEST(ModelIsAskedOnceAndAtTheUsersPower)
{
    TestNetwork net;
    const auto loss = CreateObject<CountingLoss>();
    net.helper.SetPropagationLossModel(loss);
    net.helper.SetChannelAttribute("DataPower", DoubleValue(1));
    net.InstallDevices();
    net.network.GetChannel()->GetGains();
    net.network.GetChannel()->GetGains();
    RunUntil(0.12);
    EXPECT_CLOSE(net.network.GetChannel()->GetGains()(0, 0), std::pow(10, -10.3), 1e-12, "30 dBm");
    NS_TEST_EXPECT_MSG_EQ(loss->calls, 10 * 3, "once for each pair");
}

CELL_FREE_TEST(ModelIsAskedFromUserToApAndChangesAfterALookCount)
{
    TestNetwork net;
    const auto loss = CreateObject<MatrixPropagationLossModel>();
    loss->SetDefaultLoss(130);
    net.helper.SetPropagationLossModel(loss);
    net.InstallDevices();
    const auto channel = net.network.GetChannel();
    channel->GetGains();
    loss->SetAttribute("DefaultLoss", DoubleValue(120));
    EXPECT_CLOSE(channel->GetGains()(0, 0), 1e-12, 1e-12, "an attribute");
    loss->SetLoss(net.ues.Get(0)->GetObject<MobilityModel>(),
                  net.aps.Get(0)->GetObject<MobilityModel>(),
                  100,
                  false);
    RunUntil(0.01);
    EXPECT_CLOSE(channel->GetGains()(0, 0), 1e-10, 1e-12, "one direction of one pair");
}

CELL_FREE_TEST(OtherNodesMoveNoShadowing)
{
    const auto run = [](uint32_t others) {
        NodeContainer().Create(others);
        TestNetwork net;
        net.InstallDevices();
        RealMatrix gains = net.network.GetChannel()->GetGains();
        Simulator::Destroy();
        return gains;
    };
    NS_TEST_EXPECT_MSG_EQ((run(0) == run(5)), true, "the same streams");
}

} // namespace

} // namespace ns3::cellfree

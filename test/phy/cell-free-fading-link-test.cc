// SPDX-License-Identifier: GPL-2.0-only

#include "../cell-free-test-network.h"

#include "ns3/boolean.h"
#include "ns3/cell-free-rate.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/uinteger.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-fading-link");

constexpr uint32_t APS = 6;
constexpr uint32_t USERS = 3;
constexpr std::array<LinkDirection, 2> BOTH{LinkDirection::UPLINK, LinkDirection::DOWNLINK};
constexpr std::array<const char*, 2> COMBINERS{"mr", "p-mmse"};

struct Effects
{
    const char* name;
    const char* spread;
    const char* kFactor;
    bool ageing;
};

constexpr Effects AGEING{"ageing", "none", "0", true};
constexpr Effects ALL{"all three", "15", "distance", true};
constexpr std::array<Effects, 4> EACH{
    {{"a spread", "10", "0", false}, {"K-factors", "none", "distance", false}, AGEING, ALL}};

/**
 * Users who drive at 50, 25 and 0 m/s; the first and the last share a pilot. By default there is
 * one decision, with perfect knowledge, and the gains and angles of the start hold.
 */
class Rig : public TestNetwork
{
  public:
    Rig(const Effects& effects, const std::string& combiner)
        : TestNetwork(APS, USERS),
          name(Concat(effects.name, " under ", combiner))
    {
        const NodeContainer spots = std::exchange(ues, NodeContainer());
        ues.Create(USERS);
        for (uint32_t k = 0; k < USERS; ++k)
        {
            const auto car = CreateObject<ConstantVelocityMobilityModel>();
            ues.Get(k)->AggregateObject(car);
            car->SetPosition(spots.Get(k)->GetObject<MobilityModel>()->GetPosition());
            car->SetVelocity({50 - 25.0 * k, 0, 0});
        }
        Set("AngularSpread", effects.spread);
        Set("KFactor", effects.kFactor);
        Set("Ageing", effects.ageing ? "true" : "false");
        Set("Combiner", combiner);
        Set("Precoder", combiner);
        Set("PilotLength", "2");
        Set("GainUpdateInterval", "10s");
        helper.SetApAttribute("Heading", DoubleValue(70));
        helper.SetControllerAttribute("Pilots", StringValue("round-robin"));
        helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
        helper.SetControllerAttribute("Period", TimeValue(Time(0)));
        helper.SetOptimizerAttribute("Scheme", StringValue("uc-full"));
        helper.SetControllerAttribute("Objective", StringValue("sum-se"));
    }

    Rig(const Rig&) = delete;

    ~Rig()
    {
        Simulator::Destroy();
    }

    void Set(const std::string& attribute, const std::string& value)
    {
        helper.SetChannelAttribute(attribute, StringValue(value));
    }

    /// Installs the network, and listens to it.
    void Prepare()
    {
        Install();
        channel = network.GetChannel();
        network.GetController()->TraceConnectWithoutContext("Decision",
                                                            MakeCallback(&Rig::Note, this));
        for (uint32_t k = 0; k < USERS; ++k)
        {
            m_blocks[k].Connect<const BlockReport&>(network.GetUeDevice(k), "UplinkBlock");
            m_blocks[k].Connect<const BlockReport&>(network.GetUeDevice(k), "DownlinkBlock");
        }
    }

    /// Runs a slot in which each user has a byte to carry. @return log2(1 + SINR) by user
    RealVector RunSlot(LinkDirection direction, double BlockReport::*sinr = &BlockReport::sinr)
    {
        RunUntil(std::max(Simulator::Now().GetSeconds(), 0.0205));
        const bool up = direction == LinkDirection::UPLINK;
        const Ptr<NetDevice> centre = network.GetCpuDevice();
        for (uint32_t k = 0; k < USERS; ++k)
        {
            m_blocks[k].values.clear();
            const Ptr<NetDevice> user = network.GetUeDevice(k);
            (up ? user : centre)->Send(Create<Packet>(1), (up ? centre : user)->GetAddress(), 1);
        }
        RunUntil(Simulator::Now().GetSeconds() + 0.02); // Long enough for any retries
        RealVector se = RealVector::Zero(USERS);
        for (uint32_t k = 0; k < USERS; ++k)
        {
            se[k] =
                m_blocks[k].values.empty() ? 0 : std::log2(1 + m_blocks[k].values.front().*sinr);
        }
        return se;
    }

    /// Built anew from what a script can read.
    Snapshot GetTruth() const
    {
        RealMatrix gains = channel->GetGains();
        for (uint32_t k = 0; k < USERS; ++k)
        {
            gains.col(k) *= network.GetUeDevice(k)->IsEnabled() ? 1 : 0;
        }
        return Snapshot(gains,
                        believed->GetAdcs(),
                        believed->GetPilots(),
                        channel->GetRadioParameters())
            .WithFading(channel->GetFading());
    }

    /// The snapshot's log2(1 + SINR) without samples, under the decision.
    RealVector Compute(LinkDirection direction) const
    {
        const RealVector sinr = direction == LinkDirection::UPLINK
                                    ? ComputeUplinkSinr(GetTruth(), allocation)
                                    : ComputeDownlinkSinr(GetTruth(), allocation);
        return sinr.array().log1p() / M_LN2;
    }

    std::string name;
    Ptr<CellFreeChannel> channel;
    std::optional<Snapshot> believed;
    Allocation allocation;

  private:
    void Note(const Problem& problem, const Allocation& decided)
    {
        believed = problem.GetSnapshot();
        allocation = decided;
    }

    std::array<Collector<BlockReport>, USERS> m_blocks;
};

// NOLINTBEGIN(bugprone-macro-parentheses): the message is a chain of <<
#define EXPECT_EACH_CLOSE(actual, expected, tolerance, message)                                    \
    do                                                                                             \
    {                                                                                              \
        const RealVector& actuals = (actual);                                                      \
        const RealVector& expecteds = (expected);                                                  \
        for (uint32_t user = 0; user < USERS; ++user)                                              \
        {                                                                                          \
            EXPECT_CLOSE(actuals[user],                                                            \
                         expecteds[user],                                                          \
                         (tolerance),                                                              \
                         message << ", user " << user);                                            \
        }                                                                                          \
    } while (false)

// NOLINTEND(bugprone-macro-parentheses)

/// Runs a check on a new rig for each effect and combiner.
void
ForEachPair(const std::function<void(Rig&)>& check)
{
    for (const Effects& effects : EACH)
    {
        for (const char* combiner : COMBINERS)
        {
            Rig rig(effects, combiner);
            check(rig);
        }
    }
}

CELL_FREE_TEST(SaturatedUsersReachTheSamplesRate)
{
    for (int variant = 0; variant < 4; ++variant)
    {
        Rig rig(variant < 2 ? AGEING : ALL, COMBINERS[variant % 2]);
        rig.Set("Bandwidth", "2e6");
        rig.Prepare();
        const auto meter = rig.StartTraffic(Traffic::Kind::SATURATED);
        RunUntil(0.0205);
        const auto before = meter->flows;
        RunUntil(0.0705);
        ReceiverOptions options;
        options.blocks = 20000;
        const auto measured = SimulateUplink(rig.GetTruth(), rig.allocation, options);
        for (uint32_t k = 0; k < USERS; ++k)
        {
            EXPECT_CLOSE((meter->flows[k].linkBits - before[k].linkBits) / 0.05,
                         1.98e6 * measured[k].se,
                         0.03,
                         rig.name << ", user " << k);
        }
        Fading standing = rig.channel->GetFading();
        standing.dopplerCycles.setZero();
        NS_TEST_EXPECT_MSG_LT(
            measured[0].se,
            0.9 * ComputeUplinkSe(rig.GetTruth().WithFading(standing), rig.allocation)[0],
            rig.name << ": 50 m/s costs");
    }
}

CELL_FREE_TEST(SlotsFollowTheSnapshotOnAnyFronthaulAndArray)
{
    for (bool udp : {false, true})
    {
        ForEachPair([this, udp](Rig& rig) {
            rig.Prepare();
            rig.network.GetApDevice(0)->SetAttribute("AdcBits", StringValue("high"));
            rig.network.GetApDevice(2)->SetAttribute("AdcBits", StringValue("1,2,2,3,4,8,high"));
            if (udp)
            {
                rig.helper.InstallFronthaulStar(rig.network, DataRate("1Gbps"), MilliSeconds(1));
            }
            for (LinkDirection direction : BOTH)
            {
                const RealVector slot = rig.RunSlot(direction);
                EXPECT_EACH_CLOSE(slot,
                                  rig.Compute(direction),
                                  1e-4,
                                  rig.name << ", " << direction << ", UDP " << udp);
                EXPECT_EACH_CLOSE(rig.RunSlot(direction, &BlockReport::predictedSinr),
                                  slot,
                                  1e-9,
                                  rig.name << ", predicted");
            }
            const RealVector paper = ComputeUplinkSe(rig.GetTruth().WithFading({}), rig.allocation);
            const RealVector faded = ComputeUplinkSe(*rig.believed, rig.allocation);
            EXPECT_EACH_CLOSE(faded,
                              ComputeUplinkSe(rig.GetTruth(), rig.allocation),
                              1e-9,
                              rig.name << ": the controller knows");
            NS_TEST_EXPECT_MSG_GT((faded - paper).cwiseAbs().maxCoeff(),
                                  0.02,
                                  rig.name << " matters");
        });
    }
}

CELL_FREE_TEST(SignalPhyAgreesInBothDirections)
{
    ForEachPair([this](Rig& rig) {
        rig.Set("Phy", "signal");
        rig.Set("DownlinkPhy", "signal");
        rig.Set("CoherenceLength", "20"); // So that a slot has 1,000 blocks
        rig.Set("SymbolsPerBlock", "8");
        rig.Prepare();
        for (LinkDirection direction : BOTH)
        {
            RealVector mean = RealVector::Zero(USERS);
            for (int slot = 0; slot < 4; ++slot)
            {
                mean += rig.RunSlot(direction) / 4;
            }
            EXPECT_EACH_CLOSE(mean, rig.Compute(direction), 0.08, rig.name << ", " << direction);
        }
    });
}

CELL_FREE_TEST(EstimatedGainsGoWithExactShapes)
{
    ForEachPair([this](Rig& rig) {
        rig.helper.SetControllerAttribute("Knowledge", StringValue("estimated"));
        rig.helper.SetControllerAttribute("Period", TimeValue(MilliSeconds(100)));
        rig.Prepare();
        RunUntil(0.1105);
        const Fading known = rig.believed->GetFading();
        const Fading truth = rig.channel->GetFading();
        NS_TEST_EXPECT_MSG_EQ((known.azimuths == truth.azimuths &&
                               known.kFactors == truth.kFactors &&
                               known.dopplerCycles == truth.dopplerCycles),
                              true,
                              rig.name);
        NS_TEST_EXPECT_MSG_EQ((rig.believed->GetGains() == rig.channel->GetGains()),
                              false,
                              rig.name);
        for (LinkDirection direction : BOTH)
        {
            EXPECT_EACH_CLOSE(rig.RunSlot(direction),
                              rig.Compute(direction),
                              0.08,
                              rig.name << ", " << direction);
            EXPECT_EACH_CLOSE(rig.RunSlot(direction, &BlockReport::predictedSinr),
                              rig.Compute(direction),
                              0.08,
                              rig.name << ", predicted " << direction);
        }
    });
}

CELL_FREE_TEST(OptimalWeightsReachTheSlots)
{
    for (const Effects& effects : EACH)
    {
        for (const char* combiner : {"mr", "lp-mmse"})
        {
            Rig rig(effects, combiner);
            rig.helper.SetControllerAttribute("OptimalWeights", BooleanValue(true));
            rig.helper.SetOptimizerAttribute("Scheme", StringValue("uc-joint"));
            rig.helper.SetOptimizerAttribute("Effort", UintegerValue(0));
            rig.helper.SetControllerAttribute("Objective", StringValue("proportional-fair"));
            rig.Prepare();
            const RealVector slot = rig.RunSlot(LinkDirection::UPLINK);
            EXPECT_EACH_CLOSE(slot, rig.Compute(LinkDirection::UPLINK), 1e-4, rig.name);
            rig.allocation.fitsWeights = false;
            for (Link& link : rig.allocation.links)
            {
                link.weight = 1;
            }
            NS_TEST_EXPECT_MSG_GT(slot.sum(),
                                  rig.Compute(LinkDirection::UPLINK).sum(),
                                  rig.name << ": over equal weights");
        }
    }
}

CELL_FREE_TEST(SlotsFollowWhatIsSwitchedOff)
{
    ForEachPair([this](Rig& rig) {
        rig.helper.SetControllerAttribute("Period", TimeValue(MilliSeconds(100)));
        rig.Prepare();
        rig.RunSlot(LinkDirection::UPLINK);
        rig.network.GetApDevice(1)->SetEnabled(false);
        auto& links = rig.allocation.links;
        links.erase(std::remove_if(links.begin(),
                                   links.end(),
                                   [](const Link& link) { return link.ap == 1; }),
                    links.end());
        for (LinkDirection direction : BOTH)
        {
            EXPECT_EACH_CLOSE(rig.RunSlot(direction),
                              rig.Compute(direction),
                              1e-4,
                              rig.name << ", " << direction << " without AP 1");
        }
        rig.network.GetUeDevice(2)->SetEnabled(false);
        RunUntil(0.1105);
        for (LinkDirection direction : BOTH)
        {
            // The snapshot still draws samples for the user that is off.
            EXPECT_EACH_CLOSE(rig.RunSlot(direction),
                              rig.Compute(direction),
                              0.05,
                              rig.name << ", " << direction << " without user 2");
        }
    });
}

CELL_FREE_TEST(SlotsFollowNewShapesUnderTheSameGains)
{
    for (const char* combiner : COMBINERS)
    {
        Rig rig(ALL, combiner);
        rig.Set("GainUpdateInterval", "50ms");
        rig.Prepare();
        rig.channel->SetGains(RealMatrix(rig.channel->GetGains()));
        rig.channel->SetKFactors(RealMatrix::Ones(APS, USERS));
        rig.channel->SetAngles(RealMatrix(rig.channel->GetFading().azimuths));
        const double driving = rig.RunSlot(LinkDirection::UPLINK)[0];
        rig.ues.Get(0)->GetObject<ConstantVelocityMobilityModel>()->SetVelocity({});
        RunUntil(0.0505);
        const RealVector standing = rig.RunSlot(LinkDirection::UPLINK);
        EXPECT_EACH_CLOSE(standing,
                          rig.Compute(LinkDirection::UPLINK),
                          1e-4,
                          rig.name << ": stopped");
        NS_TEST_EXPECT_MSG_GT(standing[0], 1.1 * driving, rig.name);

        // All users in one direction, which no array can tell apart.
        rig.channel->SetAngles(RealMatrix::Zero(APS, USERS));
        NS_TEST_EXPECT_MSG_LT(rig.RunSlot(LinkDirection::UPLINK).sum(),
                              0.95 * standing.sum(),
                              rig.name);
    }
}

} // namespace

} // namespace ns3::cellfree

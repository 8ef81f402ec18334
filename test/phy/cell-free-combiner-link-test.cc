// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/phy/cell-free-held-estimates.h"
#include "../../model/radio/cell-free-combiner-kinds.h"
#include "../../model/radio/cell-free-scene-rates.h"
#include "../../model/radio/cell-free-snapshot-scene.h"
#include "../cell-free-test-network.h"

#include "ns3/cell-free-files.h"
#include "ns3/cell-free-rate.h"
#include "ns3/double.h"
#include "ns3/uinteger.h"

#include <atomic>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-combiner-link");

constexpr uint32_t APS = 5;
constexpr uint32_t USERS = 3;
constexpr double DATA_RATE = 19.8e6; //!< Samples a second: 20 MHz, less 2 pilots in 200
constexpr double PILOT_RATE = 0.2e6;
constexpr std::array<LinkDirection, 2> BOTH{LinkDirection::UPLINK, LinkDirection::DOWNLINK};

/// AP m serves all users but m. AP 0 has only its first two antennas on, and the last AP none.
class FixedSelection : public Optimizer
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cellfree::FixedSelection")
                                .SetParent<Optimizer>()
                                .AddConstructor<FixedSelection>();
        return tid;
    }

    Allocation Optimize(const Problem& /* problem */, const Allocation& /* previous */) override
    {
        Allocation allocation{RealVector::LinSpaced(USERS, 1, 0.5), {}};
        for (uint32_t m = 0; m < APS; ++m)
        {
            for (uint32_t k = 0; k < USERS; ++k)
            {
                if (k != m)
                {
                    allocation.links.push_back({m, k, m == 0 ? 0b11U : m + 1 < APS ? 0b1111U : 0U});
                }
            }
        }
        return allocation;
    }
};

NS_OBJECT_ENSURE_REGISTERED(FixedSelection);

/// Maximum ratio without regard to the ADCs, which counts its calls.
class CountingCombiner : public Combiner
{
  public:
    explicit CountingCombiner(bool central)
        : m_central(central)
    {
    }

    bool IsCentral() const override
    {
        return m_central;
    }

    ComplexVector Compute(const CombinerInput& input) const override
    {
        ++calls;
        return input.estimates.col(input.user);
    }

    mutable std::atomic<uint64_t> calls{0};

  private:
    bool m_central;
};

RealMatrix
DrawGains(uint64_t seed)
{
    SplitMix random(seed);
    return 10 * MakeRandomSnapshot(random, APS, USERS, 2, "high").GetGains();
}

/// One decision on fixed gains, by default with perfect knowledge. Users 0 and 2 share a pilot.
class Rig : public TestNetwork
{
  public:
    Rig(const std::string& combiner, const std::string& precoder)
        : TestNetwork(APS, USERS)
    {
        helper.SetChannelAttribute("Combiner", StringValue(combiner));
        helper.SetChannelAttribute("Precoder", StringValue(precoder));
        helper.SetChannelAttribute("PilotLength", UintegerValue(2));
        helper.SetApAttribute("AdcBits", StringValue("1,3,10,high"));
        helper.SetControllerAttribute("Pilots", StringValue("round-robin"));
        helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
        helper.SetControllerAttribute("Period", TimeValue(Time(0)));
        helper.SetOptimizer("ns3::cellfree::FixedSelection");
    }

    Rig(const Rig&) = delete;

    ~Rig()
    {
        Simulator::Destroy();
    }

    /// Runs until the decision is in force.
    void Start(bool udpFronthaul = false)
    {
        InstallDevices();
        if (udpFronthaul)
        {
            helper.InstallFronthaulStar(network, DataRate("1Gbps"), MilliSeconds(1));
        }
        channel = network.GetChannel();
        channel->SetGains(DrawGains(1));
        network.GetController()->TraceConnectWithoutContext("Decision",
                                                            MakeCallback(&Rig::Note, this));
        for (uint32_t k = 0; k < USERS; ++k)
        {
            m_blocks[k].Connect<const BlockReport&>(network.GetUeDevice(k), "UplinkBlock");
            m_blocks[k].Connect<const BlockReport&>(network.GetUeDevice(k), "DownlinkBlock");
        }
        RunUntil(0.02);
    }

    /// Runs a slot in which these users have a byte to carry. @return by user
    std::array<BlockReport, USERS> RunSlot(LinkDirection direction,
                                           const std::vector<uint32_t>& users = {0, 1, 2})
    {
        for (auto& blocks : m_blocks)
        {
            blocks.values.clear();
        }
        for (uint32_t k : users)
        {
            const Ptr<NetDevice> user = network.GetUeDevice(k);
            const Ptr<NetDevice> centre = network.GetCpuDevice();
            const bool up = direction == LinkDirection::UPLINK;
            (up ? user : centre)->Send(Create<Packet>(1), (up ? centre : user)->GetAddress(), 1);
        }
        RunUntil(Simulator::Now().GetSeconds() + 0.02); // Long enough for any retries
        std::array<BlockReport, USERS> first;
        for (uint32_t k = 0; k < USERS; ++k)
        {
            first[k] = m_blocks[k].values.empty() ? BlockReport() : m_blocks[k].values.front();
        }
        return first;
    }

    Snapshot GetTruth() const
    {
        return {channel->GetGains(),
                believed->GetAdcs(),
                believed->GetPilots(),
                channel->GetRadioParameters()};
    }

    /// What the radio gives for these users on the true gains, under the decision.
    RealVector Compute(LinkDirection direction,
                       const std::vector<uint32_t>& users = {0, 1, 2}) const
    {
        const Snapshot truth = GetTruth();
        const SnapshotScene whole(truth, *believed, allocation, channel->GetPowerModel());
        std::vector<bool> active(USERS);
        for (uint32_t k : users)
        {
            active[k] = true;
        }
        const Scene& all = whole.Get();
        const Scene scene{all.radio,
                          all.gains,
                          all.adcs,
                          all.links,
                          all.pilots,
                          all.power,
                          active,
                          all.believedGains};
        return direction == LinkDirection::UPLINK ? SceneRates().Uplink(scene)
                                                  : SceneRates().Downlink(scene);
    }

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

/// Expects each user's true SINR in a slot.
// NOLINTBEGIN(bugprone-macro-parentheses): the message is a chain of <<
#define EXPECT_SINRS(slot, expected, message)                                                      \
    do                                                                                             \
    {                                                                                              \
        const auto blocks = (slot);                                                                \
        const RealVector& sinrs = (expected);                                                      \
        for (uint32_t user = 0; user < USERS; ++user)                                              \
        {                                                                                          \
            EXPECT_CLOSE(blocks[user].sinr, sinrs[user], 1e-4, message << ", user " << user);      \
        }                                                                                          \
    } while (false)

// NOLINTEND(bugprone-macro-parentheses)

CELL_FREE_TEST(SlotsHaveTheSinrsOfTheSnapshot)
{
    for (std::size_t i = 0; i < 2 * COMBINERS.size(); ++i)
    {
        const auto [kind, combiner] = COMBINERS[i / 2];
        const auto [precoderKind, precoder] = COMBINERS[(i + 1) % COMBINERS.size()];
        const bool second = i % 2 == 1;
        Rig rig(combiner, precoder);
        rig.helper.SetChannelAttribute("ApAwakeDraw", DoubleValue(second ? 0.1 : 0));
        rig.Start(second);
        Collector<SinrTerms> terms;
        terms.Connect<const SinrTerms&>(rig.network.GetUeDevice(0), "UplinkTerms");
        const Snapshot truth = rig.GetTruth();
        NS_TEST_EXPECT_MSG_EQ((truth.GetRadio().combiner == kind), true, combiner);
        NS_TEST_EXPECT_MSG_EQ((truth.GetRadio().precoder == precoderKind), true, precoder);

        const RealVector uplink = ComputeUplinkSinr(truth, rig.allocation);
        const PowerModel powerModel = rig.channel->GetPowerModel();
        const RealVector downlink = ComputeDownlinkSinr(truth, rig.allocation, powerModel);
        EXPECT_SINRS(rig.RunSlot(LinkDirection::UPLINK), uplink, combiner);
        EXPECT_SINRS(rig.RunSlot(LinkDirection::DOWNLINK), downlink, precoder);
        NS_TEST_EXPECT_MSG_EQ(terms.values.size(), (kind == CombinerKind::MR ? 1 : 0), combiner);

        WriteAllocation(GetPath("out"), truth, rig.allocation, powerModel);
        const std::string file = GetPath("out") + "/users.csv";
        for (uint32_t k = 0; k < USERS; ++k)
        {
            EXPECT_CLOSE(rig.channel->GetAnalyticalRates()[k],
                         DATA_RATE * std::log2(1 + uplink[k]),
                         1e-4,
                         combiner);
            EXPECT_CLOSE(ReadColumn(file, "sinr")[k], uplink[k], 1e-5, combiner);
            EXPECT_CLOSE(ReadColumn(file, "downlink_sinr")[k], downlink[k], 1e-5, precoder);
        }
    }
}

CELL_FREE_TEST(SlotsFollowSendersGainsAndSwitches)
{
    for (const auto& [kind, name] : COMBINERS)
    {
        Rig rig(name, name);
        rig.helper.SetChannelAttribute("DownlinkPowerRule", StringValue("fractional"));
        rig.Start();
        for (uint64_t gains : {1, 2})
        {
            rig.channel->SetGains(DrawGains(gains));
            for (const auto& users : {std::vector<uint32_t>{0, 1}, {0, 1, 2}, {2}, {0, 1}})
            {
                for (LinkDirection direction : BOTH)
                {
                    EXPECT_SINRS(rig.RunSlot(direction, users),
                                 rig.Compute(direction, users),
                                 name << ", " << direction << ", gains " << gains);
                }
            }
        }

        rig.network.GetUeDevice(2)->SetEnabled(false);
        EXPECT_CLOSE(rig.channel->GetAnalyticalRates()[0],
                     DATA_RATE * std::log2(1 + rig.Compute(LinkDirection::UPLINK, {0, 1})[0]),
                     1e-4,
                     name << " without user 2");
        NS_TEST_EXPECT_MSG_EQ(rig.channel->GetAnalyticalRates()[2], 0, name);

        rig.network.GetApDevice(3)->SetEnabled(false);
        auto& links = rig.allocation.links;
        links.erase(std::remove_if(links.begin(),
                                   links.end(),
                                   [](const Link& link) { return link.ap == 3; }),
                    links.end());
        for (LinkDirection direction : BOTH)
        {
            EXPECT_SINRS(rig.RunSlot(direction, {0, 1}),
                         rig.Compute(direction, {0, 1}),
                         name << ", " << direction << " without AP 3");
        }
    }
}

CELL_FREE_TEST(CombinersGoStaleUntilTheNextDecision)
{
    for (const char* name : {"mmse", "p-mmse"})
    {
        Rig rig(name, name);
        rig.helper.SetControllerAttribute("Period", TimeValue(MilliSeconds(100)));
        rig.Start();
        rig.channel->SetGains(DrawGains(2));
        const double fresh = ComputeUplinkSe(rig.GetTruth(), rig.allocation).sum();
        NS_TEST_EXPECT_MSG_LT(rig.channel->GetAnalyticalRates().sum() / DATA_RATE,
                              0.9 * fresh,
                              name);
        RunUntil(0.11);
        EXPECT_CLOSE(rig.channel->GetAnalyticalRates().sum() / DATA_RATE, fresh, 1e-4, name);
    }
}

CELL_FREE_TEST(ExpectedSinrFollowsTheEstimates)
{
    for (std::size_t i = 0; i < COMBINERS.size(); ++i)
    {
        const char* name = COMBINERS[i].second;
        Rig rig(name, name);
        rig.helper.SetControllerAttribute("Knowledge", StringValue("estimated"));
        rig.helper.SetControllerAttribute("SmoothingTime", TimeValue(MilliSeconds(10)));
        rig.Start(i % 2 == 0);
        for (LinkDirection direction : BOTH)
        {
            const auto errorDb = [&] {
                const auto slot = rig.RunSlot(direction);
                EXPECT_SINRS(slot, rig.Compute(direction), name << ", " << direction);
                return 10 * std::log10(slot[1].predictedSinr / slot[1].sinr);
            };
            NS_TEST_EXPECT_MSG_EQ_TOL(errorDb(), 0, 1, name << ", " << direction);
            RealMatrix gains = rig.channel->GetGains();
            const double strongest = gains.col(1).maxCoeff();
            gains.col(1) /= 4;
            gains(1, 1) = strongest; // At the AP that does not serve it
            rig.channel->SetGains(gains);
            NS_TEST_EXPECT_MSG_GT(errorDb(), 2, name << ", " << direction << ", not yet sounded");
            RunUntil(Simulator::Now().GetSeconds() + 0.1);
            NS_TEST_EXPECT_MSG_EQ_TOL(errorDb(), 0, 1, name << ", " << direction << ", sounded");
            rig.channel->SetGains(DrawGains(1));
            RunUntil(Simulator::Now().GetSeconds() + 0.1);
        }
    }
}

CELL_FREE_TEST(EstimatesAreHeldUntilTheyMoveOrAge)
{
    const RealMatrix first{{100, 0}, {10, 1}};
    const auto follows = [&first](const RealMatrix& change, uint64_t revision, double waitS) {
        HeldEstimates held;
        held.Get(first, 1, 1);
        RunUntil(Simulator::Now().GetSeconds() + waitS);
        return held.Get(first + change, 1, revision) != first;
    };
    const RealMatrix noise{{8, 0.1}, {-2, 0}};
    NS_TEST_EXPECT_MSG_EQ(follows(noise, 1, 0.09), false, "noise");
    NS_TEST_EXPECT_MSG_EQ(follows(noise, 1, 0.11), true, "age");
    NS_TEST_EXPECT_MSG_EQ(follows(noise, 2, 0), true, "a new allocation");
    NS_TEST_EXPECT_MSG_EQ(follows(RealMatrix{{0, 0}, {-3, 0}}, 1, 0), true, "one weak pair");
    NS_TEST_EXPECT_MSG_EQ(follows(RealMatrix{{-12, 0}, {-1, 0}}, 1, 0), true, "a whole user");
}

CELL_FREE_TEST(SignalPhysScatterAroundTheAnalyticOne)
{
    for (std::size_t i = 0; i < 2 * COMBINERS.size(); ++i)
    {
        const char* name = COMBINERS[i / 2].second;
        const bool second = i % 2 == 1;
        for (LinkDirection direction : BOTH)
        {
            const bool up = direction == LinkDirection::UPLINK;
            Rig rig(name, name);
            rig.helper.SetChannelAttribute(up ? "Phy" : "DownlinkPhy", StringValue("signal"));
            if (second)
            {
                rig.helper.SetChannelAttribute("Quantizer", StringValue("lloyd-max"));
                rig.helper.SetChannelAttribute("DownlinkPowerRule", StringValue("max-min"));
                rig.helper.SetChannelAttribute("RfChainDraw", DoubleValue(0.01));
                rig.helper.SetControllerAttribute("Knowledge", StringValue("estimated"));
            }
            rig.Start();
            rig.channel->SetAttribute("RetryLimit", UintegerValue(0));
            constexpr int slots = 8;
            RealMatrix se(slots, USERS);
            for (int slot = 0; slot < slots; ++slot)
            {
                const auto blocks = rig.RunSlot(direction);
                for (uint32_t k = 0; k < USERS; ++k)
                {
                    se(slot, k) = std::log2(1 + blocks[k].sinr);
                }
            }
            const RealVector expected = rig.Compute(direction);
            for (uint32_t k = 0; k < USERS; ++k)
            {
                const double analytic = std::log2(1 + expected[k]);
                NS_TEST_EXPECT_MSG_EQ_TOL(se.col(k).mean(),
                                          analytic,
                                          std::max(0.15, 0.1 * analytic),
                                          name << ", " << direction << ", round " << i);
                NS_TEST_EXPECT_MSG_NE(se(0, k), se(1, k), "each slot has its own fading");
            }
            const LinkDirection other = BOTH[up ? 1 : 0];
            EXPECT_SINRS(rig.RunSlot(other), rig.Compute(other), name << ": the other direction");
        }
    }
}

CELL_FREE_TEST(FronthaulLoadFollowsTheCombiner)
{
    // AP 0 has ADCs of 1 and 3 bits on, for users 1 and 2. AP 3 has 1, 3, 10 and high on, for all.
    std::array<Collector<double>, APS> loads;
    const auto measure =
        [&loads](Rig& rig, LinkDirection direction, const std::vector<uint32_t>& users) {
            loads = {};
            std::array<double, APS> first{};
            for (uint32_t m = 0; m < APS; ++m)
            {
                loads[m].Connect<double, double>(rig.network.GetApDevice(m), "FronthaulLoad");
            }
            rig.RunSlot(direction, users);
            for (uint32_t m = 0; m < APS; ++m)
            {
                first[m] = loads[m].values.empty() ? 0 : loads[m].values.front();
            }
            return first;
        };
    for (const std::string name : {"mr", "l-mmse", "lp-mmse", "mmse", "p-mmse", "local", "central"})
    {
        const bool own = name == "local" || name == "central";
        const bool central = name == "mmse" || name == "p-mmse" || name == "central";
        for (LinkDirection direction : BOTH)
        {
            const bool up = direction == LinkDirection::UPLINK;
            Rig rig(up && !own ? name : "mr", !up && !own ? name : "mr");
            const auto combiner = own ? std::make_shared<CountingCombiner>(central) : nullptr;
            up ? rig.helper.SetCombiner(combiner) : rig.helper.SetPrecoder(combiner);
            rig.helper.SetChannelAttribute("RfChainDraw", DoubleValue(0.01));
            rig.Start();
            rig.network.GetApDevice(2)->SetEnabled(false);
            const auto load = measure(rig, direction, {0, 1});
            const double frame = 8 * 15 / 1e-3;
            const std::array<double, 2> expected =
                central && up ? std::array{(2 + 6) * DATA_RATE + 2 * 16 * PILOT_RATE,
                                           (2 + 6 + 16 + 16) * DATA_RATE + 4 * 16 * PILOT_RATE}
                : central     ? std::array{2 * 16 * 20e6, 4 * 16 * 20e6}
                : up          ? std::array{16 * DATA_RATE, 2 * 16 * DATA_RATE}
                              : std::array{frame, 2 * frame};
            EXPECT_CLOSE(load[0], expected[0], 1e-9, name << ", " << direction);
            EXPECT_CLOSE(load[3], expected[1], 1e-9, name << ", " << direction);
            NS_TEST_EXPECT_MSG_EQ(load[2], 0, name << ", " << direction << ": off");
            NS_TEST_EXPECT_MSG_EQ(load[4], 0, name << ", " << direction << ": asleep");
        }
    }
}

CELL_FREE_TEST(OwnCombinerIsAskedOnlyForNewScenes)
{
    for (bool central : {false, true})
    {
        const auto combiner = std::make_shared<CountingCombiner>(central);
        const auto precoder = std::make_shared<CountingCombiner>(central);
        Rig rig("mr", "p-mmse");
        rig.helper.SetCombiner(combiner);
        rig.helper.SetPrecoder(precoder);
        rig.Start();
        for (LinkDirection direction : BOTH)
        {
            auto& calls = (direction == LinkDirection::UPLINK ? combiner : precoder)->calls;
            calls = 0;
            const auto slot = rig.RunSlot(direction);
            rig.RunSlot(direction, {1});
            NS_TEST_EXPECT_MSG_GT(calls.exchange(0),
                                  0,
                                  direction << ": it takes the other's place");
            rig.RunSlot(direction);
            rig.RunSlot(direction, {1});
            rig.channel->GetAnalyticalRates();
            NS_TEST_EXPECT_MSG_EQ(calls.load(), 0, direction << ": the scenes are known");
            EXPECT_SINRS(slot, rig.Compute(direction), direction);
        }
    }
}

CELL_FREE_TEST(SaturatedUsersReachTheAnalyticalRate)
{
    for (const auto& [kind, name] : COMBINERS)
    {
        TestNetwork net(6, 3);
        net.helper.SetChannelAttribute("Combiner", StringValue(name));
        net.helper.SetChannelAttribute("Bandwidth", DoubleValue(2e6));
        net.helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
        net.helper.SetControllerAttribute("Period", TimeValue(Time(0)));
        net.Install();
        const auto meter = net.StartTraffic(Traffic::Kind::SATURATED);
        RunUntil(0.0205);
        const auto before = meter->flows;
        RunUntil(0.0705);
        const RealVector analytical = net.network.GetChannel()->GetAnalyticalRates();
        for (uint32_t k = 0; k < 3; ++k)
        {
            NS_TEST_EXPECT_MSG_GT(analytical[k], 1e6, name);
            EXPECT_CLOSE((meter->flows[k].linkBits - before[k].linkBits) / 0.05,
                         analytical[k],
                         1e-6,
                         name);
        }
        Simulator::Destroy();
    }
}

} // namespace

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "../cell-free-test-network.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

#include <set>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-seams");

/// Gives a part its TypeId, and notes the calls that all parts get.
template <typename Self, typename Base>
class Spy : public Base
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId((Base::GetTypeId().GetName() + "Spy").c_str())
                                .SetParent<Base>()
                                .template AddConstructor<Self>()
                                .AddAttribute("Choice",
                                              "What to return.",
                                              UintegerValue(0),
                                              MakeUintegerAccessor(&Spy::choice),
                                              MakeUintegerChecker<uint32_t>());
        return tid;
    }

    int64_t AssignStreams(int64_t first) override
    {
        stream = first;
        return 1;
    }

    uint32_t choice{0};
    int64_t stream{-1};
    std::string life;

  private:
    void DoInitialize() override
    {
        life += "initialised ";
    }

    void DoDispose() override
    {
        life += "disposed";
    }
};

template <typename Part>
Ptr<Part>
Find(Ptr<Object> owner, const char* attribute)
{
    PointerValue part;
    owner->GetAttribute(attribute, part);
    return part.Get<Part>();
}

struct OnePilot : Spy<OnePilot, PilotAssignment>
{
    std::vector<uint32_t> Assign(const RealMatrix& gains,
                                 uint32_t /* pilotLength */,
                                 const std::vector<uint32_t>& previous) override
    {
        previousSizes.push_back(previous.size());
        return std::vector<uint32_t>(gains.cols(), choice);
    }

    std::vector<std::size_t> previousSizes;
};

struct OneAp : Spy<OneAp, ApAssociation>
{
    ServedUsers Associate(const Snapshot& snapshot, uint32_t /* usersPerAp */) override
    {
        ServedUsers served(snapshot.GetNAps());
        served[choice] = {2, 0};
        return served;
    }
};

/// One user, in the uplink and the downlink by turns.
struct OneUser : Spy<OneUser, SlotScheduler>
{
    LinkDirection PickDirection(const SlotView& /* view */) override
    {
        return ++slots % 2 == 0 ? LinkDirection::UPLINK : LinkDirection::DOWNLINK;
    }

    std::vector<uint32_t> PickUsers(const SlotView& view, LinkDirection direction) override
    {
        if (direction == LinkDirection::UPLINK)
        {
            waiting = view.GetWaitingUsers(direction);
            queuedBits = view.GetQueuedBits(direction, 0);
            expectedBits = view.GetDataSamples() * view.GetExpectedSe(direction, {choice})[choice];
        }
        return {choice};
    }

    uint32_t slots{0};
    std::vector<uint32_t> waiting;
    double queuedBits{0};
    double expectedBits{0};
};

struct FixedRate : Spy<FixedRate, LinkAdaptation>
{
    double PickSe(LinkDirection /* direction */, uint32_t user, double /* expectedSinr */) override
    {
        return user == 2 ? 0 : user == 1 ? 50 : 0.1 * choice;
    }

    void NotifyOutcome(LinkDirection /* direction */, uint32_t user, bool decoded) override
    {
        outcomes.emplace(user, decoded);
    }

    void NotifyAllocation() override
    {
        ++allocations;
    }

    std::set<std::pair<uint32_t, bool>> outcomes;
    uint32_t allocations{0};
};

struct NeedsTries : Spy<NeedsTries, TransportBlockErrorModel>
{
    bool IsDecoded(const TransportBlockAttempt& attempt,
                   const std::vector<TransportBlockAttempt>& earlier) override
    {
        last = attempt;
        return earlier.size() + 1 == choice;
    }

    TransportBlockAttempt last;
};

CELL_FREE_TEST(PilotAssignmentIsObeyed)
{
    TestNetwork net;
    net.helper.SetPilotAssignment(OnePilot::GetTypeId().GetName(), "Choice", UintegerValue(7));
    net.helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
    net.InstallDevices();
    Collector<Allocation> decisions;
    decisions.Connect<const Problem&, const Allocation&>(net.network.GetController(), "Decision");
    RunUntil(0.15);
    const auto part = Find<OnePilot>(net.network.GetController(), "PilotAssignment");
    NS_TEST_EXPECT_MSG_EQ((part->previousSizes == std::vector<std::size_t>{0, 3}),
                          true,
                          "two decisions");
    const Snapshot shared(net.network.GetChannel()->GetGains(),
                          ParseAdcList("1,2,3,high"),
                          {7, 7, 7});
    EXPECT_CLOSE(net.network.GetChannel()->GetAnalyticalRates().sum(),
                 19e6 * ComputeUplinkSe(shared, decisions.values.back()).sum(),
                 1e-9,
                 "the rate of users on one pilot");
}

CELL_FREE_TEST(AssociationIsObeyed)
{
    TestNetwork net;
    net.helper.SetAssociation(OneAp::GetTypeId().GetName(), "Choice", UintegerValue(6));
    net.Install();
    const auto meter = net.StartTraffic(Traffic::Kind::UDP);
    RunUntil(0.15);
    for (uint32_t m = 0; m < net.aps.GetN(); ++m)
    {
        NS_TEST_EXPECT_MSG_EQ((net.network.GetApDevice(m)->GetDrawW() > 0), (m == 6), "AP " << m);
    }
    for (uint32_t k = 0; k < 3; ++k)
    {
        NS_TEST_EXPECT_MSG_EQ((meter->flows[k].received > 0), (k != 1), "user " << k);
    }
}

CELL_FREE_TEST(SchedulerIsObeyed)
{
    TestNetwork net;
    net.helper.SetScheduler(OneUser::GetTypeId().GetName(), "Choice", UintegerValue(1));
    net.helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
    net.Install();
    const auto meter = net.StartTraffic(Traffic::Kind::SATURATED);
    Collector<SinrTerms> terms;
    terms.Connect<const SinrTerms&>(net.network.GetUeDevice(1), "UplinkTerms");
    RunUntil(0.0425);
    const auto part = Find<OneUser>(net.network.GetChannel(), "Scheduler");
    NS_TEST_EXPECT_MSG_EQ(meter->flows[0].linkBits + meter->flows[2].linkBits,
                          0,
                          "the others wait");
    NS_TEST_EXPECT_MSG_EQ(terms.values.at(0).interference, 0, "and disturb nobody");
    EXPECT_CLOSE(meter->flows[1].linkBits,
                 20 * 19000 * std::log2(1 + terms.values[0].GetSinr()),
                 1e-9,
                 "every other one of 40 slots");
    EXPECT_CLOSE(20 * part->expectedBits, meter->flows[1].linkBits, 1e-9, "as the view foretold");
    NS_TEST_EXPECT_MSG_EQ(part->waiting.size(), 3, "all have data");
    NS_TEST_EXPECT_MSG_EQ(part->queuedBits, 8 * 100 * 1242, "a full queue");
}

CELL_FREE_TEST(LinkAdaptationIsObeyed)
{
    TestNetwork net;
    net.helper.SetLinkAdaptation(FixedRate::GetTypeId().GetName(), "Choice", UintegerValue(3));
    net.helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
    net.Install();
    const auto meter = net.StartTraffic(Traffic::Kind::SATURATED);
    RunUntil(0.1525);
    const auto part = Find<FixedRate>(net.network.GetChannel(), "LinkAdaptation");
    EXPECT_CLOSE(meter->flows[0].linkBits, 150 * 19000 * 0.3, 1e-9, "150 slots at its rate");
    NS_TEST_EXPECT_MSG_EQ((part->outcomes == decltype(part->outcomes){{0, true}, {1, false}}),
                          true,
                          "a low rate passes, a high one fails, and none sends nothing");
    NS_TEST_EXPECT_MSG_EQ(part->allocations, 2, "allocations");
}

CELL_FREE_TEST(ErrorModelIsObeyed)
{
    for (uint32_t tries : {3, 20})
    {
        TestNetwork net;
        net.helper.SetErrorModel(NeedsTries::GetTypeId().GetName(), "Choice", UintegerValue(tries));
        net.Install();
        const auto sink = net.StartDownload(0, DataRate("16kbps"), 100, 0, 0.12);
        Collector<BlockReport> blocks;
        blocks.Connect<const BlockReport&>(net.network.GetUeDevice(0), "DownlinkBlock");
        RunUntil(0.2);
        NS_TEST_EXPECT_MSG_EQ(blocks.values.size(),
                              2 * std::min(tries, 9U),
                              "tries of two packets");
        NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx(),
                              (tries == 3 ? 200 : 0),
                              "within RetryLimit or not");
        const TransportBlockAttempt last =
            Find<NeedsTries>(net.network.GetChannel(), "ErrorModel")->last;
        NS_TEST_EXPECT_MSG_EQ(last.bits, blocks.values.back().bits, "the bits");
        NS_TEST_EXPECT_MSG_EQ(last.sinr, blocks.values.back().sinr, "the true SINR");
        NS_TEST_EXPECT_MSG_EQ(last.direction, LinkDirection::DOWNLINK, "the direction");
        Simulator::Destroy();
    }
}

CELL_FREE_TEST(BuiltInPartsCanBeNamedAndFollowTheirAttributes)
{
    const auto run = [](bool named, double marginStep) {
        TestNetwork net;
        net.helper.SetChannelAttribute("MarginStep", DoubleValue(marginStep));
        net.helper.SetControllerAttribute("Pilots", StringValue("0,0,1"));
        if (named)
        {
            net.helper.SetPilotAssignment("ns3::cellfree::RulePilotAssignment");
            net.helper.SetAssociation("ns3::cellfree::StrongestAssociation");
            net.helper.SetScheduler("ns3::cellfree::AllUsersScheduler");
            net.helper.SetLinkAdaptation("ns3::cellfree::MarginLinkAdaptation");
            net.helper.SetErrorModel("ns3::cellfree::ShannonErrorModel");
        }
        net.Install();
        const auto meter = net.StartTraffic(Traffic::Kind::SATURATED);
        RunUntil(0.05);
        Simulator::Destroy();
        return meter->flows[0].linkBits + meter->flows[1].linkBits + meter->flows[2].linkBits;
    };
    NS_TEST_EXPECT_MSG_EQ(run(true, 1), run(false, 1), "as by default");
    NS_TEST_EXPECT_MSG_NE(run(true, 1), run(true, 2), "MarginStep");
}

CELL_FREE_TEST(NoErrorModelDecodesWithoutASignal)
{
    TestNetwork net;
    net.helper.SetAssociation(OneAp::GetTypeId().GetName());
    net.helper.SetErrorModel(NeedsTries::GetTypeId().GetName(), "Choice", UintegerValue(1));
    net.helper.SetLinkAdaptation(FixedRate::GetTypeId().GetName(), "Choice", UintegerValue(3));
    net.Install();
    const auto meter = net.StartTraffic(Traffic::Kind::SATURATED);
    RunUntil(0.03);
    NS_TEST_EXPECT_MSG_GT(meter->flows[0].received, 0, "served");
    NS_TEST_EXPECT_MSG_EQ(meter->flows[1].received, 0, "in no serving set");
}

CELL_FREE_TEST(PartsGetStreamsAndALifeCycle)
{
    TestNetwork net;
    net.helper.SetPilotAssignment(OnePilot::GetTypeId().GetName());
    net.helper.SetAssociation(OneAp::GetTypeId().GetName());
    net.helper.SetScheduler(OneUser::GetTypeId().GetName());
    net.helper.SetLinkAdaptation(FixedRate::GetTypeId().GetName(), "Choice", UintegerValue(1));
    net.helper.SetErrorModel(NeedsTries::GetTypeId().GetName());
    net.Install();
    const int64_t used = net.helper.AssignStreams(net.network, 0);
    const auto meter = net.StartTraffic(Traffic::Kind::UDP);
    const auto parts = std::tuple(Find<OnePilot>(net.network.GetController(), "PilotAssignment"),
                                  Find<OneAp>(net.network.GetController(), "Association"),
                                  Find<OneUser>(net.network.GetChannel(), "Scheduler"),
                                  Find<FixedRate>(net.network.GetChannel(), "LinkAdaptation"),
                                  Find<NeedsTries>(net.network.GetChannel(), "ErrorModel"));
    RunUntil(0.02);
    Simulator::Destroy();
    int64_t stream = used - 5;
    const auto check = [&](const auto& part) {
        NS_TEST_EXPECT_MSG_EQ(part->life, "initialised disposed", part->GetTypeId().GetName());
        NS_TEST_EXPECT_MSG_EQ(part->stream, stream, part->GetTypeId().GetName());
        ++stream;
    };
    std::apply([&check](const auto&... part) { (check(part), ...); }, parts);
}

} // namespace

} // namespace ns3::cellfree

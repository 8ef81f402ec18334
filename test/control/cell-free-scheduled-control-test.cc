// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/radio/cell-free-turn-rates.h"
#include "../cell-free-test-network.h"

#include "ns3/cell-free-rate.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-scheduled-control");

constexpr double MBPS_PER_SE = 19;

std::string
Schedule(const std::string& scheduling, uint32_t users, const std::string& decoder = "shannon")
{
    return Concat("--traffic=saturated --effort=2 --scheduler=",
                  scheduling,
                  scheduling == "all" ? "" : Concat(" --usersPerSlot=", users),
                  " --decoder=",
                  decoder,
                  ' ');
}

/// The closed form for a network that has no other user.
double
RateAlone(const Snapshot& snapshot, const Allocation& allocation, uint32_t user)
{
    Allocation alone{allocation.power.segment(user, 1), {}};
    for (const Link& link : allocation.links)
    {
        if (link.user == user)
        {
            alone.links.push_back({link.ap, 0, link.antennas, link.weight});
        }
    }
    return ComputeUplinkSe(
        {snapshot.GetGains().col(user), snapshot.GetAdcs(), {0}, snapshot.GetRadio()},
        alone)[0];
}

/// Lets the first user that waits send, and says so.
class FirstInLine : public SlotScheduler
{
  public:
    std::vector<uint32_t> PickUsers(const SlotView& view, LinkDirection direction) override
    {
        return {view.GetWaitingUsers(direction).front()};
    }

    uint32_t GetMostUsers(uint32_t /* usersPerSlot */) const override
    {
        return 1;
    }
};

struct LastDecision
{
    void Take(const Problem& posed, const Allocation& decided)
    {
        problem = posed;
        allocation = decided;
    }

    std::optional<Problem> problem;
    Allocation allocation;
};

CELL_FREE_TEST(OneUserASlotGetsItsShareOfItsLoneRate)
{
    TestNetwork net(10, 5);
    net.helper.SetChannelAttribute("Scheduling", StringValue("round-robin"));
    net.helper.SetChannelAttribute("UsersPerSlot", UintegerValue(1));
    net.helper.SetChannelAttribute("PilotLength", UintegerValue(2));
    net.helper.SetControllerAttribute("Knowledge", StringValue("perfect"));
    net.helper.SetControllerAttribute("Period", TimeValue(Time(0)));
    net.Install();
    LastDecision last;
    net.network.GetController()->TraceConnectWithoutContext(
        "Decision",
        MakeCallback(&LastDecision::Take, &last));
    const auto meter = net.StartTraffic(Traffic::Kind::SATURATED);
    RunUntil(0.0505);
    const auto before = meter->flows;
    RunUntil(0.2505);
    const Snapshot& snapshot = last.problem->GetSnapshot();
    for (uint32_t k = 0; k < 5; ++k)
    {
        const double share =
            snapshot.GetRadio().GetBitRate(RateAlone(snapshot, last.allocation, k)) / 5;
        EXPECT_CLOSE((meter->flows[k].linkBits - before[k].linkBits) / 0.2,
                     share,
                     0.01,
                     "user " << k);
        EXPECT_CLOSE(net.network.GetChannel()->GetAnalyticalRates()[k], share, 1e-9, "user " << k);
        NS_TEST_EXPECT_MSG_EQ(last.allocation.power[k], 1, "user " << k);
    }
}

CELL_FREE_TEST(OwnSchedulerWinsAndTellsItsLimit)
{
    TestNetwork net;
    net.helper.SetChannelAttribute("Scheduling", StringValue("max-weight"));
    net.helper.SetControllerAttribute("Objective", StringValue("max-min"));
    net.InstallDevices();
    net.network.GetChannel()->SetAttribute("Scheduler", PointerValue(CreateObject<FirstInLine>()));
    LastDecision last;
    net.network.GetController()->TraceConnectWithoutContext(
        "Decision",
        MakeCallback(&LastDecision::Take, &last));
    RunUntil(0.01);
    NS_TEST_EXPECT_MSG_EQ(last.problem->GetSettings().usersPerSlot, 1, "the limit");
    NS_TEST_EXPECT_MSG_EQ(last.allocation.power.minCoeff(), 1, "full power");
}

CELL_FREE_TEST(LoneUsersGetTheBestAntennas)
{
    // With no budget to share, a lone user's best selection is found by trying all 256.
    SplitMix random(3);
    const Snapshot snapshot = MakeRandomSnapshot(random, 4, 3, 2, "1,high");
    ProblemSettings settings;
    settings.energyBudget = 1;
    settings.usersPerSlot = 1;
    const Problem problem(snapshot, settings);
    const Allocation found = Solve(problem).allocation;
    for (uint32_t k = 0; k < 3; ++k)
    {
        double best = 0;
        for (uint32_t bits = 0; bits < 256; ++bits)
        {
            Allocation trial = problem.GetFullAllocation();
            for (Link& link : trial.links)
            {
                link.antennas = (bits >> (2 * link.ap)) & 3;
            }
            best = std::max(best, RateAlone(snapshot, trial, k));
        }
        EXPECT_CLOSE(RateAlone(snapshot, found, k), best, 0.01, "user " << k);
    }
}

CELL_FREE_TEST(PlanningForTurnsPaysUnderEachCombiner)
{
    const Snapshot drop = MakeDrop(1, 12, 6);
    for (CombinerKind kind : {CombinerKind::MR, CombinerKind::LP_MMSE, CombinerKind::P_MMSE})
    {
        RadioParameters radio = drop.GetRadio();
        radio.combiner = kind;
        radio.pilotLength = 2;
        const Snapshot snapshot(drop.GetGains(), drop.GetAdcs(), {0, 1, 0, 1, 0, 1}, radio);
        ProblemSettings settings;
        settings.objective = Objective::PROPORTIONAL_FAIR;
        settings.optimalWeights = true;
        SolverOptions options;
        options.effort = 0;
        const Allocation forAll =
            Solve(Problem(snapshot, settings), Scheme::UC_JOINT, options).allocation;
        for (uint32_t users : {1, 2})
        {
            settings.usersPerSlot = users;
            const Problem problem(snapshot, settings);
            const Allocation forTurns = Solve(problem, Scheme::UC_JOINT, options).allocation;
            NS_TEST_EXPECT_MSG_GT(problem.Evaluate(forTurns),
                                  problem.Evaluate(forAll),
                                  users << " in a slot, combiner " << static_cast<int>(kind));
        }
    }
}

CELL_FREE_TEST(SharesFollowThePilots)
{
    const Turns turns({0, 0, 0, 1, 2, 2}, 3, 2, {true, true, true, true, false, true});
    const double third = 1.0 / 3;
    NS_TEST_EXPECT_MSG_LT(
        (turns.GetShares() - RealVector{{third, third, third, 0.5, 0, 0.5}}).norm(),
        1e-9,
        "pilot 0 is full");

    // User 0 can have its pilot, less the tenth of a third that each of two others keeps.
    EXPECT_CLOSE(turns.GetShares(RealVector::Unit(6, 0) * 0.6, 0.1)[0],
                 0.6,
                 1e-9,
                 "a need that fits");
    EXPECT_CLOSE(turns.GetShares(RealVector::Unit(6, 0) * 2, 0.1)[0],
                 1 - 0.2 / 3,
                 1e-9,
                 "one that does not");
}

CELL_FREE_TEST(NobodyStarvesInACrowd)
{
    for (const char* objective : {"sum-se", "energy-efficiency"})
    {
        const auto results = RunUplink(Schedule("round-robin", 0) +
                                           "--ues=100 --simTime=0.13s --objective=" + objective,
                                       GetPath("out"));
        for (const User& user : results.users)
        {
            NS_TEST_EXPECT_MSG_EQ((user.linkMbps > 0 && !user.starved), true, objective);
        }
    }
}

CELL_FREE_TEST(LeastSeIsAMeanOverTime)
{
    for (const auto& [scheduling, least] : {std::pair("all", 1.8),
                                            {"round-robin", 0.8},
                                            {"proportional-fair", 0.8},
                                            {"max-weight", 0.8}})
    {
        const auto results =
            RunUplink(Concat(Schedule(scheduling, 3, "nr"), "--simTime=0.3s --leastSe=", least),
                      GetPath("out"));
        NS_TEST_EXPECT_MSG_EQ(results.leastSeMisses, 0, scheduling);
        for (const User& user : results.users)
        {
            NS_TEST_EXPECT_MSG_GT(user.linkMbps, 0.97 * least * MBPS_PER_SE, scheduling);
        }
    }
}

CELL_FREE_TEST(LeastSeOutOfReachStarvesNoOne)
{
    const auto results =
        RunUplink(Schedule("max-weight", 3, "nr") + "--simTime=0.15s --leastSe=1.1",
                  GetPath("out"));
    NS_TEST_EXPECT_MSG_GT(results.leastSeMisses, 0, "misses");
    for (const User& user : results.users)
    {
        NS_TEST_EXPECT_MSG_GT(user.linkMbps, 0.5 * 1.1 * MBPS_PER_SE, "the shortfall is shared");
    }
}

CELL_FREE_TEST(LeastSeMissedTellsWhatTheTurnsCannotGive)
{
    // Alone, user 0 has between 3 and 6 bit/s/Hz. So 1.5 takes more than an eighth of the slots.
    for (const char* scheduling : {"round-robin", "proportional-fair"})
    {
        const auto results =
            RunUplink(Schedule(scheduling, 1) + "--simTime=0.3s --leastSe=1.5,0,0,0,0,0,0,0",
                      GetPath("out"));
        const bool isEqual = scheduling == std::string("round-robin");
        NS_TEST_EXPECT_MSG_EQ((results.leastSeMisses > 0), isEqual, scheduling);
        NS_TEST_EXPECT_MSG_EQ((results.users[0].linkMbps < 0.97 * 1.5 * MBPS_PER_SE),
                              isEqual,
                              scheduling);
    }
}

} // namespace

} // namespace ns3::cellfree

// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/radio/cell-free-closed-form.h"
#include "../../model/radio/cell-free-snapshot-scene.h"
#include "../cell-free-test-support.h"

#include "ns3/cell-free-files.h"
#include "ns3/cell-free-pilots.h"
#include "ns3/cell-free-rate.h"

#include <set>

namespace ns3::cellfree
{

namespace
{

Suite g_suite("cell-free-rate");

CELL_FREE_TEST(AdcsFollowThePaper)
{
    const AdcList adcs = ParseAdcList("1, 3,6,HIGH");
    NS_TEST_EXPECT_MSG_EQ(ToString(adcs), "1,3,6,high", "round trip");
    NS_TEST_EXPECT_MSG_EQ(adcs[0].GetAlpha(), 0.6366, "the table");
    NS_TEST_EXPECT_MSG_EQ(adcs[1].GetAlpha(), 0.96546, "the table");
    EXPECT_CLOSE(1 - adcs[2].GetAlpha(), 2.7206990 / 4096, 1e-7, "the formula");
    NS_TEST_EXPECT_MSG_EQ(adcs[3].GetAlpha(), 1, "high");
    for (const char* bad : {"", "0", "17", "1,,2", "1.5", "-1", "low"})
    {
        EXPECT_REFUSAL(ParseAdcList(bad), "no resolution");
    }
    EXPECT_CLOSE(RadioParameters().noiseW, 6.3607932e-13, 1e-8, "kTBF");
}

CELL_FREE_TEST(MatchesTheRateCases)
{
    for (const std::string name :
         {"rate/mixed-adc", "rate/shared-pilots", "rate/many-resolutions", "rate/optimal-weights"})
    {
        const auto [problem, solution] = SolveWithFlags(GetCaseFlags(name, GetPath("out")));
        const auto terms = ComputeUplinkTerms(problem.GetSnapshot(), solution.allocation);
        const RealVector sinr = ReadColumn(GetCasePath(name + "/users.csv"), "sinr");
        for (uint32_t k = 0; k < sinr.size(); ++k)
        {
            EXPECT_CLOSE(terms[k].GetSinr(), sinr[k], 1e-8, name << ", user " << k);
        }
        const std::string summary = GetCasePath(name + "/summary.csv");
        EXPECT_CLOSE(problem.Evaluate(solution.allocation),
                     ReadColumn(summary, "sum_se")[0],
                     1e-8,
                     name);
        EXPECT_CLOSE(PowerModel().GetDrawW(problem.GetSnapshot(), solution.allocation),
                     ReadColumn(summary, "energy_w")[0],
                     1e-8,
                     name);
    }
}

CELL_FREE_TEST(MatchesThePeers)
{
    const auto compare = [this](const std::string& name,
                                const std::string& column,
                                const std::string& weights) {
        Arguments flags = GetCaseFlags(name, GetPath("out"));
        flags.push_back("--weights=" + weights);
        const auto [problem, solution] = SolveWithFlags(flags);
        const auto terms = ComputeUplinkTerms(problem.GetSnapshot(), solution.allocation);
        const RealVector downlink = ComputeDownlinkSinr(problem.GetSnapshot(), solution.allocation);
        const RealVector expected = ReadColumn(GetCasePath(name + "/expected.csv"), column);
        for (uint32_t k = 0; k < expected.size(); ++k)
        {
            EXPECT_CLOSE(column == "downlink_sinr" ? downlink[k] : terms[k].GetSinr(),
                         expected[k],
                         1e-8,
                         name << ' ' << column);
        }
    };
    compare("peers/ngo-m20-k8", "sinr", "equal");
    compare("peers/ngo-m20-k8", "downlink_sinr", "equal");
    compare("peers/book-m16-k8", "sinr", "equal");
    compare("peers/book-m16-k8", "optimal_weights_sinr", "optimal");
}

CELL_FREE_TEST(OneLinkByHand)
{
    // With rho beta = 1 and 10 pilot samples, rho gamma = 10/11.
    const RadioParameters radio;
    const Snapshot snapshot(RealMatrix::Constant(1, 1, radio.noiseW / radio.dataPowerW),
                            ParseAdcList("1,high"),
                            {0});
    const double g = 10.0 / 11;
    const double t = 1.6366;
    const double q = 0.6366 * 0.3634;
    Allocation allocation{RealVector::Ones(1), {{0, 0, AntennaSet(3), 1}}};
    EXPECT_CLOSE(ComputeUplinkTerms(snapshot, allocation)[0].GetSinr(),
                 g * t * t / (2 * t + q * g),
                 1e-12,
                 "uplink");
    EXPECT_CLOSE(ComputeDownlinkSinr(snapshot, allocation)[0],
                 2 * 2 * g / (2 + 1),
                 1e-12,
                 "downlink: N = 2, and twice the power");
    allocation.links[0].antennas.reset();
    NS_TEST_EXPECT_MSG_EQ(ComputeUplinkSe(snapshot, allocation)[0], 0, "no antenna");
}

CELL_FREE_TEST(OnlyAntennasThatAreOnTransmitWhereTheyDraw)
{
    // Two APs of four antennas hear two users at rho beta = 1, so rho gamma = 10/11. Each AP has
    // twice a user's power and gives each user half: SINR = (sum of sqrt(N))^2 g / (2 APs + 1).
    const RadioParameters radio;
    const Snapshot snapshot(RealMatrix::Constant(2, 2, radio.noiseW / radio.dataPowerW),
                            ParseAdcList("1,2,3,high"),
                            {0, 1});
    const double g = 10.0 / 11;
    const Allocation allocation{RealVector::Ones(2),
                                {{0, 0, 0b0011, 1}, {0, 1, 0b0110, 1}, {1, 0, 0, 1}, {1, 1, 0, 1}}};
    for (auto draw : {&PowerModel::linkW, &PowerModel::apAwakeW, &PowerModel::rfChainW})
    {
        PowerModel model;
        model.*draw = 0.1;
        const double expected = draw == &PowerModel::linkW ? 16 * g / 5 : 3 * g / 3;
        WriteAllocation(GetPath("out"), snapshot, allocation, model);
        const RealVector stored = ReadColumn(GetPath("out") + "/users.csv", "downlink_sinr");
        for (uint32_t k = 0; k < 2; ++k)
        {
            EXPECT_CLOSE(ComputeDownlinkSinr(snapshot, allocation, model)[k],
                         expected,
                         1e-12,
                         "user " << k);
            EXPECT_CLOSE(stored[k], expected, 1e-8, "in the file, user " << k);
        }
    }
}

CELL_FREE_TEST(IdleUserIsAsIfAbsent)
{
    SplitMix random(1);
    const Snapshot all = MakeRandomSnapshot(random, 6, 4, 2, "1,2,high");
    const Allocation allocation = MakeRandomAllocation(random, all, true);
    const auto links = MakeRunningLinks(all, allocation);
    const std::vector<bool> active{true, true, true, false};
    const auto got = ClosedForm().Uplink({all.GetRadio(),
                                          all.GetGains(),
                                          all.GetAdcs(),
                                          links,
                                          all.GetPilots(),
                                          allocation.power,
                                          active});

    // The APs still scale as if user 3 sent its pilot. That ratio multiplies the weight.
    const Snapshot three(all.GetGains().leftCols(3), all.GetAdcs(), {0, 1, 0}, all.GetRadio());
    Allocation smaller{allocation.power.head(3), {}};
    for (Link link : allocation.links)
    {
        if (link.user < 3)
        {
            link.weight *= all.GetEstimateVariances()(link.ap, link.user) /
                           three.GetEstimateVariances()(link.ap, link.user);
            smaller.links.push_back(link);
        }
    }
    const auto expected = ComputeUplinkTerms(three, smaller);
    for (uint32_t k = 0; k < 3; ++k)
    {
        EXPECT_CLOSE(got[k].GetSinr(), expected[k].GetSinr(), 1e-12, "user " << k);
    }
    NS_TEST_EXPECT_MSG_EQ(got[3].GetSinr(), 0, "the idle user");
}

CELL_FREE_TEST(IdleUserTakesNoDownlinkPower)
{
    // AP 0 serves both users, and AP 1 only the idle one, so user 0 fares as on a lone link.
    const RadioParameters radio;
    const Snapshot snapshot(RealMatrix::Constant(2, 2, radio.noiseW / radio.dataPowerW),
                            ParseAdcList("1,high"),
                            {0, 1});
    const Allocation allocation{RealVector::Ones(2), {{0, 0, 3, 1}, {0, 1, 3, 1}, {1, 1, 3, 1}}};
    const RealVector sinr = ClosedForm().Downlink({radio,
                                                   snapshot.GetGains(),
                                                   snapshot.GetAdcs(),
                                                   MakeRunningLinks(snapshot, allocation),
                                                   snapshot.GetPilots(),
                                                   allocation.power,
                                                   {true, false}});
    EXPECT_CLOSE(sinr[0], 2 * 2 * (10.0 / 11) / (2 + 1), 1e-12, "user 0");
    NS_TEST_EXPECT_MSG_EQ(sinr[1], 0, "the idle user");
}

CELL_FREE_TEST(DrawsPowerByTheModel)
{
    const AdcList adcs = ParseAdcList("1,2,3,high");
    PowerModel model;
    EXPECT_CLOSE(model.GetApDrawW(adcs, AntennaSet(0b0001), 1),
                 6e-5,
                 1e-12,
                 "1 bit needs no gain control");
    EXPECT_CLOSE(model.GetApDrawW(adcs, AntennaSet(0b1000), 1), 0.1229, 1e-12, "nor does high");
    EXPECT_CLOSE(model.GetApDrawW(adcs, AntennaSet(0b0110), 1),
                 36e-5 + 0.002,
                 1e-12,
                 "it is paid once");
    model.rfChainW = 1;
    model.apAwakeW = 10;
    model.linkW = 100;
    EXPECT_CLOSE(model.GetApDrawW(adcs, AntennaSet(0b1001), 3),
                 312.12296,
                 1e-12,
                 "the further terms");
    NS_TEST_EXPECT_MSG_EQ(model.GetApDrawW(adcs, AntennaSet(), 0), 0, "asleep");
    model.linkW = -1;
    EXPECT_REFUSAL(model.Check(), "0 W or more, not -1");
}

CELL_FREE_TEST(AssignsPilots)
{
    // Users 0 and 2 are heard at AP 0, and users 1 and 3 at AP 1.
    RealMatrix gains(2, 4);
    gains << 1e-9, 1e-13, 1e-9, 1e-13, 1e-13, 1e-9, 1e-13, 1e-9;
    const auto greedy = AssignPilots("greedy", gains, 2);
    NS_TEST_EXPECT_MSG_NE(greedy[0], greedy[2], "neighbours are kept apart");
    NS_TEST_EXPECT_MSG_NE(greedy[1], greedy[3], "neighbours are kept apart");
    using Pilots = std::vector<uint32_t>;
    NS_TEST_EXPECT_MSG_EQ((AssignPilots("greedy", gains, 2, 0, {1, 1, 0, 0}) == Pilots{1, 1, 0, 0}),
                          true,
                          "a good assignment stays");
    NS_TEST_EXPECT_MSG_EQ((AssignPilots("round-robin", gains, 3) == Pilots{0, 1, 2, 0}),
                          true,
                          "round-robin");
    NS_TEST_EXPECT_MSG_EQ((AssignPilots("1,0,0,1", gains, 2) == Pilots{1, 0, 0, 1}),
                          true,
                          "a list");
    const auto random = AssignPilots("random", RealMatrix::Zero(1, 200), 5, 7);
    NS_TEST_EXPECT_MSG_EQ(std::set(random.begin(), random.end()).size(),
                          5,
                          "random uses all pilots");
    EXPECT_REFUSAL(AssignPilots("0,1", gains, 2), "each of the 4 users");
    EXPECT_REFUSAL(AssignPilots("0,1,2,0", gains, 2), "no pilot 2");
    EXPECT_REFUSAL(AssignPilots("best", gains, 2), "round-robin");
}

CELL_FREE_TEST(RefusesBadArguments)
{
    const RealMatrix gains = RealMatrix::Constant(2, 2, 1e-10);
    const AdcList adcs = ParseAdcList("1,high");
    EXPECT_REFUSAL(Snapshot(-gains, adcs, {0, 1}), "not negative");
    EXPECT_REFUSAL(Snapshot(gains, adcs, {0}), "1 pilots for 2 users");
    EXPECT_REFUSAL(Snapshot(gains, adcs, {0, 10}), "pilots run from 0 to 9");
    EXPECT_REFUSAL(Snapshot::CheckSize(MAX_APS, MAX_USERS), "past the limit");
    const Snapshot snapshot(gains, adcs, {0, 1});
    const auto rate = [&](double power, std::vector<Link> links) {
        ComputeUplinkSe(snapshot, {RealVector::Constant(2, power), std::move(links)});
    };
    EXPECT_REFUSAL(rate(1.5, {}), "from 0 to 1");
    EXPECT_REFUSAL(rate(NAN, {}), "from 0 to 1");
    EXPECT_REFUSAL(rate(1, {{2, 0, 1, 1}}), "outside");
    EXPECT_REFUSAL(rate(1, {{0, 0, 4, 1}}), "antenna past");
    EXPECT_REFUSAL(rate(1, {{0, 0, 1, 1}, {0, 0, 2, 1}}), "twice");
}

} // namespace

} // namespace ns3::cellfree
